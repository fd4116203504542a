// How a path goes through its required stops.
import type { Derivation } from "./derive.js";
import { driftOf, monotonicityOf, UP } from "./monotonicity.js";
import type { RequiredStop } from "./stops.js";

/** Sets of stops are bits. */
export interface Stages {
  /** For each stop, those that must be met before it, while both are due. */
  readonly after: readonly number[];
  /** The stops that never come due again once they are met. */
  readonly lasting: number;
}

export function stagesOf({ model, ranges }: Derivation, stops: readonly RequiredStop[]): Stages {
  if (stops.length === 0) return { after: [], lasting: 0 };
  const bitsOf = (test: (stop: RequiredStop) => boolean): number =>
    stops.reduce((bits, stop, i) => (test(stop) ? bits | (1 << i) : bits), 0);
  const keepsDue = (a: RequiredStop, b: RequiredStop): boolean => ranges.given(a.isPending).isTrue(b.isPending);
  const monotonicities = new Map(model.functions.map((f) => [f.name, monotonicityOf(f, ranges)]));
  return {
    after: stops.map((stop) => bitsOf((other) => keepsDue(other, stop) && !keepsDue(stop, other))),
    lasting: bitsOf(({ isPending }) => !(driftOf(isPending, monotonicities, ranges) & UP)),
  };
}
