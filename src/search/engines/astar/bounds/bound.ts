import type { Potential, Terminals } from "../../../../digraph/digraph.js";
import type { Metric, PotentialSource } from "../../../product/distances.js";

/** At most what is left to pay from a node. */
export interface LowerBound {
  /** `pending` has a bit for each stop that is due. `enough` is as for a `Potential`. */
  at(node: number, pending: number, enough: number): number;
}

export interface Stop {
  readonly vertex: number;
  readonly nodes: readonly number[];
  /** A bit for each stop that must be met before this one, while both are due. */
  readonly after: number;
}

/** The least that is left to pay under one metric: the way to the target, by all the stops that are due in their best order. */
export class Bound implements LowerBound {
  /** For each set of stops and the first of them: what the others add to the way by that one alone. */
  private readonly detours: number[] = [];

  private constructor(
    readonly direct: Potential,
    private readonly stops: readonly Stop[],
    /** For each stop, the distance to the target through it, where there was room for one. */
    private readonly byStop: readonly (Potential | undefined)[],
  ) {}

  static create(
    distances: PotentialSource,
    metric: Metric,
    targets: Terminals,
    stops: readonly Stop[],
  ): Bound | undefined {
    const direct = distances.potential(metric, targets);
    if (!direct) return undefined;
    const through = (stop: Stop): Potential | undefined => {
      const nodes = stop.nodes.filter((node) => direct.at(node, Infinity) < Infinity);
      return distances.potential(metric, { nodes, offsets: nodes.map((node) => direct.at(node, Infinity)) });
    };
    return new Bound(direct, stops, stops.map(through));
  }

  at(node: number, pending: number, enough: number): number {
    if (pending === 0) return this.direct.at(node, enough);
    const { stops } = this;
    let least = Infinity;
    for (let i = 0; i < stops.length; i++) {
      if ((pending & (1 << i)) === 0 || (pending & stops[i].after) !== 0) continue;
      const detour = (this.detours[pending * stops.length + i] ??= this.detourAfter(stops[i], pending ^ (1 << i)));
      if (detour < least) least = Math.min(least, detour + (this.byStop[i] ?? this.direct).at(node, enough));
    }
    return least;
  }

  private detourAfter({ nodes }: Stop, others: number): number {
    const directs = nodes.map((node) => this.direct.at(node, Infinity));
    const detours = nodes.map((node, i) =>
      directs[i] < Infinity ? this.at(node, others, Infinity) - directs[i] : Infinity,
    );
    return Math.max(0, Math.min(...detours));
  }
}
