// What there is to know about an operator. Only `code` is required: where it says nothing, analyses assume the worst.
import type { Schema } from "../../graph/schema.js";
import type { Code, CodeWriter } from "./code.js";
import { type Expr, isNumber, type Op, Reads, type Type } from "./core.js";
import type { Interval } from "./interval.js";

/** The values that expressions can take. */
export interface KnownRanges {
  readonly schema: Schema;
  of(expr: Expr): Interval;
  given(condition: Expr): KnownRanges;
  isTrue(condition: Expr): boolean;
}

export type Fact = readonly [Expr, Interval];

export type Side = "lo" | "hi";

/** What `relax` offers to an operator that bounds itself. */
export interface Relaxer {
  readonly ranges: KnownRanges;
  isKnown(part: Expr): boolean;
  bound(part: Expr, side: Side): Expr;
}

export interface Operator {
  /** Bits of `Reads`, beyond those of its operands. */
  readonly reads?: number;
  /** The same operation on other operands, folded and in normal form. By default nothing is folded. */
  readonly rebuild?: (args: readonly Expr[], expr: Expr) => Expr;
  /** Whether it raises no fault on any operands, so that it may be computed early. By default it may fail. */
  readonly isTotal?: (expr: Expr) => boolean;

  /** The values of a number or condition; by default all of its type. */
  readonly range?: (expr: Expr, ranges: KnownRanges) => Interval;
  /** What is known where this condition holds; by default just that it does. */
  readonly implies?: (expr: Expr, ranges: KnownRanges) => Fact[] | undefined;

  /**
   * Which way the result goes as each operand rises, whatever values they all have; by default `BOTH`.
   * An operator with a direction for every operand is relaxed by applying it to bounds, which may be infinite.
   */
  readonly directions?: (expr: Expr) => readonly number[];
  /** Directions that hold only while the operands keep to their ranges. */
  readonly directionsWithin?: (expr: Expr, ranges: KnownRanges) => readonly number[];
  /** A bound with only known parts, in place of the one from `directions`. If undefined, its range gives one. */
  readonly relax?: (expr: Expr, side: Side, relaxer: Relaxer) => Expr | undefined;

  /** The directions in which the result can differ from some number, given those for each operand; by default `BOTH`. */
  readonly movement?: (expr: Expr, of: (part: Expr, ranges: KnownRanges) => number, ranges: KnownRanges) => number;
  /** At most the result less some number, given the same for each operand that has such a bound. */
  readonly gain?: (expr: Expr, of: (part: Expr) => Expr | undefined) => Expr | undefined;
  /** Where each operand may be cut off with no change to `min(result, cap)`, or to a condition; by default nowhere. */
  readonly caps?: (expr: Expr, cap: number, ranges: KnownRanges) => readonly number[];

  /** Null for an operator that is lowered to others before any code is written. */
  readonly code: ((expr: Expr, writer: CodeWriter, ranges: KnownRanges) => Code) | null;
}

export type Family<Name extends Op> = Readonly<Record<Name, Operator>>;

export const always = (): boolean => true;

/** A `range` that follows from those of the operands. */
export function fromOperands(rule: (operands: Interval[], expr: Expr) => Interval): Operator["range"] {
  return (expr, ranges) => {
    const operands = expr.args.map((arg) => ranges.of(arg));
    return rule(operands, expr);
  };
}

type Extras = Pick<Expr, "value" | "column" | "table" | "labels" | "span">;

export type NodeMaker<Name extends Op> = (op: Name, type: Type, args?: readonly Expr[], extras?: Extras) => Expr;

/** Makes expressions of these operators, and folds nothing. Index files store keys, so their form must not change. */
export function nodeMaker<Name extends Op>(family: Family<Name>): NodeMaker<Name> {
  return (op, type, args = [], { value, column, table, labels, span } = {}) => {
    let reads = family[op].reads ?? 0;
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
  };
}
