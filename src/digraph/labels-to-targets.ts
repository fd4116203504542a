// Martins' label setting, backward from many targets at once. A node keeps the ways to its few nearest targets.
import { firstLength, withAmpleRoom, withRoom } from "../graph/arrays.js";
import type { Digraph, Weights } from "./digraph.js";
import { type Queue, queueFor } from "./queues.js";

/** The integers of a label. Its reals are its cost, and then its usage of each budget. */
const NODE = 0;
const TARGET = 1;
/** The label that it extends, and the arc that leads to that one's node. At a seed these are -1 and the seed's number. */
const NEXT = 2;
const ARC = 3;
/** The label that was kept at its node before it, or -1. */
const EARLIER = 4;
const INTS = 5;

export const STEPS_PER_ADVANCE = 256;

export interface Budget {
  readonly weights: Weights;
  readonly most: number;
}

/** A search back from seeds, each of which belongs to a target. A label is a way from some node to a seed. */
export interface TargetSearch {
  /** How many labels have been made. */
  readonly count: number;
  /** Every label that costs less than this is there. */
  readonly floor: number;
  readonly bytes: number;
  /** `values` are the cost, and then the usage of each budget. All seeds come before the first `advance`. */
  seed(node: number, target: number, seed: number, values: readonly number[]): void;
  /** Gives the number of steps. */
  advance(): number;
  /** These two list a node's labels, and give -1 at the end. */
  firstAt(node: number): number;
  after(label: number): number;
  targetOf(label: number): number;
  /** By its place among the values of a seed. */
  valueOf(label: number, column: number): number;
  /** Adds the graph's arcs from the label's node to its seed's, and gives that seed; -1 if rounding has lost the way. */
  trace(label: number, arcs: number[]): number;
}

export class LabelsToTargets implements TargetSearch {
  count = 0;
  private ints: Int32Array;
  private reals: Float64Array;
  private readonly width: number;
  /** By node: its newest label plus 1, and the least that any of them uses of the first budget. */
  private readonly newest: Int32Array;
  private readonly leastUsed: Float64Array;
  private readonly queue: Queue;
  private size = 0;
  private hasBegun = false;
  private readonly rivals: Int32Array;

  constructor(
    private readonly digraph: Digraph,
    private readonly costs: Weights,
    private readonly budgets: readonly Budget[],
    /** How many targets each node wants. */
    private readonly wanted: number,
  ) {
    const { nodeCount } = digraph;
    this.width = 1 + budgets.length;
    this.ints = new Int32Array(INTS * 4 * firstLength(nodeCount));
    this.reals = new Float64Array(this.width * 4 * firstLength(nodeCount));
    this.newest = new Int32Array(nodeCount);
    this.leastUsed = new Float64Array(budgets.length > 0 ? nodeCount : 0).fill(Infinity);
    this.rivals = new Int32Array(wanted);
    this.queue = queueFor(costs.length, nodeCount, costs instanceof Int32Array, (arc) => costs[arc]);
  }

  get floor(): number {
    return this.size === 0 ? Infinity : this.hasBegun ? this.queue.floor : 0;
  }

  get bytes(): number {
    return this.count * (4 * INTS + 8 * this.width) + this.queue.bytes + 12 * this.digraph.nodeCount;
  }

  seed(node: number, target: number, seed: number, values: readonly number[]): void {
    this.reserve();
    this.reals.set(values, this.width * this.count);
    if (this.budgets.every(({ most }, k) => values[k + 1] <= most)) this.offer(node, target, -1, seed);
  }

  advance(): number {
    const { firstIn, tail, inArc } = this.digraph;
    const { queue, costs, budgets, width } = this;
    let steps = 0;
    for (this.hasBegun = true; steps < STEPS_PER_ADVANCE && this.size > 0; steps++, this.size--) {
      const label = queue.pop();
      const node = this.ints[INTS * label + NODE];
      const target = this.ints[INTS * label + TARGET];
      if (this.isBeaten(label, node, target)) continue;
      this.keep(label, node);
      for (let i = firstIn[node]; i < firstIn[node + 1]; i++) {
        this.reserve();
        const { reals, count } = this;
        let fits = (reals[width * count] = reals[width * label] + costs[inArc[i]]) < Infinity;
        for (let k = 1; k < width && fits; k++)
          fits =
            (reals[width * count + k] = reals[width * label + k] + budgets[k - 1].weights[inArc[i]]) <=
            budgets[k - 1].most;
        if (fits) this.offer(tail[i], target, label, inArc[i]);
      }
    }
    return steps;
  }

  firstAt(node: number): number {
    return this.newest[node] - 1;
  }

  after(label: number): number {
    return this.ints[INTS * label + EARLIER];
  }

  targetOf(label: number): number {
    return this.ints[INTS * label + TARGET];
  }

  valueOf(label: number, column: number): number {
    return this.reals[this.width * label + column];
  }

  trace(label: number, arcs: number[]): number {
    const { ints } = this;
    const { graphArc } = this.digraph;
    let at = INTS * label;
    for (; ints[at + NEXT] >= 0; at = INTS * ints[at + NEXT])
      arcs.push(graphArc ? graphArc[ints[at + ARC]] : ints[at + ARC]);
    return ints[at + ARC];
  }

  private reserve(): void {
    if (INTS * this.count < this.ints.length) return;
    this.ints = withAmpleRoom(this.ints, this.ints.length + 1);
    this.reals = withRoom(this.reals, (this.width * this.ints.length) / INTS + this.width);
  }

  /** Its reals are already in place, as those of the next label. */
  private offer(node: number, target: number, next: number, arc: number): void {
    const { ints, count: label } = this;
    if (this.isBeaten(label, node, target)) return;
    ints[INTS * label + NODE] = node;
    ints[INTS * label + TARGET] = target;
    ints[INTS * label + NEXT] = next;
    ints[INTS * label + ARC] = arc;
    this.queue.push(this.reals[this.width * label], label);
    this.count++;
    this.size++;
  }

  private keep(label: number, node: number): void {
    this.ints[INTS * label + EARLIER] = this.newest[node] - 1;
    this.newest[node] = label + 1;
    if (this.width > 1) this.leastUsed[node] = Math.min(this.leastUsed[node], this.reals[this.width * label + 1]);
  }

  /** By one label to the same target, or by as many as are wanted to others. Of two as near, the earlier target wins. */
  private isBeaten(label: number, node: number, target: number): boolean {
    const { ints, reals, width, rivals } = this;
    const at = width * label;
    if (width > 1 && reals[at + 1] < this.leastUsed[node]) return false;
    let count = 0;
    for (let other = this.newest[node] - 1; other >= 0; other = ints[INTS * other + EARLIER]) {
      let k = 0;
      while (k < width && reals[width * other + k] <= reals[at + k]) k++;
      if (k < width) continue;
      const rival = ints[INTS * other + TARGET];
      if (rival === target) return true;
      if (rival > target && reals[width * other] === reals[at]) continue;
      let seen = 0;
      while (seen < count && rivals[seen] !== rival) seen++;
      if (seen === count) rivals[count++] = rival;
      if (count === this.wanted) return true;
    }
    return false;
  }
}
