import { call } from "../../spec/core/build.js";
import { type Expr, findAll, isNumber, type PathFunction } from "../../spec/core/core.js";
import { hull, type Interval, interval, isWithin } from "../../spec/core/interval.js";
import type { Ranges } from "../../spec/core/ranges.js";

const ROUNDS_BEFORE_WIDENING = 2;
const NARROWING_ROUNDS = 2;

/** A bound that keeps moving jumps to the next of these, which are the ones that the planner's questions turn on. */
const STOPS = [-Infinity, -1, 0, 1, Infinity];

const FINITE = interval(-Number.MAX_VALUE, Number.MAX_VALUE);

/** Whether some constant or cell that these read is infinite. A range that merely has no end does not count. */
export function readsInfinity(exprs: readonly Expr[], ranges: Ranges): boolean {
  const isInfinite = (part: Expr): boolean =>
    (part.op === "constant" || part.op === "column") && isNumber(part.type) && !isWithin(ranges.of(part), FINITE);
  return findAll(exprs, isInfinite).length > 0;
}

function widened(before: Interval, after: Interval): Interval {
  const lo = after.lo < before.lo ? STOPS.findLast((stop) => stop <= after.lo) : before.lo;
  const hi = after.hi > before.hi ? STOPS.find((stop) => stop >= after.hi) : before.hi;
  return interval(lo ?? -Infinity, hi ?? Infinity);
}

/** Adds to `outer` the range of each function over all paths. */
export function withFunctionRanges(functions: readonly PathFunction[], outer: Ranges): Ranges {
  const calls = functions.map(call);
  const assuming = (values: readonly Interval[]): Ranges =>
    outer.with(values.map((range, i): [Expr, Interval] => [calls[i], range]));
  const bases = functions.map(({ base }) => outer.of(base));
  const advance = (values: readonly Interval[]): Interval[] => {
    const ranges = assuming(values);
    return functions.map(({ step }, i) => hull(bases[i], ranges.of(step)));
  };
  let values = bases;
  for (let round = 0; ; round++) {
    const next = advance(values);
    if (next.every((range, i) => isWithin(range, values[i]))) break;
    values = values.map((range, i) => (round < ROUNDS_BEFORE_WIDENING ? hull : widened)(range, next[i]));
  }
  for (let round = 0; round < NARROWING_ROUNDS; round++) values = advance(values);
  return assuming(values);
}
