import { isDeepStrictEqual } from "node:util";

export interface Edge {
  /** The 1-based position in the input. */
  readonly number: number;
  readonly weight: number;
}

/** Values of sets of paths. No operation may change its arguments. */
export interface StarSemiring<T> {
  /** No path. */
  readonly zero: T;
  /** The empty path. */
  readonly one: T;
  /** A choice between paths. */
  plus(a: T, b: T): T;
  /** A path of `a`, then one of `b`. It need not commute. */
  times(a: T, b: T): T;
  /** Any number of rounds of `a`: `one + a + a a + ...` */
  star(a: T): T;
  /** An edge's value; by default its weight. */
  lift?(edge: Edge): T;
  /** By default JSON for objects and arrays, and `String` for the rest. */
  format?(value: T): string;
}

/** A semiring tied to the arcs of one graph. */
export interface Algebra<T> extends StarSemiring<T> {
  ofArc(arc: number): T;
  isZero(value: T): boolean;
  format(value: T): string;
  /** The bytes that a value holds beyond a small constant. It throws if the value cannot be printed. */
  weigh?(value: T): number;
  /** Set if a result keeps its operands in memory. */
  readonly keepsOperands?: boolean;
  /** Set if every pair of vertices on a common cycle has this one value. */
  readonly onCycle?: T;
}

/** An algebra whose `plus` picks the better value, and whose `times` keeps a better value better. */
export interface Ranking<T> extends Algebra<T> {
  /** Negative if `a` is better. */
  compare(a: T, b: T): number;
  /** Whether cycles improve the paths without end. */
  isUnbounded(value: T): boolean;
}

function defaultFormat(value: unknown): string {
  if (typeof value !== "object") return String(value);
  return JSON.stringify(value, (_key, part: unknown) => {
    if (part instanceof Set || part instanceof Map) return [...part];
    return typeof part === "bigint" || (typeof part === "number" && !Number.isFinite(part)) ? String(part) : part;
  });
}

export function algebraOf<T>(semiring: StarSemiring<T>, edgeOf: (arc: number) => Edge): Algebra<T> {
  const { zero, one } = semiring;
  return {
    zero,
    one,
    plus: (a, b) => semiring.plus(a, b),
    times: (a, b) => semiring.times(a, b),
    star: (a) => semiring.star(a),
    ofArc: (arc) => (semiring.lift ? semiring.lift(edgeOf(arc)) : (edgeOf(arc).weight as T)),
    isZero: (value) => value === zero || (typeof value === "object" && isDeepStrictEqual(value, zero)),
    format: (value) => (semiring.format ? semiring.format(value) : defaultFormat(value)),
  };
}
