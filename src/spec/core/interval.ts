/** All values from `lo` to `hi`; a bool is 0 or 1. Empty if `lo > hi`. */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

export const interval = (lo: number, hi: number): Interval => ({ lo, hi });
export const point = (value: number): Interval => interval(value, value);

export const EVERYTHING = interval(-Infinity, Infinity);
export const YES = point(1);
export const NO = point(0);
export const EITHER = interval(0, 1);
export const SAFE_INTEGERS = interval(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export const isEmpty = (a: Interval): boolean => a.lo > a.hi;
export const hull = (a: Interval, b: Interval): Interval => interval(Math.min(a.lo, b.lo), Math.max(a.hi, b.hi));
export const meet = (a: Interval, b: Interval): Interval => interval(Math.max(a.lo, b.lo), Math.min(a.hi, b.hi));
export const isWithin = (a: Interval, outer: Interval): boolean => a.lo >= outer.lo && a.hi <= outer.hi;
export const holds = (a: Interval, value: number): boolean => a.lo <= value && value <= a.hi;

export const negated = (a: Interval): Interval => interval(0 - a.hi, 0 - a.lo);

export function sum(a: Interval, b: Interval): Interval {
  const [lo, hi] = [a.lo + b.lo, a.hi + b.hi];
  return interval(Number.isNaN(lo) ? -Infinity : lo, Number.isNaN(hi) ? Infinity : hi);
}

/** Multiplication in which nothing times infinity is nothing. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function spanning(values: Iterable<number>): Interval {
  let [lo, hi] = [Infinity, -Infinity];
  for (const value of values) {
    lo = Math.min(lo, value);
    hi = Math.max(hi, value);
  }
  return lo <= hi ? interval(lo, hi) : EVERYTHING;
}

export function product(a: Interval, b: Interval): Interval {
  return spanning([times(a.lo, b.lo), times(a.lo, b.hi), times(a.hi, b.lo), times(a.hi, b.hi)]);
}

/** A zero divisor is a fault, not a value, so it only makes the quotient unbounded. */
export function quotient(a: Interval, b: Interval): Interval {
  if (!holds(b, 0)) return spanning([a.lo / b.lo, a.lo / b.hi, a.hi / b.lo, a.hi / b.hi].map((value) => value + 0));
  return product(a, interval(b.lo < 0 ? -Infinity : 0, b.hi > 0 ? Infinity : 0));
}

export function remainder(divisor: Interval, isWhole: boolean): Interval {
  const gap = isWhole ? 1 : 0;
  return interval(Math.min(0, divisor.lo + gap), Math.max(0, divisor.hi - gap));
}
