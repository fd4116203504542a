import { tailOf } from "../graph/lookup.js";
import { arrayIn } from "./arena.js";
import type { BlendedWeights, Direction } from "./blend.js";
import type { Digraph, Terminals } from "./digraph.js";
import { BLOCK_BITS, DirtyBlocks } from "./dirty-blocks.js";
import { bucketWidth, lightAmong } from "./queues.js";

/** Called at first and then every few thousand steps, with their number; it throws to stop the search, which can still be resumed. */
export type Checkpoint = (steps: number) => void;

export const BYTES_PER_NODE = 12;

const STEPS_BETWEEN_WATCHES = 4096;

/** One direction of Dijkstra's algorithm, which can be advanced a little at a time. */
export abstract class Frontier {
  readonly distances: Float64Array;
  /** No node that is left to expand is nearer than this, so distances up to it are final. */
  floor = Infinity;
  /** How many nodes are queued. */
  size = 0;
  steps = 0;
  /** Set by `advance`: the node with the least sum of distances from both directions, and that sum. */
  meeting = -1;
  best = Infinity;
  /** The position in `ends` that last improved each node; -1 at a terminal. */
  protected readonly via: Int32Array;
  protected readonly dirty: DirtyBlocks;
  protected readonly first: Int32Array;
  protected readonly ends: Int32Array;
  protected readonly arcs?: Int32Array;
  protected blend!: BlendedWeights;
  private width = 0;
  private nextWatch = 0;
  /** Watches count from here, so that they do not depend on earlier searches. */
  private firstStep = 0;

  constructor(
    protected readonly digraph: Digraph,
    protected readonly direction: Direction,
    private readonly watch: Checkpoint,
  ) {
    const isForward = direction === "forward";
    this.first = isForward ? digraph.firstOut : digraph.firstIn;
    this.ends = isForward ? digraph.head : digraph.tail;
    this.arcs = isForward ? undefined : digraph.inArc;
    this.distances = arrayIn(digraph.arena, Float64Array, digraph.nodeCount);
    this.via = arrayIn(digraph.arena, Int32Array, digraph.nodeCount);
    this.dirty = new DirtyBlocks(digraph.nodeCount, digraph.arena);
  }

  restart(blend: BlendedWeights, { nodes, offsets }: Terminals): void {
    this.width = this.widthFor(blend);
    this.begin((this.blend = blend), this.width);
    this.dirty.clear(this.distances, Infinity);
    nodes.forEach((node, i) => {
      this.distances[node] = offsets[i];
      this.via[node] = -1;
      this.dirty.flags[node >> BLOCK_BITS] = 1;
      this.enqueue(offsets[i], node);
    });
    this.nextWatch = this.firstStep = this.steps;
    this.size = nodes.length;
    this.floor = nodes.length > 0 ? 0 : Infinity;
    this.best = Infinity;
  }

  /** Expands at least `count` nodes, or all. `opposite` holds the other direction's distances, if there is one. */
  advance(count: number, opposite?: Float64Array): void {
    if (this.steps >= this.nextWatch) {
      this.watch(Math.min(this.steps - this.firstStep, STEPS_BETWEEN_WATCHES));
      this.nextWatch = this.steps + STEPS_BETWEEN_WATCHES;
    }
    const floor = this.expand(count, opposite);
    this.floor = this.size > 0 ? floor : Infinity;
  }

  /** The digraph's arc by which the node was reached; -1 at a terminal. */
  arcAt(node: number): number {
    const position = this.via[node];
    return this.arcs && position >= 0 ? this.arcs[position] : position;
  }

  /** The digraph's arcs from a node with a final distance to the terminal that it was reached from, and that terminal. */
  trace(node: number): { arcs: number[]; terminal: number } {
    const arcs: number[] = [];
    let at = node;
    for (let arc = this.arcAt(at); arc >= 0; arc = this.arcAt(at)) {
      arcs.push(arc);
      at = this.arcs ? this.digraph.head[arc] : tailOf(this.digraph, arc);
    }
    return { arcs, terminal: at };
  }

  /** Takes up the weights, and empties the queue. Its buckets are to be so wide; 0 is for none. */
  protected abstract begin(blend: BlendedWeights, width: number): void;

  protected abstract enqueue(distance: number, node: number): void;

  /** Does the work of `advance`, and gives the queue's floor. */
  protected abstract expand(count: number, opposite?: Float64Array): number;

  private widthFor(blend: BlendedWeights): number {
    const { first, second, multiplier, isWhole, onDemand } = blend;
    if (onDemand) return bucketWidth(onDemand.light(), isWhole);
    if (blend === this.blend) return this.width;
    const weightOf = (arc: number): number => first[arc] + (multiplier && multiplier * second[arc]);
    return bucketWidth(lightAmong(first.length, this.digraph.nodeCount, weightOf), isWhole);
  }
}
