// The search of pair-search.ts, for a hierarchy that is read on demand. It takes the same steps, so it breaks ties alike,
// but it reads a node's arcs at one go, and keeps nothing that is as large as the hierarchy.
import type { PairPath, PairSearch, Terminals } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import { BOUND_SLACK } from "../digraph/tolerances.js";
import { type Elements, elementsOf } from "../graph/virtual-array.js";
import type { Hierarchy } from "./hierarchy.js";

type Arcs = Record<"first" | "other" | "weight" | "via", Elements>;

const HEAP_CAPACITY = 1024;

/** One end's search. Its maps go by rank. */
class Side {
  readonly distance = new Map<number, number>();
  readonly queue = new Heap(HEAP_CAPACITY);
  readonly coreQueue = new Heap(HEAP_CAPACITY);
  private readonly parent = new Map<number, number>();

  constructor(
    private readonly hierarchy: Hierarchy,
    readonly along: Arcs,
    private readonly against: Arcs,
    private readonly terminals: Terminals,
  ) {
    terminals.nodes.forEach((node, i) => this.improve(hierarchy.rank[node], terminals.offsets[i], -1));
  }

  improve(rank: number, distance: number, parent: number): void {
    this.distance.set(rank, distance);
    this.parent.set(rank, parent);
    (rank < this.hierarchy.coreStart ? this.queue : this.coreQueue).push(distance, rank);
  }

  isStalled(rank: number, own: number): boolean {
    const { distance, against, hierarchy } = this;
    if (rank >= hierarchy.coreStart) return false;
    const clearlyLess = own - (own + hierarchy.heaviest) * BOUND_SLACK;
    const start = against.first.at(rank);
    const end = against.first.at(rank + 1);
    const others = against.other.range(start, end);
    const weights = against.weight.range(start, end);
    for (let i = 0; i < end - start; i++) {
      const above = distance.get(others[i]);
      if (above !== undefined && above + weights[i] < clearlyLess) return true;
    }
    return false;
  }

  /** The ranks from this one back to a terminal. */
  ranksFrom(rank: number): number[] {
    const ranks = [];
    for (let at = rank; at >= 0; at = this.parent.get(at) as number) ranks.push(at);
    return ranks;
  }

  terminalOf(rank: number): number {
    return this.terminals.nodes.find((node) => this.hierarchy.rank[node] === rank) ?? -1;
  }
}

function arcsOf(...arrays: Hierarchy["upWeight"][]): Arcs {
  const [first, other, weight, via] = arrays.map(elementsOf);
  return { first, other, weight, via };
}

const nextKey = (heap: Heap): number => (heap.size > 0 ? heap.peek() : Infinity);

export class PagedPairSearch implements PairSearch {
  steps = 0;
  private readonly up: Arcs;
  private readonly down: Arcs;
  private sides: Side[] = [];
  private best = Infinity;
  private meeting = -1;

  constructor(private readonly hierarchy: Hierarchy) {
    this.up = arcsOf(hierarchy.upFirst, hierarchy.upHead, hierarchy.upWeight, hierarchy.upVia);
    this.down = arcsOf(hierarchy.downFirst, hierarchy.downTail, hierarchy.downWeight, hierarchy.downVia);
  }

  distance(sources: Terminals, targets: Terminals): number {
    const { hierarchy, up, down } = this;
    const forward = new Side(hierarchy, up, down, sources);
    const backward = new Side(hierarchy, down, up, targets);
    this.sides = [forward, backward];
    this.best = Infinity;
    for (const node of sources.nodes) {
      const rank = hierarchy.rank[node];
      this.meet(rank, forward.distance.get(rank) as number, backward);
    }
    while (Math.min(nextKey(forward.queue), nextKey(backward.queue)) < this.best) {
      if (nextKey(forward.queue) <= nextKey(backward.queue)) this.expand(forward, forward.queue, backward);
      else this.expand(backward, backward.queue, forward);
    }
    while (nextKey(forward.coreQueue) + nextKey(backward.coreQueue) < this.best) {
      if (forward.coreQueue.size <= backward.coreQueue.size) this.expand(forward, forward.coreQueue, backward);
      else this.expand(backward, backward.coreQueue, forward);
    }
    return this.best;
  }

  path(): PairPath {
    const [forward, backward] = this.sides;
    const [climb, descent] = this.sides.map((side) => side.ranksFrom(this.meeting));
    const [source, target] = [forward.terminalOf(climb.at(-1)!), backward.terminalOf(descent.at(-1)!)];
    return { source, target, arcs: this.unpack(descent.reverse().concat(climb.slice(1))) };
  }

  private expand(side: Side, queue: Heap, opposite: Side): void {
    const { distance, along } = side;
    const rank = queue.pop();
    const base = distance.get(rank) as number;
    if (queue.key > base || side.isStalled(rank, base)) return;
    this.steps++;
    const start = along.first.at(rank);
    const end = along.first.at(rank + 1);
    const others = along.other.range(start, end);
    const weights = along.weight.range(start, end);
    for (let i = 0; i < end - start; i++) {
      const reach = base + weights[i];
      if (reach >= this.best || reach >= (distance.get(others[i]) ?? Infinity)) continue;
      side.improve(others[i], reach, rank);
      this.meet(others[i], reach, opposite);
    }
  }

  private meet(rank: number, reach: number, opposite: Side): void {
    const rest = opposite.distance.get(rank);
    if (rest === undefined || reach + rest >= this.best) return;
    this.best = reach + rest;
    this.meeting = rank;
  }

  /** `ahead` has the path's ranks from its end to its start. Cycles, which weigh nothing, are cut. */
  private unpack(ahead: number[]): number[] {
    const passed = ahead.splice(-1);
    const position = new Map([[passed[0], 0]]);
    const arcs: number[] = [];
    while (ahead.length > 0) {
      const to = ahead[ahead.length - 1];
      const earlier = position.get(to);
      if (earlier !== undefined) {
        for (const rank of passed.splice(earlier + 1)) position.delete(rank);
        arcs.length = earlier;
        ahead.pop();
        continue;
      }
      const from = passed[arcs.length];
      const via = from < to ? viaOf(this.up, from, to) : viaOf(this.down, to, from);
      if (via >= 0) ahead.push(via);
      else {
        position.set(to, arcs.push(~via));
        passed.push(ahead.pop() as number);
      }
    }
    return arcs;
  }
}

function viaOf({ first, other, via }: Arcs, lower: number, higher: number): number {
  let arc = first.at(lower);
  while (arc < other.length && other.at(arc) !== higher) arc++;
  return arc < other.length ? via.at(arc) : via.giveUp("lacks half of a shortcut");
}
