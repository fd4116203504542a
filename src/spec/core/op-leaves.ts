// Operators with no operands.
import { literal, primary } from "./code.js";
import { type Constant, type Expr, type LeafOp, Reads, type Type } from "./core.js";
import { point } from "./interval.js";
import { type Family, nodeMaker } from "./operator.js";

export const LEAVES: Family<LeafOp> = {
  constant: {
    range: ({ value }) => point(Number(value)),
    code: ({ key, value }, writer) =>
      typeof value === "string" ? writer.datum("text", key, value) : literal(value as number | boolean),
  },
  parameter: { reads: Reads.PARAMETER, code: ({ value }, writer) => writer.parameter(String(value)) },
  /** Where the path ends. */
  vertex: { reads: Reads.VERTEX, code: () => primary("v") },
  /** The edge that is being added. */
  edge: { reads: Reads.EDGE, code: () => primary("arc") },
  /** A function's value before that edge. */
  call: { reads: Reads.PATH | Reads.NUMBER, code: ({ value }, writer) => writer.functionValue(String(value)) },
  path: { reads: Reads.PATH, code: null },
  /** The edge before `edge`, and whether there is one. */
  previous: { reads: Reads.PREVIOUS, code: null },
  started: { reads: Reads.PATH, code: null },
  /** Whether the path matches a pattern or grammar. */
  language: { reads: Reads.PATH, code: null },
  /** Whether the path is `simple`, a `trail` or a `cycle`. */
  mode: { reads: Reads.PATH, code: null },
};

const node = nodeMaker(LEAVES);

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
