import type { PairPath, PairSearch, Terminals } from "../digraph/digraph.js";
import type { Heap } from "../digraph/queues.js";
import type { Hierarchy } from "./hierarchy.js";
import { UnpackCache } from "./unpack-cache.js";
import { Unpacker } from "./unpack.js";
import { UpwardSearch } from "./upward-search.js";

const PATHS_BEFORE_CACHE = 8;

/** Climbs from both ends, then joins the two climbs by a bidirectional search of the core. */
export class HierarchyPairSearch implements PairSearch {
  steps = 0;
  private readonly forward: UpwardSearch;
  private readonly backward: UpwardSearch;
  private readonly unpacker: Unpacker;
  private cache?: UnpackCache;
  private paths = 0;
  private best = Infinity;
  private meeting = -1;

  constructor(private readonly hierarchy: Hierarchy) {
    this.forward = new UpwardSearch(hierarchy, "sources");
    this.backward = new UpwardSearch(hierarchy, "targets");
    this.unpacker = new Unpacker(hierarchy);
  }

  distance(sources: Terminals, targets: Terminals): number {
    const { forward, backward } = this;
    this.best = Infinity;
    forward.start(sources);
    backward.start(targets);
    for (let i = 0; i < sources.nodes.length; i++) this.meet(this.hierarchy.rank[sources.nodes[i]]);
    for (;;) {
      const ahead = least(forward.queue);
      const behind = least(backward.queue);
      if (Math.min(ahead, behind) >= this.best) break;
      if (ahead <= behind) this.advance(forward, forward.queue, backward);
      else this.advance(backward, backward.queue, forward);
    }
    while (least(forward.coreQueue) + least(backward.coreQueue) < this.best) {
      if (forward.coreQueue.size <= backward.coreQueue.size) this.advance(forward, forward.coreQueue, backward);
      else this.advance(backward, backward.coreQueue, forward);
    }
    return this.best;
  }

  path(): PairPath {
    const { forward, backward, meeting } = this;
    const ranks = forward.ranksFrom(meeting).reverse().concat(backward.ranksFrom(meeting).slice(1));
    return {
      source: forward.terminalOf(ranks[0]),
      target: backward.terminalOf(ranks[ranks.length - 1]),
      arcs: this.cached(ranks) ?? this.unpacker.unpack(ranks),
    };
  }

  /** Weights in 32 bits get a transit search for long batches, with a cache of its own. */
  private cached(ranks: readonly number[]): number[] | undefined {
    if (this.hierarchy.upWeight instanceof Int32Array || ++this.paths <= PATHS_BEFORE_CACHE) return undefined;
    return (this.cache ??= new UnpackCache(this.hierarchy)).along(ranks);
  }

  private advance(side: UpwardSearch, queue: Heap, opposite: UpwardSearch): void {
    const rank = side.settle(queue);
    if (rank < 0) return;
    const { distance } = side;
    const { first, other, weight } = side.along;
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
