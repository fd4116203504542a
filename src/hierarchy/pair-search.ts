import type { PairPath, PairSearch, Terminals, Weights } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import type { Hierarchy } from "./hierarchy.js";
import { Unpacker } from "./unpack.js";

/** Far above any rounding error, relative to the numbers that are added. */
const ROUNDING = 2 ** -36;

/** One half of a search: up from the sources, or against the arcs from the targets. */
class Climb {
  readonly distance: Float64Array;
  /** -1 at a terminal. */
  readonly parent: Int32Array;
  readonly belowCore = new Heap();
  readonly inCore = new Heap();
  terminals: Terminals = { nodes: [], offsets: [] };
  private readonly reached: Int32Array;
  private reachedCount = 0;

  constructor(
    private readonly hierarchy: Hierarchy,
    readonly first: Int32Array,
    readonly other: Int32Array,
    readonly weight: Weights,
  ) {
    this.distance = new Float64Array(hierarchy.nodeCount).fill(Infinity);
    this.parent = new Int32Array(hierarchy.nodeCount);
    this.reached = new Int32Array(hierarchy.nodeCount);
  }

  start(terminals: Terminals): void {
    const { distance, reached } = this;
    for (let i = 0; i < this.reachedCount; i++) distance[reached[i]] = Infinity;
    this.reachedCount = 0;
    this.belowCore.clear();
    this.inCore.clear();
    this.terminals = terminals;
    const { nodes, offsets } = terminals;
    for (let i = 0; i < nodes.length; i++) this.improve(this.hierarchy.rank[nodes[i]], offsets[i], -1);
  }

  improve(rank: number, distance: number, parent: number): void {
    if (this.distance[rank] === Infinity) this.reached[this.reachedCount++] = rank;
    this.distance[rank] = distance;
    this.parent[rank] = parent;
    (rank < this.hierarchy.coreStart ? this.belowCore : this.inCore).push(distance, rank);
  }

  /** The ranks from this one back to a terminal. */
  trail(rank: number): number[] {
    const ranks = [];
    for (let at = rank; at >= 0; at = this.parent[at]) ranks.push(at);
    return ranks;
  }

  terminalOf(rank: number): number {
    return this.terminals.nodes.find((node) => this.hierarchy.rank[node] === rank) ?? -1;
  }
}

/** Climbs from both ends, then joins the two climbs by a bidirectional search of the core. */
export class HierarchyPairSearch implements PairSearch {
  steps = 0;
  private readonly forward: Climb;
  private readonly backward: Climb;
  private readonly unpacker: Unpacker;
  private best = Infinity;
  private meeting = -1;

  constructor(private readonly hierarchy: Hierarchy) {
    this.forward = new Climb(hierarchy, hierarchy.upFirst, hierarchy.upHead, hierarchy.upWeight);
    this.backward = new Climb(hierarchy, hierarchy.downFirst, hierarchy.downTail, hierarchy.downWeight);
    this.unpacker = new Unpacker(hierarchy);
  }

  distance(sources: Terminals, targets: Terminals): number {
    const { forward, backward } = this;
    this.best = Infinity;
    forward.start(sources);
    backward.start(targets);
    for (let i = 0; i < sources.nodes.length; i++) this.meet(this.hierarchy.rank[sources.nodes[i]]);
    for (;;) {
      const ahead = least(forward.belowCore);
      const behind = least(backward.belowCore);
      if (Math.min(ahead, behind) >= this.best) break;
      if (ahead <= behind) this.climb(forward, backward);
      else this.climb(backward, forward);
    }
    while (least(forward.inCore) + least(backward.inCore) < this.best) {
      if (forward.inCore.size <= backward.inCore.size) this.cross(forward, backward);
      else this.cross(backward, forward);
    }
    return this.best;
  }

  path(): PairPath {
    const { forward, backward, meeting } = this;
    const ranks = forward.trail(meeting).reverse().concat(backward.trail(meeting).slice(1));
    return {
      source: forward.terminalOf(ranks[0]),
      target: backward.terminalOf(ranks[ranks.length - 1]),
      arcs: this.unpacker.unpack(ranks),
    };
  }

  private climb(side: Climb, opposite: Climb): void {
    const rank = side.belowCore.pop();
    const base = side.distance[rank];
    if (side.belowCore.key > base) return;
    // Stall on demand: no shortest path climbs through a node that is reached more cheaply from above.
    const { first, other, weight } = opposite;
    const { distance } = side;
    const clearlyLess = base - (base + this.hierarchy.heaviest) * ROUNDING;
    for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
      if (distance[other[arc]] + weight[arc] < clearlyLess) return;
    }
    this.expand(side, opposite, rank);
  }

  private cross(side: Climb, opposite: Climb): void {
    const rank = side.inCore.pop();
    if (side.inCore.key === side.distance[rank]) this.expand(side, opposite, rank);
  }

  private expand(side: Climb, opposite: Climb, rank: number): void {
    const { first, other, weight, distance } = side;
    const base = distance[rank];
    this.steps++;
    for (let arc = first[rank], end = first[rank + 1]; arc < end; arc++) {
      const to = other[arc];
      const reach = base + weight[arc];
      if (reach >= distance[to] || reach >= this.best) continue;
      side.improve(to, reach, rank);
      if (reach + opposite.distance[to] < this.best) this.meet(to);
    }
  }

  private meet(rank: number): void {
    const total = this.forward.distance[rank] + this.backward.distance[rank];
    if (total >= this.best) return;
    this.best = total;
    this.meeting = rank;
  }
}

function least(heap: Heap): number {
  return heap.size > 0 ? heap.peek() : Infinity;
}
