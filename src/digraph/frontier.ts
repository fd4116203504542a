import { tailOf } from "../graph/lookup.js";
import type { Digraph, Terminals, Weights } from "./digraph.js";
import { BLOCK_BITS, DirtyBlocks } from "./dirty-blocks.js";
import { type Queue, queueFor, Queues } from "./queues.js";

/** The weight `first + multiplier * second`. */
export interface BlendedWeights {
  readonly first: Weights;
  readonly second: Weights;
  readonly multiplier: number;
  readonly isWhole: boolean;
  /** Set if the weights are worked out as nodes are expanded. It says where to find the two in each direction. */
  readonly onDemand?: OnDemand;
}

export const WEIGHED_BLOCK_BITS = 6;

/** The arcs of one direction, in its own order. */
export interface WeighedSide {
  readonly first: Weights;
  readonly second: Weights;
  /** By block of nodes. */
  readonly isWeighed: Uint8Array;
  weigh(block: number): void;
}

export interface OnDemand {
  sideFor(direction: Direction): WeighedSide;
  /** Few of a node's arcs weigh less. */
  light(): number;
}

export type Direction = "forward" | "backward";

/** Called at first and then every few thousand steps, with their number; it throws to stop the search, which can still be resumed. */
export type Checkpoint = (steps: number) => void;

export const BYTES_PER_NODE = 12;

const STEPS_BETWEEN_WATCHES = 4096;

const MAX_CANDIDATES = 1024;
const candidates = { positions: new Int32Array(MAX_CANDIDATES), distances: new Float64Array(MAX_CANDIDATES) };

const reversed = new WeakMap<Weights, Weights>();

/** The weights in the order of `inArc`, which spares a backward search a jump in memory for each arc. */
function inReverseOrder(weights: Weights, inArc: Int32Array): Weights {
  const known = reversed.get(weights);
  if (known) return known;
  const copy = weights.slice();
  for (let i = 0; i < copy.length; i++) copy[i] = weights[inArc[i]];
  reversed.set(weights, copy);
  return copy;
}

/** One direction of Dijkstra's algorithm, which can be advanced a little at a time. */
export class Frontier {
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
  private readonly via: Int32Array;
  private readonly dirty: DirtyBlocks;
  private readonly first: Int32Array;
  private readonly ends: Int32Array;
  private readonly arcs?: Int32Array;
  private nextWatch = 0;
  /** Watches count from here, so that they do not depend on earlier searches. */
  private firstStep = 0;
  private blend!: BlendedWeights;
  private queue!: Queue;
  private readonly queues = new Queues();
  private side: WeighedSide | undefined = undefined;
  /** The blend's weights, and where to find the one for a position in `ends` unless it is at that position. */
  private weights!: { readonly first: Weights; readonly second: Weights; readonly positions?: Int32Array };

  constructor(
    private readonly digraph: Digraph,
    private readonly direction: Direction,
    private readonly watch: Checkpoint,
  ) {
    const isForward = direction === "forward";
    this.first = isForward ? digraph.firstOut : digraph.firstIn;
    this.ends = isForward ? digraph.head : digraph.tail;
    this.arcs = isForward ? undefined : digraph.inArc;
    this.distances = new Float64Array(digraph.nodeCount);
    this.via = new Int32Array(digraph.nodeCount);
    this.dirty = new DirtyBlocks(digraph.nodeCount);
  }

  restart(blend: BlendedWeights, { nodes, offsets }: Terminals): void {
    const side = (this.side = blend.onDemand?.sideFor(this.direction));
    if (blend.onDemand) this.queue = this.queues.forLight(blend.onDemand.light(), (this.blend = blend).isWhole);
    else if (blend !== this.blend) {
      const { first, second, multiplier, isWhole } = (this.blend = blend);
      this.queue = queueFor(
        first.length,
        this.digraph.nodeCount,
        isWhole,
        (arc) => first[arc] + (multiplier && multiplier * second[arc]),
      );
    }
    this.weights = side ? { first: side.first, second: side.second, positions: undefined } : this.weightsFor(blend);
    this.dirty.clear(this.distances, Infinity);
    this.queue.clear();
    nodes.forEach((node, i) => {
      this.distances[node] = offsets[i];
      this.via[node] = -1;
      this.dirty.flags[node >> BLOCK_BITS] = 1;
      this.queue.push(offsets[i], node);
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
    for (const last = this.steps + count; this.steps < last && this.size > 0;) this.apply(this.gather(opposite));
    this.floor = this.size > 0 ? this.queue.floor : Infinity;
  }

  /**
   * Lists the arcs that may shorten a distance, for a round of nodes. Whether one does is a coin toss to the
   * processor, so this counts them without a branch.
   */
  private gather(opposite: Float64Array | undefined): number {
    const { distances, first, ends, queue, side } = this;
    const { first: weights, second, positions } = this.weights;
    const { multiplier } = this.blend;
    const { positions: listed, distances: offered } = candidates;
    let count = 0;
    let popped = 0;
    do {
      const node = queue.pop();
      const distance = queue.key;
      popped++;
      if (distance > distances[node]) continue;
      if (opposite !== undefined && distance + opposite[node] < this.best) {
        this.best = distance + opposite[node];
        this.meeting = node;
      }
      if (side !== undefined && side.isWeighed[node >> WEIGHED_BLOCK_BITS] === 0)
        side.weigh(node >> WEIGHED_BLOCK_BITS);
      for (let i = first[node], end = first[node + 1]; i < end; i++) {
        const arc = positions === undefined ? i : positions[i];
        const further = distance + (multiplier === 0 ? weights[arc] : weights[arc] + multiplier * second[arc]);
        listed[count] = i;
        offered[count] = further;
        count += +(further < distances[ends[i]]);
        if (count === MAX_CANDIDATES) count = this.apply(count);
      }
    } while (queue.isInRound);
    this.size -= popped;
    this.steps += popped;
    return count;
  }

  /** Empties the list of candidates, and gives its new length. */
  private apply(count: number): 0 {
    const { distances, via, ends, queue } = this;
    const { flags } = this.dirty;
    const { positions: listed, distances: offered } = candidates;
    let pushed = 0;
    for (let k = 0; k < count; k++) {
      const next = ends[listed[k]];
      const further = offered[k];
      if (further >= distances[next]) continue;
      distances[next] = further;
      via[next] = listed[k];
      flags[next >> BLOCK_BITS] = 1;
      queue.push(further, next);
      pushed++;
    }
    this.size += pushed;
    return 0;
  }

  /** The digraph's arcs from a node with a final distance to the terminal that it was reached from, and that terminal. */
  trace(node: number): { arcs: number[]; terminal: number } {
    const arcs: number[] = [];
    let at = node;
    for (let i = this.via[at]; i >= 0; i = this.via[at]) {
      arcs.push(this.arcs ? this.arcs[i] : i);
      at = this.arcs ? this.digraph.head[this.arcs[i]] : tailOf(this.digraph, i);
    }
    return { arcs, terminal: at };
  }

  /** Copying the weights pays once the searches have covered the digraph, or another has made the copy. */
  private weightsFor({ first, second }: BlendedWeights): Frontier["weights"] {
    const { arcs } = this;
    if (!arcs || (this.steps < this.digraph.nodeCount && !reversed.has(first)))
      return { first, second, positions: arcs };
    return { first: inReverseOrder(first, arcs), second: inReverseOrder(second, arcs), positions: undefined };
  }
}
