import { add, compareDecimals, decimalOf, formatDecimal, multiply, type Decimal } from "./decimal.js";
import type { Algebra, Ranking } from "./semiring.js";

export const UNBOUNDED = "unbounded";

export const reach: Ranking<boolean> = {
  zero: false,
  one: true,
  plus: (a, b) => a || b,
  times: (a, b) => a && b,
  star: () => true,
  ofArc: () => true,
  isZero: (a) => !a,
  format: String,
  compare: (a, b) => Number(b) - Number(a),
  isUnbounded: () => false,
  onCycle: true,
};

type Distance = Decimal | "none" | typeof UNBOUNDED;

function compareDistances(a: Distance, b: Distance): number {
  if (typeof a === "object" && typeof b === "object") return compareDecimals(a, b);
  return a === b ? 0 : a === UNBOUNDED || b === "none" ? -1 : 1;
}

export function shortest(weights: ArrayLike<number>): Ranking<Distance> {
  const one = decimalOf(0);
  return {
    zero: "none",
    one,
    plus: (a, b) => (compareDistances(a, b) <= 0 ? a : b),
    times(a, b) {
      if (a === "none" || b === "none") return "none";
      return a === UNBOUNDED || b === UNBOUNDED ? UNBOUNDED : add(a, b);
    },
    star: (a) => (compareDistances(a, one) < 0 ? UNBOUNDED : one),
    ofArc: (arc) => decimalOf(weights[arc]),
    isZero: (a) => a === "none",
    format: (a) => (typeof a === "object" ? formatDecimal(a) : a),
    compare: compareDistances,
    isUnbounded: (a) => a === UNBOUNDED,
  };
}

export function widest(widths: ArrayLike<number>): Algebra<number> {
  return {
    zero: -Infinity,
    one: Infinity,
    plus: Math.max,
    times: Math.min,
    star: () => Infinity,
    ofArc: (arc) => widths[arc],
    isZero: (a) => a === -Infinity,
    format: String,
  };
}

/** The chances are from 0 to 1. */
export function reliable(chances: ArrayLike<number>): Ranking<Decimal> {
  const one = decimalOf(1);
  return {
    zero: decimalOf(0),
    one,
    plus: (a, b) => (compareDecimals(a, b) >= 0 ? a : b),
    times: multiply,
    star: () => one,
    ofArc: (arc) => decimalOf(chances[arc]),
    isZero: (a) => a.digits === 0n,
    format: formatDecimal,
    weigh: (a) => a.places / 2,
    compare: (a, b) => compareDecimals(b, a),
    isUnbounded: () => false,
  };
}

const INFINITE = "Infinity";

export const count: Algebra<bigint | typeof INFINITE> = {
  zero: 0n,
  one: 1n,
  plus: (a, b) => (a === INFINITE || b === INFINITE ? INFINITE : a + b),
  times: (a, b) => (a === 0n || b === 0n ? 0n : a === INFINITE || b === INFINITE ? INFINITE : a * b),
  star: (a) => (a === 0n ? 1n : INFINITE),
  ofArc: () => 1n,
  isZero: (a) => a === 0n,
  format: String,
  weigh: (a) => (a === INFINITE || a < Number.MAX_SAFE_INTEGER ? 0 : a.toString(16).length / 2),
  onCycle: INFINITE,
};
