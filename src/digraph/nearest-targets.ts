// Dijkstra's algorithm back from many targets. With no budget, a node needs just one slot for each target that it wants.
import type { Digraph, Weights } from "./digraph.js";
import { STEPS_PER_ADVANCE, type TargetSearch } from "./labels-to-targets.js";
import { type Queue, queueFor } from "./queues.js";

/** Slots are moved one by one, so more than these are better kept as lists. */
export const MOST_SLOTS = 16;

/** A slot takes 16 bytes: its cost as a double, and then two integers. The way on is an arc, or `~seed`. */
const TARGET = 2;
const WAY = 3;

/** A label is the number of its slot. Those of a node are in order of cost, and then of target. */
export class NearestTargets implements TargetSearch {
  count = 0;
  /** A cost is at twice its slot's number. */
  private readonly costs: Float64Array;
  private readonly ints: Int32Array;
  private readonly queue: Queue;
  private size = 0;
  private hasBegun = false;

  constructor(
    private readonly digraph: Digraph,
    private readonly weights: Weights,
    private readonly wanted: number,
  ) {
    const { nodeCount } = digraph;
    this.costs = new Float64Array(2 * wanted * nodeCount).fill(Infinity);
    this.ints = new Int32Array(this.costs.buffer);
    this.queue = queueFor(weights.length, nodeCount, weights instanceof Int32Array, (arc) => weights[arc]);
  }

  get floor(): number {
    return this.size === 0 ? Infinity : this.hasBegun ? this.queue.floor : 0;
  }

  get bytes(): number {
    return this.costs.byteLength + this.queue.bytes;
  }

  seed(node: number, target: number, seed: number, [cost]: readonly number[]): void {
    this.offer(node, cost, target, ~seed);
  }

  advance(): number {
    const { firstIn, tail, inArc } = this.digraph;
    const { queue, costs, ints, weights, wanted } = this;
    let steps = 0;
    for (this.hasBegun = true; steps < STEPS_PER_ADVANCE && this.size > 0; steps++, this.size--) {
      const node = queue.pop();
      const { key } = queue;
      for (let slot = node * wanted; slot < (node + 1) * wanted && costs[2 * slot] <= key; slot++) {
        if (costs[2 * slot] < key) continue;
        const target = ints[4 * slot + TARGET];
        for (let i = firstIn[node]; i < firstIn[node + 1]; i++) {
          const cost = key + weights[inArc[i]];
          if (cost <= costs[2 * ((tail[i] + 1) * wanted - 1)]) this.offer(tail[i], cost, target, inArc[i]);
        }
      }
    }
    return steps;
  }

  firstAt(node: number): number {
    return this.costs[2 * node * this.wanted] < Infinity ? node * this.wanted : -1;
  }

  after(slot: number): number {
    return (slot + 1) % this.wanted !== 0 && this.costs[2 * slot + 2] < Infinity ? slot + 1 : -1;
  }

  targetOf(slot: number): number {
    return this.ints[4 * slot + TARGET];
  }

  valueOf(slot: number): number {
    return this.costs[2 * slot];
  }

  trace(first: number, arcs: number[]): number {
    const { head, graphArc } = this.digraph;
    const target = this.targetOf(first);
    for (let slot = first; slot >= 0;) {
      const way = this.ints[4 * slot + WAY];
      if (way < 0) return ~way;
      arcs.push(graphArc ? graphArc[way] : way);
      for (slot = this.firstAt(head[way]); slot >= 0 && this.targetOf(slot) !== target;) slot = this.after(slot);
    }
    return -1;
  }

  private offer(node: number, cost: number, target: number, way: number): void {
    const { costs, ints } = this;
    const last = (node + 1) * this.wanted - 1;
    let place = node * this.wanted;
    for (; place <= last; place++) {
      const known = costs[2 * place];
      if (known > cost || (known === cost && ints[4 * place + TARGET] > target)) break;
      if (ints[4 * place + TARGET] === target) return;
    }
    if (place > last || cost === Infinity) return;
    // The slots behind it move up, as far as the target's old one.
    let end = place;
    while (end < last && costs[2 * end] < Infinity && ints[4 * end + TARGET] !== target) end++;
    for (; end > place; end--) {
      costs[2 * end] = costs[2 * end - 2];
      ints[4 * end + TARGET] = ints[4 * end - 4 + TARGET];
      ints[4 * end + WAY] = ints[4 * end - 4 + WAY];
    }
    costs[2 * place] = cost;
    ints[4 * place + TARGET] = target;
    ints[4 * place + WAY] = way;
    this.queue.push(cost, node);
    this.count++;
    this.size++;
  }
}
