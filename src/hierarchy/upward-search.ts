import { NO_TERMINALS, type Terminals, type Weights } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import { BOUND_SLACK } from "../digraph/tolerances.js";
import type { PathTree } from "../digraph/trees.js";
import type { Hierarchy } from "./hierarchy.js";

interface Arcs {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly weight: Weights;
}

/** Carries a search up from the sources on to the selected targets. */
export interface DownwardPhase {
  /** Fills in each target's distance. */
  finish(from: UpwardSearch, distances: Float64Array): void;
  /** As for a `ManySearch`, on the last search that was finished. Arcs go by their numbers in the hierarchy. */
  tree?(from: UpwardSearch): PathTree;
  sums?(from: UpwardSearch, amountOf: (arc: number) => number, atSources: readonly number[]): Float64Array;
}

/**
 * Dijkstra up the hierarchy: along the arcs from sources, or against them from targets.
 * `search` runs it to its end; a pair search calls `start`, and then advances two of them in turn.
 */
export class UpwardSearch {
  /** By rank. */
  readonly distance: Float64Array;
  /** After `search`, the ranks where a shortest path may turn. */
  readonly summits: number[] = [];
  readonly queue = new Heap();
  /** After `start`, the nodes of the core wait here instead. */
  readonly coreQueue = new Heap();
  readonly along: Arcs;
  private readonly against: Arcs;
  private readonly stopsAt: number;
  /** -1 at a terminal. */
  readonly parent: Int32Array;
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private terminals: Terminals = NO_TERMINALS;
  /** Ranks from here on go to `coreQueue`. */
  private firstDeferred = 0;

  constructor(
    private readonly hierarchy: Hierarchy,
    from: "sources" | "targets",
  ) {
    const up = { first: hierarchy.upFirst, other: hierarchy.upHead, weight: hierarchy.upWeight };
    const down = { first: hierarchy.downFirst, other: hierarchy.downTail, weight: hierarchy.downWeight };
    [this.along, this.against] = from === "sources" ? [up, down] : [down, up];
    this.stopsAt = from === "sources" ? hierarchy.nodeCount : hierarchy.coreStart;
    this.distance = new Float64Array(hierarchy.nodeCount).fill(Infinity);
    this.parent = new Int32Array(hierarchy.nodeCount);
    this.reached = new Int32Array(hierarchy.nodeCount);
  }

  /** From sources it crosses the core; from targets it stops at the core's edge. */
  search(terminals: Terminals): void {
    const { distance, queue, summits } = this;
    const { first, other, weight } = this.along;
    this.start(terminals, this.hierarchy.nodeCount);
    summits.length = 0;
    while (queue.size > 0) {
      const rank = this.settle(queue);
      if (rank < 0) continue;
      summits.push(rank);
      if (rank >= this.stopsAt) continue;
      const base = distance[rank];
      for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
        if (base + weight[arc] < distance[other[arc]]) this.improve(other[arc], base + weight[arc], rank);
      }
    }
  }

  start(terminals: Terminals, firstDeferred = this.hierarchy.coreStart): void {
    const { distance, reached } = this;
    for (let i = 0; i < this.reachedCount; i++) distance[reached[i]] = Infinity;
    this.reachedCount = 0;
    this.queue.clear();
    this.coreQueue.clear();
    this.terminals = terminals;
    this.firstDeferred = firstDeferred;
    const { nodes, offsets } = terminals;
    for (let i = 0; i < nodes.length; i++) this.improve(this.hierarchy.rank[nodes[i]], offsets[i], -1);
  }

  /** Pops one of the two queues, which must not be empty. Gives -1 for a rank that need not be expanded. */
  settle(queue: Heap): number {
    const rank = queue.pop();
    return queue.key > this.distance[rank] || this.isStalled(rank) ? -1 : rank;
  }

  improve(rank: number, distance: number, parent: number): void {
    if (this.distance[rank] === Infinity) this.reached[this.reachedCount++] = rank;
    this.distance[rank] = distance;
    this.parent[rank] = parent;
    (rank < this.firstDeferred ? this.queue : this.coreQueue).push(distance, rank);
  }

  /** The ranks from this one back to a terminal. */
  ranksFrom(rank: number): number[] {
    const ranks = [];
    for (let at = rank; at >= 0; at = this.parent[at]) ranks.push(at);
    return ranks;
  }

  terminalOf(rank: number): number {
    return this.terminals.nodes[this.placeAmongTerminals(rank)] ?? -1;
  }

  placeAmongTerminals(rank: number): number {
    return this.terminals.nodes.findIndex((node) => this.hierarchy.rank[node] === rank);
  }

  /** Stall on demand: no shortest path climbs through a node that is clearly nearer by way of a higher one. */
  private isStalled(rank: number): boolean {
    const { distance, hierarchy } = this;
    if (rank >= hierarchy.coreStart) return false;
    const { first, other, weight } = this.against;
    const clearlyLess = distance[rank] - (distance[rank] + hierarchy.heaviest) * BOUND_SLACK;
    for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
      if (distance[other[arc]] + weight[arc] < clearlyLess) return true;
    }
    return false;
  }
}
