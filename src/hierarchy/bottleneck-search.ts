import type { PairPath, PairSearch, Terminals, Weights } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import type { Hierarchy } from "./hierarchy.js";
import { viaOf } from "./unpack.js";

/** A climb meets so few ranks that a map is quicker than arrays that must first be made. */
type Climb = Map<number, { weight: number; parent: number }>;

function ranksFrom(climb: Climb, rank: number): number[] {
  const ranks = [];
  for (let at = rank; at >= 0; at = climb.get(at)!.parent) ranks.push(at);
  return ranks;
}

/** A search of a hierarchy in which a path weighs what its heaviest arc does. Its terms are those of `BottleneckSearch`. */
export class HierarchyBottleneckSearch implements PairSearch {
  steps = 0;
  private readonly queue = new Heap();
  private forward: Climb = new Map();
  private backward: Climb = new Map();
  private meeting = -1;
  private terminals: readonly [sources: readonly number[], targets: readonly number[]] = [[], []];

  constructor(private readonly hierarchy: Hierarchy) {}

  distance(sources: Terminals, targets: Terminals): number {
    const { upFirst, upHead, upWeight, downFirst, downTail, downWeight } = this.hierarchy;
    this.terminals = [sources.nodes, targets.nodes];
    this.forward = this.climb(sources, upFirst, upHead, upWeight);
    this.backward = this.climb(targets, downFirst, downTail, downWeight);
    let best = Infinity;
    for (const [rank, { weight }] of this.forward) {
      const whole = Math.max(weight, this.backward.get(rank)?.weight ?? Infinity);
      if (whole < best) [best, this.meeting] = [whole, rank];
    }
    return best;
  }

  /**
   * Cycles cost nothing, so the halves of a shortcut may overlap, and the whole walk may be very long. A shortcut to a
   * rank that has been reached is therefore passed over, and the path is read off the tree of first arrivals.
   */
  path(): PairPath {
    const { hierarchy, meeting } = this;
    const ahead = [...ranksFrom(this.backward, meeting).slice(1).reverse(), ...ranksFrom(this.forward, meeting)];
    const [last, first] = [ahead[0], ahead.pop()!];
    const entryOf = new Map([[first, -1]]);
    const [parents, entered]: number[][] = [[], []];
    for (let at = first; ahead.length > 0;) {
      const to = ahead[ahead.length - 1];
      if (!entryOf.has(to)) {
        const via = viaOf(hierarchy, at, to);
        if (via >= 0) {
          ahead.push(via);
          continue;
        }
        parents.push(entryOf.get(at)!);
        entryOf.set(to, entered.push(~via) - 1);
      }
      at = ahead.pop()!;
    }
    const arcs = [];
    for (let entry = entryOf.get(last)!; entry >= 0; entry = parents[entry]) arcs.push(entered[entry]);
    const [source, target] = [first, last].map((rank, i) =>
      this.terminals[i].find((node) => hierarchy.rank[node] === rank)!,
    );
    return { source, target, arcs: arcs.reverse() };
  }

  private climb({ nodes }: Terminals, first: Int32Array, other: Int32Array, weights: Weights): Climb {
    const { queue } = this;
    const climb: Climb = new Map();
    const reach = (rank: number, weight: number, parent: number): void => {
      if (weight >= (climb.get(rank)?.weight ?? Infinity)) return;
      climb.set(rank, { weight, parent });
      queue.push(weight, rank);
    };
    queue.clear();
    for (const node of nodes) reach(this.hierarchy.rank[node], -Infinity, -1);
    for (let rank = queue.pop(); rank >= 0; rank = queue.pop()) {
      const { key } = queue;
      if (key > climb.get(rank)!.weight) continue;
      this.steps++;
      for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++)
        reach(other[arc], Math.max(key, weights[arc]), rank);
    }
    return climb;
  }
}
