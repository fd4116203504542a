// The only way to make expressions. Each constructor folds constants and keeps one normal form.
import {
  type ColumnReference,
  type Constant,
  type Expr,
  isNumber,
  isQueryConstant,
  type Op,
  Reads,
  type Type,
} from "./core.js";

type Extras = Pick<Expr, "value" | "column" | "table" | "labels" | "span">;

const LEAF_READS: Partial<Record<Op, number>> = {
  parameter: Reads.PARAMETER,
  vertex: Reads.VERTEX,
  edge: Reads.EDGE,
  previous: Reads.PREVIOUS,
  started: Reads.PATH,
  path: Reads.PATH,
  call: Reads.PATH,
  language: Reads.PATH,
  mode: Reads.PATH,
  choice: Reads.EDGE,
};

export function node(
  op: Op,
  type: Type,
  args: readonly Expr[] = [],
  { value, column, table, labels, span }: Extras = {},
): Expr {
  let reads = (LEAF_READS[op] ?? 0) | (op === "call" ? Reads.NUMBER : 0);
  let size = 1;
  let depth = 0;
  let key: string = op;
  if (value !== undefined) key += typeof value === "string" ? JSON.stringify(value) : `:${value}`;
  if (column) key += `:${column.of}${column.index}`;
  for (const arg of args) {
    reads |= arg.reads;
    size += arg.size;
    depth = Math.max(depth, arg.depth + 1);
    key += `(${arg.key})`;
  }
  if (!isNumber(type)) reads &= ~Reads.NUMBER;
  return { op, type, args, value, column, table, labels, reads, key, size, depth, span };
}

export const constant = (type: Type, value: Constant): Expr => node("constant", type, [], { value });
export const int = (value: number): Expr => constant("int", value);
export const bool = (value: boolean): Expr => constant("bool", value);
export const parameter = (name: string, type: Type): Expr => node("parameter", type, [], { value: name });
export const call = ({ name, type }: { name: string; type: Type }): Expr => node("call", type, [], { value: name });

export const TRUE = bool(true);
export const FALSE = bool(false);
export const ZERO = int(0);
export const ONE = int(1);
export const VERTEX = node("vertex", "vertex");
export const EDGE = node("edge", "edge");
export const PREVIOUS = node("previous", "edge");
export const STARTED = node("started", "bool");
export const PATH = node("path", "path");

export function is(expr: Expr, value: Constant): boolean {
  return expr.op === "constant" && expr.value === value;
}

export function source(edge: Expr): Expr {
  return node("source", "vertex", [edge]);
}

export function target(edge: Expr): Expr {
  if (edge.op === "edge") return VERTEX;
  return edge.op === "previous" ? source(EDGE) : node("target", "vertex", [edge]);
}

export function cell(op: "column" | "filled" | "decode", type: Type, column: ColumnReference, owner: Expr): Expr {
  return node(op, type, [owner], { column });
}

/** `name` must tell this table from every other in the spec. */
export function lookup(name: string, table: Int32Array, position: Expr): Expr {
  return node("lookup", "int", [position], { value: name, table });
}

/** The position of the value's text among the labels, or their count if it is none of them. */
export function classify(labels: readonly string[], value: Expr): Expr {
  const [a, b, c] = value.args;
  const position = (text: string): Expr => int(labels.includes(text) ? labels.indexOf(text) : labels.length);
  if (labels.length === 0 || value.op === "constant") return position(String(value.value));
  if (value.type === "bool") return choose(value, position("true"), position("false"));
  if (value.op === "if") return choose(a, classify(labels, b), classify(labels, c));
  return node("classify", "int", [value], { value: JSON.stringify(labels), labels });
}

export function not(operand: Expr): Expr {
  const [a, b] = operand.args;
  switch (operand.op) {
    case "constant":
      return bool(!operand.value);
    case "not":
      return a;
    case "and":
      return or(not(a), not(b));
    case "or":
      return and(not(a), not(b));
    case "less":
      return compare("atMost", b, a);
    case "atMost":
      return compare("less", b, a);
    default:
      return node("not", "bool", [operand]);
  }
}

export function and(a: Expr, b: Expr): Expr {
  if (is(a, true) || is(b, false)) return b;
  return is(b, true) || is(a, false) || a.key === b.key ? a : node("and", "bool", [a, b]);
}

export function or(a: Expr, b: Expr): Expr {
  if (is(a, false) || is(b, true)) return b;
  return is(b, false) || is(a, true) || a.key === b.key ? a : node("or", "bool", [a, b]);
}

export function allOf(conditions: readonly Expr[]): Expr {
  return conditions.reduce(and, TRUE);
}

function widerType(a: Expr, b: Expr): Type {
  return a.type === "real" ? a.type : b.type;
}

export function choose(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  if (condition.op === "constant") return condition.value ? whenTrue : whenFalse;
  if (whenTrue.key === whenFalse.key) return whenTrue;
  if (whenTrue.type === "bool" && whenTrue.op === "constant") {
    return whenTrue.value ? or(condition, whenFalse) : and(not(condition), whenFalse);
  }
  if (whenFalse.type === "bool" && whenFalse.op === "constant") {
    return whenFalse.value ? or(not(condition), whenTrue) : and(condition, whenTrue);
  }
  return node("if", widerType(whenTrue, whenFalse), [condition, whenTrue, whenFalse]);
}

export function compare(op: "less" | "atMost", a: Expr, b: Expr): Expr {
  if (typeof a.value !== "number" || typeof b.value !== "number") return node(op, "bool", [a, b]);
  return bool(op === "less" ? a.value < b.value : a.value <= b.value);
}

/** Puts the side that is fixed for the query last, and compares vertices rather than their ids. */
export function equal(a: Expr, b: Expr): Expr {
  if (a.op === "constant" && b.op === "constant") return bool(a.value === b.value);
  if (a.op === "constant" || (isQueryConstant(a) && !isQueryConstant(b))) return equal(b, a);
  if (b.op === "constant" && b.type === "bool") return b.value ? a : not(a);
  if (a.op === "id" && b.op === "id") return equal(a.args[0], b.args[0]);
  if (a.op === "id" && isQueryConstant(b)) return equal(a.args[0], node("vertexWithId", "vertex", [b]));
  return node("equal", "bool", [a, b]);
}

export function negate(operand: Expr): Expr {
  if (typeof operand.value === "number") return constant(operand.type, 0 - operand.value);
  return operand.op === "negate" ? operand.args[0] : node("negate", operand.type, [operand]);
}

const ARITHMETIC = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b + 0,
  divide: (a: number, b: number) => a / b + 0,
  modulo: (a: number, b: number) => (a % b) + (a % b !== 0 && a < 0 !== b < 0 ? b : 0),
  min: Math.min,
  max: Math.max,
};
export type Arithmetic = keyof typeof ARITHMETIC;

/** The remainder, with the sign of the divisor. */
export const modulo = ARITHMETIC.modulo;

export function arithmetic(op: Arithmetic, a: Expr, b: Expr): Expr {
  const type = op === "divide" ? "real" : widerType(a, b);
  if (typeof a.value === "number" && typeof b.value === "number") {
    const value = ARITHMETIC[op](a.value, b.value);
    // Faults are left for the query that meets them to report.
    const isExact = type === "int" ? Number.isSafeInteger(value) : Number.isFinite(value);
    const isInfinite = Math.abs(value) === Infinity && op !== "divide" && ![a.value, b.value].every(Number.isFinite);
    if (isExact || isInfinite) return constant(type, value);
  }
  const identity = op === "multiply" ? 1 : op === "add" || op === "subtract" ? 0 : undefined;
  if (identity !== undefined && is(b, identity) && a.type === type) return a;
  if (identity !== undefined && is(a, identity) && b.type === type && op !== "subtract") return b;
  return node(op, type, [a, b]);
}

export const add = (a: Expr, b: Expr): Expr => arithmetic("add", a, b);
export const multiply = (a: Expr, b: Expr): Expr => arithmetic("multiply", a, b);

/** The same operation on other operands. */
export function withArgs(expr: Expr, args: readonly Expr[]): Expr {
  if (args.every((arg, i) => arg === expr.args[i])) return expr;
  const rebuilt = rebuild(expr, args);
  return rebuilt.span || !expr.span ? rebuilt : { ...rebuilt, span: expr.span };
}

function rebuild(expr: Expr, args: readonly Expr[]): Expr {
  const { op } = expr;
  const [a, b, c] = args;
  switch (op) {
    case "not":
      return not(a);
    case "and":
      return and(a, b);
    case "or":
      return or(a, b);
    case "if":
      return choose(a, b, c);
    case "less":
    case "atMost":
      return compare(op, a, b);
    case "equal":
      return equal(a, b);
    case "negate":
      return negate(a);
    case "classify":
      return classify(expr.labels ?? [], a);
    case "target":
      return target(a);
    default:
      return op in ARITHMETIC ? arithmetic(op as Arithmetic, a, b) : node(op, expr.type, args, expr);
  }
}

/** Replaces each outermost part for which `replace` has an answer. */
export function rewrite(expr: Expr, replace: (part: Expr) => Expr | undefined): Expr {
  return (
    replace(expr) ??
    withArgs(
      expr,
      expr.args.map((arg) => rewrite(arg, replace)),
    )
  );
}

export function substitute(expr: Expr, part: Expr, replacement: Expr): Expr {
  return rewrite(expr, (candidate) => {
    if (candidate.size < part.size) return candidate;
    return candidate.size === part.size && candidate.key === part.key ? replacement : undefined;
  });
}
