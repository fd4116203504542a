import { UNBOUNDED } from "./numbers.js";
import type { Algebra, Ranking } from "./semiring.js";

type Pair<A, B> = readonly [A, B];

/** The best value of `first`, with the `second` value of all the paths that have it. */
export function lexicographic<A, B>(first: Ranking<A>, second: Algebra<B>, separator = ","): Algebra<Pair<A, B>> {
  const zero = [first.zero, second.zero] as const;
  const one = [first.one, second.one] as const;
  // Where no path is best, there is nothing for `second` to describe.
  const pair = (a: A, b: B): Pair<A, B> => (first.isZero(a) ? zero : [a, first.isUnbounded(a) ? second.one : b]);
  return {
    zero,
    one,
    plus(x, y) {
      const order = first.compare(x[0], y[0]);
      return order < 0 ? x : order > 0 ? y : pair(x[0], second.plus(x[1], y[1]));
    },
    times: (x, y) => pair(first.times(x[0], y[0]), second.times(x[1], y[1])),
    star: ([a, b]) => pair(first.star(a), first.compare(a, first.one) === 0 ? second.star(b) : second.one),
    ofArc: (arc) => pair(first.ofArc(arc), second.ofArc(arc)),
    isZero: ([a]) => first.isZero(a),
    format: ([a, b]) => (first.isUnbounded(a) ? UNBOUNDED : first.format(a) + separator + second.format(b)),
    weigh: ([a, b]) => (first.weigh?.(a) ?? 0) + (second.weigh?.(b) ?? 0),
    keepsOperands: second.keepsOperands,
  };
}

export function lexicographicRanking<A, B>(first: Ranking<A>, second: Ranking<B>): Ranking<Pair<A, B>> {
  return {
    ...lexicographic(first, second),
    compare: (x, y) => first.compare(x[0], y[0]) || second.compare(x[1], y[1]),
    isUnbounded: ([a, b]) => first.isUnbounded(a) || second.isUnbounded(b),
  };
}
