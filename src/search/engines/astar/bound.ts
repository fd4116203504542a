import type { Potential, Terminals } from "../../../digraph/digraph.js";
import type { Metric, PotentialSource } from "../../product/distances.js";

/** The least that is left to pay under one metric: the way to the target, or by way of a stop that is still due. */
export class Bound {
  private constructor(
    readonly direct: Potential,
    /** For each required stop, the distance to the target through it, where there was room for one. */
    readonly byStop: readonly (Potential | undefined)[],
  ) {}

  /** `stops` holds the nodes of each required stop. */
  static create(
    distances: PotentialSource,
    metric: Metric,
    targets: Terminals,
    stops: readonly number[][],
  ): Bound | undefined {
    const direct = distances.potential(metric, targets);
    if (!direct) return undefined;
    const through = (stop: readonly number[]): Potential | undefined => {
      const nodes = stop.filter((node) => direct.at(node, Infinity) < Infinity);
      return distances.potential(metric, { nodes, offsets: nodes.map((node) => direct.at(node, Infinity)) });
    };
    return new Bound(direct, stops.map(through));
  }

  /** `pending` has a bit for each stop that is due. `enough` is as for a `Potential`. */
  at(node: number, pending: number, enough: number): number {
    if (pending === 0) return this.direct.at(node, enough);
    let most = 0;
    for (let i = 0; i < this.byStop.length; i++) {
      if (pending & (1 << i)) most = Math.max(most, (this.byStop[i] ?? this.direct).at(node, enough));
    }
    return most;
  }
}
