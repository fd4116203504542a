import type { Terminals, Weights } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import type { Hierarchy } from "./hierarchy.js";

/** Far above any rounding error, relative to the numbers that are added. */
const ROUNDING = 2 ** -36;

interface Arcs {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly weight: Weights;
}

/** Carries a search up from the sources on to the selected targets. */
export interface DownwardPhase {
  /** Fills in each target's distance. */
  finish(from: UpwardSearch, distances: Float64Array): void;
}

/** Dijkstra up the hierarchy, to its end. From sources it crosses the core; from targets it stops at the core's edge. */
export class UpwardSearch {
  /** By rank. */
  readonly distance: Float64Array;
  /** The ranks where a shortest path may turn. */
  readonly summits: number[] = [];
  private readonly reached: number[] = [];
  private readonly heap = new Heap();
  private readonly along: Arcs;
  private readonly against: Arcs;
  private readonly stopsAt: number;

  constructor(
    private readonly hierarchy: Hierarchy,
    from: "sources" | "targets",
  ) {
    const up = { first: hierarchy.upFirst, other: hierarchy.upHead, weight: hierarchy.upWeight };
    const down = { first: hierarchy.downFirst, other: hierarchy.downTail, weight: hierarchy.downWeight };
    [this.along, this.against] = from === "sources" ? [up, down] : [down, up];
    this.stopsAt = from === "sources" ? hierarchy.nodeCount : hierarchy.coreStart;
    this.distance = new Float64Array(hierarchy.nodeCount).fill(Infinity);
  }

  search({ nodes, offsets }: Terminals): void {
    const { distance, heap, reached, summits } = this;
    const { first, other, weight } = this.along;
    for (let i = 0; i < reached.length; i++) distance[reached[i]] = Infinity;
    reached.length = summits.length = 0;
    for (let i = 0; i < nodes.length; i++) this.reach(this.hierarchy.rank[nodes[i]], offsets[i]);
    for (let rank = heap.pop(); rank >= 0; rank = heap.pop()) {
      const base = distance[rank];
      if (heap.key > base || this.isStalled(rank)) continue;
      summits.push(rank);
      if (rank >= this.stopsAt) continue;
      for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
        if (base + weight[arc] < distance[other[arc]]) this.reach(other[arc], base + weight[arc]);
      }
    }
  }

  private reach(rank: number, distance: number): void {
    if (this.distance[rank] === Infinity) this.reached.push(rank);
    this.distance[rank] = distance;
    this.heap.push(distance, rank);
  }

  /** No shortest path climbs through a node that is clearly nearer by way of a higher one. */
  private isStalled(rank: number): boolean {
    const { distance, hierarchy } = this;
    if (rank >= hierarchy.coreStart) return false;
    const { first, other, weight } = this.against;
    const clearlyLess = distance[rank] - (distance[rank] + hierarchy.heaviest) * ROUNDING;
    for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
      if (distance[other[arc]] + weight[arc] < clearlyLess) return true;
    }
    return false;
  }
}
