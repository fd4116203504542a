// Which way values can move as a path grows.
import { call, not } from "../../spec/core/build.js";
import { type Expr, isCallOf, isNumber, isQueryConstant, type PathFunction } from "../../spec/core/core.js";
import { interval, isWithin } from "../../spec/core/interval.js";
import type { Ranges } from "../../spec/core/ranges.js";

/** Directions, as bits. For a bool, up is towards true. */
export const UP = 1;
export const DOWN = 2;
export const BOTH = UP | DOWN;

export function flipped(direction: number): number {
  return ((direction & UP) << 1) | ((direction & DOWN) >> 1);
}

/** The direction in which multiplying by the factor can move a value. */
function scaling(value: Expr, factor: Expr, ranges: Ranges): number {
  const [{ lo, hi }, range] = [ranges.of(value), ranges.of(factor)];
  const outward = range.lo >= 1 ? UP : isWithin(range, interval(0, 1)) ? DOWN : BOTH;
  return lo >= 0 ? outward : hi <= 0 ? flipped(outward) : BOTH;
}

function signOf(expr: Expr, ranges: Ranges): number {
  const { lo, hi } = ranges.of(expr);
  return (hi > 0 ? UP : 0) | (lo < 0 ? DOWN : 0);
}

/** The directions in which `expr` can differ from the function's value before the step. */
function movement(expr: Expr, f: PathFunction, ranges: Ranges): number {
  if (isCallOf(expr, f.name)) return 0;
  const [value, before] = [ranges.of(expr), ranges.of(call(f))];
  const byRange = (value.hi > before.lo ? UP : 0) | (value.lo < before.hi ? DOWN : 0);
  const [a, b, c] = expr.args;
  const of = (part: Expr): number => movement(part, f, ranges);
  switch (expr.op) {
    case "add":
      return byRange & (of(a) | signOf(b, ranges)) & (of(b) | signOf(a, ranges));
    case "arrival":
      return byRange & (of(b) | UP);
    case "subtract":
      return byRange & (of(a) | flipped(signOf(b, ranges)));
    case "multiply":
      return byRange & (of(a) | scaling(a, b, ranges)) & (of(b) | scaling(b, a, ranges));
    case "max":
    case "min": {
      const [first, second] = [of(a), of(b)];
      const toward = expr.op === "max" ? UP : DOWN;
      return byRange & (((first | second) & toward) | (first & second));
    }
    case "if":
      return byRange & (movement(b, f, ranges.given(a)) | movement(c, f, ranges.given(not(a))));
    default:
      return byRange;
  }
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
  const [a, b, c] = expr.args.map((arg) => driftOf(arg, monotonicities, ranges));
  const unlessStill = expr.args.length === 0 || a || b || c ? BOTH : 0;
  switch (expr.op) {
    case "add":
    case "min":
    case "max":
    case "and":
    case "or":
      return a | b;
    case "not":
    case "negate":
      return flipped(a);
    case "subtract":
      return a | flipped(b);
    case "less":
    case "atMost":
      return isNumber(expr.args[0].type) ? flipped(a) | b : unlessStill;
    case "multiply":
      return expr.args.every((arg) => ranges.of(arg).lo >= 0) ? a | b : unlessStill;
    case "if":
      return a ? BOTH : b | c;
    default:
      return unlessStill;
  }
}
