// Bounds from the rungs of an index's ladders.
import type { Potential, Terminals } from "../../../digraph/digraph.js";
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import type { ParameterLadder } from "../../../plan/derivation/ladders.js";
import { UP } from "../../../spec/core/direction.js";
import { type Metric, plainMetric, type PotentialSource } from "../../product/distances.js";
import { type Rung } from "../../product/rungs.js";

class Interpolated implements Potential {
  constructor(
    private readonly below: Potential,
    private readonly above: Potential,
    /** That of `above`; between 0 and 1, and neither. */
    private readonly share: number,
  ) {}

  aim(targets: Terminals): void {
    this.below.aim(targets);
    this.above.aim(targets);
  }

  at(node: number): number {
    const { below, above, share } = this;
    return ((1 - share) * below.at(node, Infinity) + share * above.at(node, Infinity)) * (1 - BOUND_SLACK);
  }
}

/** The best distances that the rungs give for a value of the parameter; undefined if none is of use to it. */
export function distancesAt(
  index: PotentialSource,
  { direction, isConcave }: ParameterLadder,
  rungs: readonly Rung[],
  value: number,
): PotentialSource | undefined {
  const safe =
    direction === UP ? rungs.findLast((rung) => rung.value <= value) : rungs.find((rung) => rung.value >= value);
  const beyond = isConcave ? rungs.find((rung) => rung.value > value) : undefined;
  const start = safe?.value ?? 0;
  const share = beyond ? (value - start) / (beyond.value - start) : 0;
  const of = (rung: Rung | undefined, targets: Terminals): Potential | undefined =>
    index.potential({ ...plainMetric(0), rung: rung?.name }, targets);
  if (!(share > 0 && share < 1)) return safe && { potential: (_, targets) => of(safe, targets) };
  return {
    potential(_, targets) {
      const [below, above] = [of(safe, targets), of(beyond, targets)];
      return below && above && new Interpolated(below, above, share);
    },
  };
}

/** Distances under a rung's weights before Johnson's reweighting by `multiplier * potentials`. They may be negative. */
export function signedDistances(
  index: PotentialSource,
  { name, value: multiplier }: Rung,
  potentials: Float64Array,
): PotentialSource {
  return {
    potential(metric: Metric, { nodes, offsets }: Terminals) {
      const shifted = nodes.map((node, i) => offsets[i] + multiplier * potentials[node]);
      const base = shifted.reduce((a, b) => Math.min(a, b), 0);
      const reweighted = index.potential(
        { ...metric, rung: name },
        { nodes, offsets: shifted.map((each) => each - base) },
      );
      const at = (node: number): number => {
        const shift = multiplier * potentials[node];
        return (
          reweighted!.at(node, Infinity) * (1 - BOUND_SLACK) + base - shift - BOUND_SLACK * (Math.abs(shift) - base)
        );
      };
      return reweighted && { at, aim: () => {} };
    },
  };
}
