// Bounds on an expression, as expressions that read only some of what it reads.
import { and, arithmetic, bool, choose, compare, constant, negate, node, not, or } from "../../spec/core/build.js";
import { type Expr, isNumber } from "../../spec/core/core.js";
import type { Ranges } from "../../spec/core/ranges.js";

const HUGE = 2 ** 48;

export type Side = "lo" | "hi";

/**
 * An expression that is never above (`lo`) or below (`hi`) the given one and has only known parts.
 * For a condition, `lo` is "surely" and `hi` is "possibly".
 */
export function relax(expr: Expr, side: Side, isKnown: (part: Expr) => boolean, ranges: Ranges): Expr {
  if (isKnown(expr)) return expr;
  const { op, type, args } = expr;
  const same = (part: Expr): Expr => relax(part, side, isKnown, ranges);
  const opposite = (part: Expr): Expr => relax(part, side === "lo" ? "hi" : "lo", isKnown, ranges);
  const [a, b, c] = args;
  if (op === "and" || op === "or") return (op === "and" ? and : or)(same(a), same(b));
  if (op === "not") return not(opposite(a));
  if (op === "negate") return negate(opposite(a));
  if (op === "add" || op === "min" || op === "max") return arithmetic(op, same(a), same(b));
  if (op === "arrival" && side === "lo")
    return isKnown(a) ? arithmetic("add", same(b), node("quickest", "real", [a])) : same(b);
  if (op === "subtract") return arithmetic(op, same(a), opposite(b));
  if ((op === "less" || op === "atMost") && isNumber(a.type)) return compare(op, opposite(a), same(b));
  if (op === "multiply") {
    const isPositive = (part: Expr): boolean => ranges.of(part).lo >= 0;
    const factors = [same(a), same(b)];
    const keepsOrder = (i: number): boolean => isKnown(args[i]) && isPositive(args[i]);
    if (keepsOrder(0) || keepsOrder(1) || [...args, ...factors].every(isPositive))
      return arithmetic(op, factors[0], factors[1]);
  }
  if (op === "if") {
    const [whenTrue, whenFalse] = [same(b), same(c)];
    if (isKnown(a)) return choose(a, whenTrue, whenFalse);
    const either =
      type === "bool"
        ? (side === "lo" ? and : or)(whenTrue, whenFalse)
        : arithmetic(side === "lo" ? "min" : "max", whenTrue, whenFalse);
    return choose(
      relax(a, "lo", isKnown, ranges),
      whenTrue,
      choose(relax(a, "hi", isKnown, ranges), either, whenFalse),
    );
  }
  const bound = ranges.of(expr)[side];
  if (type === "bool") return bool(bound === 1);
  // Arithmetic on a huge bound would overflow where the spec's own does not; on infinity it is exact.
  const outward = side === "lo" ? -1 : 1;
  return constant(type, outward * bound > HUGE ? outward * Infinity : outward * Math.max(outward * bound, -HUGE) + 0);
}
