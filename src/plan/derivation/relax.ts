// Bounds on an expression, as expressions that read only some of what it reads.
import { bool, constant, rebuild } from "../../spec/core/build.js";
import type { Expr } from "../../spec/core/core.js";
import { UP } from "../../spec/core/direction.js";
import type { Relaxer, Side } from "../../spec/core/operator.js";
import { directionsOf, isMonotone, OPERATORS } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";

const HUGE = 2 ** 48;

/**
 * An expression that is never above (`lo`) or below (`hi`) the given one and has only known parts.
 * For a condition, `lo` is "surely" and `hi` is "possibly".
 */
export function relax(expr: Expr, side: Side, isKnown: (part: Expr) => boolean, ranges: Ranges): Expr {
  const bound = (part: Expr, toward: Side): Expr => {
    if (isKnown(part)) return part;
    const rule = OPERATORS[part.op].relax ?? byDirections;
    return rule(part, toward, { bound, isKnown, ranges }) ?? byRange(part, toward, ranges);
  };
  return bound(expr, side);
}

function byDirections(expr: Expr, side: Side, { bound }: Relaxer): Expr | undefined {
  const directions = directionsOf(expr);
  if (!isMonotone(directions)) return undefined;
  const opposite = side === "lo" ? "hi" : "lo";
  const bounds = expr.args.map((arg, i) => bound(arg, directions[i] === UP ? side : opposite));
  return rebuild(expr, bounds);
}

function byRange(expr: Expr, side: Side, ranges: Ranges): Expr {
  const { type } = expr;
  const bound = ranges.of(expr)[side];
  if (type === "bool") return bool(bound === 1);
  // Arithmetic on a huge bound would overflow where the spec's own does not; on infinity it is exact.
  const outward = side === "lo" ? -1 : 1;
  return constant(type, outward * bound > HUGE ? outward * Infinity : outward * Math.max(outward * bound, -HUGE) + 0);
}
