import type { JunctionRules } from "../../graph/junctions.js";
import type { ColumnSchema, Schema } from "../../graph/schema.js";
import type { Grammar } from "./grammar.js";
import type { Parameter, ParameterType } from "./parameters.js";
import type { Span } from "./source.js";

export type Type = ParameterType | "edge" | "path" | "turn";

export type Constant = number | boolean | string;

// The names of the operators, by family. Each is defined in its family's file, such as op-logic.ts.
export type LeafOp =
  "constant" | "parameter" | "vertex" | "edge" | "call" | "path" | "previous" | "started" | "language" | "mode";
export type JunctionOp = "junction" | "mayTurn" | "uTurnAfter";
export type GraphOp = "source" | "target" | "number" | "partNumber" | "arc" | "id" | "vertexWithId" | "angle" | "turn";
export type CellOp = "column" | "filled" | "decode" | "unguarded";
export type ArithmeticOp = "negate" | "add" | "subtract" | "multiply" | "divide" | "modulo" | "min" | "max";
export type LogicOp = "not" | "and" | "or" | "less" | "atMost" | "equal" | "in";
export type AutomatonOp = "lookup" | "follow" | "classify" | "choice" | "intern" | "spell";
export type TimeOp = "arrival" | "quickest" | "quickestWithin";
export type DecimalOp = "scale" | "floorScaled";
export type QuantityOp = "quantity" | "hasQuantity";
export type AreaOp = "crosses" | "within";
export type VisitOp = "progress" | "fullProgress" | "stopAt";
type MapOp = VisitOp | QuantityOp | AreaOp | JunctionOp;
export type Op =
  "logarithm" | MapOp | DecimalOp | LeafOp | GraphOp | CellOp | ArithmeticOp | LogicOp | "if" | AutomatonOp | TimeOp;

/** What an expression reads, as bits. `NUMBER` is a path function's number that reaches the result outside any condition. */
export const Reads = { PARAMETER: 1, VERTEX: 2, EDGE: 4, PREVIOUS: 8, PATH: 16, NUMBER: 32 } as const;

export interface ColumnReference {
  readonly of: "edge" | "vertex" | "turn";
  readonly index: number;
}

export interface Expr {
  readonly op: Op;
  readonly type: Type;
  readonly args: readonly Expr[];
  /** A constant's value, or the name of a parameter or function. */
  readonly value?: Constant;
  readonly column?: ColumnReference;
  readonly table?: Int32Array | Float64Array;
  readonly labels?: readonly string[];
  readonly reads: number;
  /** Equal for equal expressions. */
  readonly key: string;
  readonly size: number;
  readonly depth: number;
  readonly span?: Span;
}

/** An expression with the place where it was written. */
export type Located = Expr & { readonly span: Span };

/** A function over paths: its value on the empty path at `vertex`, and after adding `edge`. */
export interface PathFunction {
  readonly name: string;
  /** How the user wrote it, for messages. */
  readonly label: string;
  readonly type: Type;
  readonly base: Expr;
  readonly step: Expr;
  /** Values that no step changes. Only the least and the greatest value can be among them. */
  readonly traps?: readonly number[];
  /** Set if it stands for a decimal, and counts in parts of `1 / unit`. */
  readonly unit?: number;
  /** What its values are, for explanations. */
  readonly note?: string;
  /** Set if it keeps a rule that seldom binds, and so is never worth a product graph of many times the size. */
  readonly isRefinement?: boolean;
}

/** What a fold, or a word, takes its items from. */
export type FoldRange = "vertices" | "edges" | "pairs";

/** The label classes that a path spells: one for its first vertex, then one for each step. -1 stands for none. */
export interface Symbols {
  readonly base: Expr;
  readonly step: Expr;
}

/** The word that a path spells must be in the grammar. */
export interface GrammarCondition {
  readonly grammar: Grammar;
  readonly classCount: number;
  readonly symbols: Symbols;
  readonly span: Span;
}

/** Which conditions of a constraint are rules of the road, so that a pass may keep them in a cheaper way. */
export interface RoadRules {
  readonly junctions: JunctionRules;
  /** That no turn is banned. */
  readonly bans?: Expr;
  /** That streets for access only are not passed through, if stops keep the automaton from seeing to it. */
  readonly noThrough?: Expr;
}

/** No vertex, or no edge, may be used twice. A cycle has an edge and ends at its start, and is otherwise simple. */
export type Mode = "simple" | "trail" | "cycle";

/** A spec with all shorthand lowered to functions over paths. */
export interface Program {
  readonly parameters: readonly Parameter[];
  readonly functions: readonly PathFunction[];
  /** Minimized. It reads the number of at most one function, and others only in conditions. */
  readonly objective: Expr;
  readonly objectiveSpan: Span;
  /** The goal's other objectives, in the same form. A derivation reads them only if `isFront`. */
  readonly laterObjectives: readonly Expr[];
  readonly isFront: boolean;
  readonly constraint: Expr;
  readonly rules?: RoadRules;
  readonly grammar?: GrammarCondition;
  readonly mode?: Mode;
  /** Those of `FROM` and `TO` that the spec mentions, and so takes charge of. */
  readonly ownedEnds: readonly string[];
  /** Set if an engine has added conditions of its own. */
  readonly isSubproblem?: boolean;
  /** Set if its costs are never shown, so that their last digits do not matter. */
  readonly mayBeRough?: boolean;
}

/** The names of the query's ends as parameters; no user's name starts with `@`. */
export const FROM = "@from";
export const TO = "@to";

/** The most that `follow` gives; it still packs into a word. */
export const MAX_TRIE_NODE = 2 ** 28 - 1;

export function columnsOf(schema: Schema, of: ColumnReference["of"]): readonly ColumnSchema[] {
  return schema[`${of}Columns`] ?? [];
}

export function columnSchema(schema: Schema, { of, index }: ColumnReference): ColumnSchema {
  return columnsOf(schema, of)[index];
}

export function isNumber(type: Type): boolean {
  return type === "int" || type === "real";
}

/** Whether the expression has one value throughout a query. */
export function isQueryConstant(expr: Expr): boolean {
  return (expr.reads & ~Reads.PARAMETER) === 0;
}

export function isCallOf(expr: Expr, name: string): boolean {
  return expr.op === "call" && expr.value === name;
}

/** The distinct outermost parts that pass the test. */
export function findAll(exprs: readonly Expr[], test: (expr: Expr) => boolean): Expr[] {
  const found = new Map<string, Expr>();
  const visit = (expr: Expr): void => {
    if (!test(expr)) expr.args.forEach(visit);
    else if (!found.has(expr.key)) found.set(expr.key, expr);
  };
  exprs.forEach(visit);
  return [...found.values()];
}

export function namesOf(op: "call" | "parameter", exprs: readonly Expr[]): string[] {
  return findAll(exprs, (expr) => expr.op === op).map((expr) => String(expr.value));
}

/** The calls whose numbers reach the result outside any condition. */
export function directCalls(expr: Expr): Expr[] {
  if (!(expr.reads & Reads.NUMBER)) return [];
  return expr.op === "call" ? [expr] : expr.args.flatMap(directCalls);
}

/** The operands of a chain of `&&`. */
export function conjuncts(expr: Expr): Expr[] {
  if (expr.op === "and") return expr.args.flatMap(conjuncts);
  return expr.op === "constant" && expr.value === true ? [] : [expr];
}

/** Every expression in a program. */
export function expressionsOfProgram({ objective, laterObjectives, constraint, functions, grammar }: Program): Expr[] {
  const clauses = [...functions, ...(grammar ? [grammar.symbols] : [])].flatMap(({ base, step }) => [base, step]);
  return [objective, ...laterObjectives, constraint, ...clauses];
}
