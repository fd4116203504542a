import { didYouMean } from "../../errors.js";
import type { Schema } from "../../graph/schema.js";
import { call, constant, parameter } from "../core/build.js";
import { readColumn } from "./columns.js";
import { type Expr, FROM, type Located, type PathFunction, TO, type Type } from "../core/core.js";
import type { Declarations } from "./declarations.js";
import type { Language } from "../languages/language.js";
import { Operators } from "./typing.js";
import { type Argument, clauseScope, type Scope } from "./scope.js";
import { SpecError, textOf } from "../core/source.js";
import type { LetDeclaration, Name, Syntax, SyntaxOf } from "../syntax/syntax.js";

export const ENDS: ReadonlyMap<string, string> = new Map([
  ["from", FROM],
  ["to", TO],
]);

const MAX_EXPANDED_PARTS = 100_000;
const MAX_EXPANDED_DEPTH = 600;
/** Planning takes time that grows with the square of their count. */
const MAX_FUNCTIONS = 256;

export interface Builtin {
  /** One name per argument, for messages. A last one of "..." allows more. */
  readonly parameters: readonly string[];
  readonly lower: (checker: Checker, syntax: SyntaxOf<"call">, scope: Scope) => Expr;
}

/** Resolves names, checks types and lowers expressions to the core, collecting the functions that they define. */
export class Checker {
  readonly operators: Operators;
  readonly functions = new Map<string, PathFunction>();
  readonly languages: Language[] = [];
  readonly mentionedEnds = new Set<string>();
  private readonly definitions = new Map<string, PathFunction>();
  private parts = 0;
  private depth = 0;

  constructor(
    readonly schema: Schema,
    readonly declarations: Declarations,
    private readonly builtins: ReadonlyMap<string, Builtin>,
  ) {
    this.operators = new Operators(schema);
  }

  checkFunctions(): void {
    for (const { name, type, ...clauses } of this.declarations.functions.values()) {
      const [base, step] = [clauses.base, clauses.step].map((clause) =>
        this.typed(clause.body, clauseScope(clause), type),
      );
      this.functions.set(name, { name, label: name, type, base, step });
    }
  }

  /** Adds the functions for a piece of shorthand, once however often it is written, and gives the first. */
  define(identity: string, lower: (name: string) => PathFunction[]): PathFunction {
    const known = this.definitions.get(identity);
    if (known) return known;
    const functions = lower(`${/^\w*/.exec(identity)?.[0]}#${this.definitions.size + 1}`);
    for (const defined of functions) this.functions.set(defined.name, defined);
    this.definitions.set(identity, functions[0]);
    return functions[0];
  }

  typed(syntax: Syntax, scope: Scope, type: Type | "number"): Located {
    return this.operators.expect(this.expression(syntax, scope), type);
  }

  expression(syntax: Syntax, scope: Scope): Located {
    checkExtent(++this.parts, ++this.depth, syntax);
    const value = this.lower(syntax, scope);
    this.depth--;
    // Shorthand can be far larger than it is written: abs repeats its argument, and min nests its own.
    checkExtent(value.size, value.depth, syntax);
    if (this.definitions.size + this.declarations.functions.size > MAX_FUNCTIONS) {
      const advice = "join them, as in all(a && b) for all(a) && all(b)";
      throw new SpecError(`the spec has more than ${MAX_FUNCTIONS} functions and folds; ${advice}`, syntax.span);
    }
    // A read that may be empty keeps its own place, for the message that asks for "??" there.
    return { ...value, span: (value.op === "unguarded" && value.span) || syntax.span };
  }

  expectPathInScope({ span }: Syntax, { frame }: Scope): void {
    if (frame.kind !== "base") return;
    throw new SpecError(
      `${textOf(span)} reads a path, but a base case has only its vertex; write the value itself`,
      span,
    );
  }

  expectPathArgument(syntax: SyntaxOf<"call">, scope: Scope): void {
    this.expectPathInScope(syntax, scope);
    this.typed(syntax.args[0], scope, "path");
  }

  private lower(syntax: Syntax, scope: Scope): Expr {
    const part = (inner: Syntax): Located => this.expression(inner, scope);
    switch (syntax.kind) {
      case "literal":
        return constant(syntax.type, syntax.value);
      case "name":
        return this.variable(syntax.name, scope);
      case "parameter":
        return this.parameter(syntax.name);
      case "column":
        return readColumn(this.schema, part(syntax.owner), syntax.name, syntax.span);
      case "call":
        return this.call(syntax, scope);
      case "unary":
        return this.operators.unary(syntax.operator, part(syntax.operand));
      case "binary":
        return this.operators.binary(syntax.operator, part(syntax.left), part(syntax.right), syntax.span);
      case "if":
        return this.operators.choose(part(syntax.condition), part(syntax.whenTrue), part(syntax.whenFalse));
    }
  }

  private parameter({ text, span }: Name): Expr {
    const declared = this.declarations.parameters.get(text);
    if (declared) return parameter(text, declared.type);
    const end = ENDS.get(text);
    if (!end) {
      const known = [...this.declarations.parameters.keys(), ...ENDS.keys()];
      const advice = didYouMean(text, known) || `; declare it, as in "param ${text}: int;"`;
      throw new SpecError(`unknown parameter $${text}${advice}`, span);
    }
    this.mentionedEnds.add(end);
    return parameter(end, "vertex");
  }

  private variable(name: Name, scope: Scope): Expr {
    const { frame, expansion } = scope;
    const argument = expansion.args.get(name.text);
    if (argument) return this.use(argument, scope);
    const variable = frame.variables.get(name.text);
    if (variable?.type === "edge") frame.mentions.add("edge");
    if (variable) return variable;
    const declared = this.declarations.lets.get(name.text);
    if (declared) return this.expand(declared, { kind: "call", name, args: [], span: name.span }, scope);
    throw new SpecError(`unknown name "${name.text}"${this.adviceOnName(name.text, scope)}`, name.span);
  }

  private adviceOnName(text: string, { frame, expansion }: Scope): string {
    const { parameters, functions, lets } = this.declarations;
    if (parameters.has(text) || ENDS.has(text)) return `; write $${text} for the parameter`;
    if (functions.has(text) || text === "hops") return `; write ${text}(x) for its value`;
    if (frame.kind === "goal" && (text === "e" || text === "v"))
      return "; it stands only in a fold, such as sum(...) or all(...)";
    if (frame.kind === "base" && (text === "e" || text === "x")) return "; a base case has only its vertex";
    if (this.schema.edgeColumns.some(({ name }) => name === text)) return `; write e.${text} for the column`;
    if (this.schema.vertexColumns.some(({ name }) => name === text)) return `; write v.${text} for the column`;
    const known = [...expansion.args.keys(), ...lets.keys(), ...frame.variables.keys()];
    return didYouMean(text, known) || `, expected ${known.join(", ") || "none"}; text goes in quotes`;
  }

  private use(argument: Argument, { frame }: Scope): Expr {
    argument.isUsed = true;
    return this.expression(argument.syntax, { frame, expansion: argument.caller });
  }

  private expand({ name, parameters, body }: LetDeclaration, syntax: SyntaxOf<"call">, scope: Scope): Expr {
    const caller = scope.expansion;
    if (caller.lets.includes(name.text)) {
      throw new SpecError(
        `the let "${name.text}" uses itself; only functions over paths can be recursive`,
        syntax.span,
      );
    }
    checkArity(
      syntax,
      parameters.map(({ text }) => text),
    );
    const args = new Map(parameters.map(({ text }, i) => [text, { syntax: syntax.args[i], caller, isUsed: false }]));
    const value = this.expression(body, { ...scope, expansion: { lets: [...caller.lets, name.text], args } });
    // An argument that the body ignores is still checked, and still counts as a mention of e.
    for (const argument of args.values()) if (!argument.isUsed) this.use(argument, scope);
    return value;
  }

  private call(syntax: SyntaxOf<"call">, scope: Scope): Expr {
    const { lets, functions } = this.declarations;
    const { text, span } = syntax.name;
    const [declaredLet, declaredFunction, builtin] = [lets.get(text), functions.get(text), this.builtins.get(text)];
    if (declaredLet) return this.expand(declaredLet, syntax, scope);
    if (declaredFunction) {
      checkArity(syntax, ["x"]);
      this.expectPathArgument(syntax, scope);
      return call(declaredFunction);
    }
    if (!builtin) {
      const advice = didYouMean(text, [...functions.keys(), ...lets.keys(), ...this.builtins.keys()]);
      throw new SpecError(`unknown function "${text}"${advice || '; define it after "where"'}`, span);
    }
    checkArity(syntax, builtin.parameters);
    return builtin.lower(this, syntax, scope);
  }
}

function checkExtent(parts: number, depth: number, { span }: Syntax): void {
  if (parts <= MAX_EXPANDED_PARTS && depth <= MAX_EXPANDED_DEPTH) return;
  const limits = `${MAX_EXPANDED_PARTS} parts or ${MAX_EXPANDED_DEPTH} levels`;
  throw new SpecError(`with its lets expanded, the spec has more than ${limits}; simplify it`, span);
}

function checkArity({ name, args, span }: SyntaxOf<"call">, parameters: readonly string[]): void {
  if (parameters.at(-1) === "..." ? args.length >= parameters.length - 1 : args.length === parameters.length) return;
  const found = `${args.length} argument${args.length === 1 ? "" : "s"}`;
  throw new SpecError(`found ${found}, expected ${name.text}(${parameters.join(", ")})`, span);
}
