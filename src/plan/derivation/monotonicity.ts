// Which way values can move as a path grows.
import { call, not } from "../../spec/core/build.js";
import { type Expr, isCallOf, isNumber, isQueryConstant, type PathFunction } from "../../spec/core/core.js";
import { BOTH, composed, DOWN, UP } from "../../spec/core/direction.js";
import type { KnownRanges } from "../../spec/core/operator.js";
import { directionsOf, isMonotone, OPERATORS } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";

export { BOTH, DOWN, UP };

/** The directions in which `expr` can differ from the function's value before the step. */
function movement(expr: Expr, f: PathFunction, ranges: KnownRanges): number {
  if (isCallOf(expr, f.name)) return 0;
  const [value, before] = [ranges.of(expr), ranges.of(call(f))];
  const byRange = (value.hi > before.lo ? UP : 0) | (value.lo < before.hi ? DOWN : 0);
  const of = (part: Expr, within: KnownRanges): number => movement(part, f, within);
  return byRange & (OPERATORS[expr.op].movement?.(expr, of, ranges) ?? BOTH);
}

export function monotonicityOf(f: PathFunction, ranges: Ranges): number {
  if (isCallOf(f.step, f.name)) return 0;
  if (isNumber(f.type)) return movement(f.step, f, ranges);
  if (f.type !== "bool") return BOTH;
  return (ranges.given(not(call(f))).isFalse(f.step) ? 0 : UP) | (ranges.given(call(f)).isTrue(f.step) ? 0 : DOWN);
}

/** The directions in which an expression over a whole path can move as that path grows. */
export function driftOf(expr: Expr, monotonicities: ReadonlyMap<string, number>, ranges: Ranges): number {
  if (isQueryConstant(expr)) return 0;
  if (expr.op === "call") return monotonicities.get(String(expr.value)) ?? BOTH;
  const drifts = expr.args.map((arg) => driftOf(arg, monotonicities, ranges));
  if (expr.op === "if") return drifts[0] ? BOTH : drifts[1] | drifts[2];
  // Trusting more directions would be sound, but what is pruned is part of the keys in released indexes.
  const isNeverNegative = (arg: Expr): boolean => ranges.of(arg).lo >= 0;
  const usesRanges = OPERATORS[expr.op].directionsWithin && expr.args.every(isNeverNegative);
  const directions = directionsOf(expr, usesRanges ? ranges : undefined);
  if (isMonotone(directions)) return drifts.reduce((all, drift, i) => all | composed(directions[i], drift), 0);
  return drifts.length === 0 || drifts.some(Boolean) ? BOTH : 0;
}
