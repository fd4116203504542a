import type { Grammar } from "../core/grammar.js";
import type { Parameter } from "../core/parameters.js";
import type { Span } from "../core/source.js";
import type { Label } from "../languages/pattern.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type BinaryOperator =
  "||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "+" | "-" | "*" | "/" | "%" | "??";

export type Syntax = { readonly span: Span } & (
  | {
      readonly kind: "literal";
      readonly type: "int" | "real" | "bool" | "text";
      readonly value: number | boolean | string;
    }
  | { readonly kind: "name"; readonly name: Name }
  | { readonly kind: "parameter"; readonly name: Name }
  | { readonly kind: "column"; readonly owner: Syntax; readonly name: Name }
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly Syntax[] }
  | { readonly kind: "unary"; readonly operator: "!" | "-"; readonly operand: Syntax }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: "if"; readonly condition: Syntax; readonly whenTrue: Syntax; readonly whenFalse: Syntax }
);

export type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { kind: Kind }>;

export interface ParameterDeclaration extends Parameter {
  readonly span: Span;
}

export interface LetDeclaration {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Syntax;
}

export const FUNCTION_TYPES = ["int", "real", "bool", "text", "vertex"] as const;
export type FunctionType = (typeof FUNCTION_TYPES)[number];

/** The base case or the step of a recursive function, with the author's names for what it may read. */
export interface Clause {
  readonly name: Name;
  readonly type?: FunctionType;
  readonly path?: Name;
  readonly edge?: Name;
  readonly vertex?: Name;
  readonly body: Syntax;
}

export interface GrammarDeclaration {
  readonly name: Name;
  readonly grammar: Grammar;
  readonly alphabet: readonly string[];
  readonly labels: readonly Label[];
}

export interface ObjectiveSyntax {
  readonly syntax: Syntax;
  readonly isMaximized: boolean;
}

export interface GoalSyntax {
  readonly objectives: readonly ObjectiveSyntax[];
  /** If not, the objectives are taken in order. */
  readonly isPareto: boolean;
}

export interface SpecSyntax extends GoalSyntax {
  readonly constraint?: Syntax;
  readonly parameters: readonly ParameterDeclaration[];
  readonly lets: readonly LetDeclaration[];
  readonly clauses: readonly Clause[];
  readonly grammars: readonly GrammarDeclaration[];
}
