// Code for arithmetic, which checks only for the faults that the ranges leave possible.
import { type Code, type CodeWriter, invoke } from "./code.js";
import { type Expr, Reads } from "./core.js";
import { type Interval, isWithin, SAFE_INTEGERS } from "./interval.js";
import type { KnownRanges, Operator } from "./operator.js";
import { textOf } from "./source.js";

export interface Operands {
  readonly a: Code;
  readonly b: Code;
  readonly left: Interval;
  readonly right: Interval;
  /** Calls a helper of the runtime, and tells it what to blame for a fault. */
  checked(helper: string, ...operands: Code[]): Code;
  /** The result, checked for passing 2^53 if it is an integer that may. */
  exactly(result: Code): Code;
}

/** The `code` of an operator on two numbers. With `mayOutgrow`, a path's number is not checked where no operand is negative. */
export function checkedCode(
  write: (operands: Operands, expr: Expr, writer: CodeWriter) => Code,
  { mayOutgrow = false } = {},
): Operator["code"] {
  return (expr: Expr, writer: CodeWriter, ranges: KnownRanges) => {
    const { args, span } = expr;
    const [left, right] = args.map((arg) => ranges.of(arg));
    const checked = (helper: string, ...operands: Code[]): Code => {
      const place = writer.datum("place", `place ${expr.key}`, span ? textOf(span) : "a value");
      return invoke(writer.helper(helper), ...operands, place, writer.arc);
    };
    // A path's number that only grows may pass 2^53 unchecked: rounded or not, it stays past every exact value.
    const onlyGrows = mayOutgrow && (expr.reads & Reads.NUMBER) !== 0 && left.lo >= 0 && right.lo >= 0;
    const exactly = (part: Expr, code: Code): Code =>
      onlyGrows || part.type !== "int" || isWithin(ranges.of(part), SAFE_INTEGERS) ? code : checked("exact", code);
    const [a, b] = args.map((arg) => (arg.reads & Reads.NUMBER ? exactly(arg, writer.of(arg)) : writer.of(arg)));
    return write({ a, b, left, right, checked, exactly: (result) => exactly(expr, result) }, expr, writer);
  };
}
