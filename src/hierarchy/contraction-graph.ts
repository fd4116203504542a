import type { Digraph, Weights } from "../digraph/digraph.js";
import { withRoom } from "../graph/arrays.js";

export const OUT = 0;
export const IN = 1;

/**
 * The digraph as contraction changes it. List `2 * node + OUT` has the arcs that leave a node, and `2 * node + IN` those
 * that enter it. A removed node keeps its own lists, which are then its arcs in the hierarchy.
 */
export class ContractionGraph {
  /** The number of arcs between nodes that are not removed. */
  liveArcs = 0;
  /** A running count of the entries read. */
  work = 0;
  /** List l has the entries `span[2l]` up to `span[2l + 1]`. */
  readonly span: Int32Array;
  other: Int32Array;
  weight: Float64Array;
  via: Int32Array;
  /** How many arcs of the digraph an entry stands for, up to a cap. */
  hops: Int32Array;
  private readonly roomEnd: Int32Array;
  private used = 0;

  /** With no weights, it starts with no arcs. */
  constructor(
    digraph: Digraph,
    weights?: Weights,
    readonly isBottleneck = false,
  ) {
    // Pages that are never written cost nothing, whereas growing holds two copies.
    const capacity = 5 * digraph.head.length + 16;
    this.span = new Int32Array(4 * digraph.nodeCount);
    this.roomEnd = new Int32Array(2 * digraph.nodeCount);
    this.other = new Int32Array(capacity);
    this.weight = new Float64Array(capacity);
    this.via = new Int32Array(capacity);
    this.hops = new Int32Array(capacity);
    if (weights) this.copy(digraph, weights);
  }

  /** The weight of one path after another. */
  joined(a: number, b: number): number {
    return this.isBottleneck ? Math.max(a, b) : a + b;
  }

  size(list: number): number {
    return this.span[2 * list + 1] - this.span[2 * list];
  }

  /** Adds a shortcut, unless an arc that is no heavier joins the same nodes. */
  connect(tail: number, head: number, weight: number, via: number, hops: number): void {
    const known = this.find(2 * tail + OUT, head);
    if (known < 0) return this.add(tail, head, weight, via, hops);
    if (this.weight[known] <= weight) return;
    this.write(known, head, weight, via, hops);
    this.write(this.find(2 * head + IN, tail), tail, weight, via, hops);
  }

  /** Adds an arc beside any that join the same nodes. */
  add(tail: number, head: number, weight: number, via: number, hops: number): void {
    this.liveArcs++;
    this.write(this.append(2 * tail + OUT), head, weight, via, hops);
    this.write(this.append(2 * head + IN), tail, weight, via, hops);
  }

  /** The list's last entry takes its place. */
  drop(list: number, entry: number): void {
    const last = --this.span[2 * list + 1];
    this.write(entry, this.other[last], this.weight[last], this.via[last], this.hops[last]);
  }

  remove(node: number): void {
    const { span, other } = this;
    for (let side = OUT; side <= IN; side++) {
      const own = 2 * node + side;
      for (let i = span[2 * own]; i < span[2 * own + 1]; i++) {
        const list = 2 * other[i] + (1 - side);
        this.drop(list, this.find(list, node));
      }
      this.liveArcs -= this.size(own);
    }
  }

  private find(list: number, node: number): number {
    const { span, other } = this;
    this.work += this.size(list);
    for (let i = span[2 * list], end = span[2 * list + 1]; i < end; i++) if (other[i] === node) return i;
    return -1;
  }

  private write(entry: number, other: number, weight: number, via: number, hops: number): void {
    this.other[entry] = other;
    this.weight[entry] = weight;
    this.via[entry] = via;
    this.hops[entry] = hops;
  }

  private append(list: number): number {
    if (this.span[2 * list + 1] === this.roomEnd[list]) this.relocate(list);
    return this.span[2 * list + 1]++;
  }

  private relocate(list: number): void {
    const size = this.size(list);
    const start = this.used;
    this.roomEnd[list] = this.used += size + (size >> 1) + 2;
    if (this.used > this.other.length) this.grow();
    const { span, other, weight, via, hops } = this;
    for (let from = span[2 * list], to = start; to < start + size; from++, to++) {
      this.write(to, other[from], weight[from], via[from], hops[from]);
    }
    span[2 * list] = start;
    span[2 * list + 1] = start + size;
  }

  private grow(): void {
    this.other = withRoom(this.other, this.used);
    this.weight = withRoom(this.weight, this.used);
    this.via = withRoom(this.via, this.used);
    this.hops = withRoom(this.hops, this.used);
  }

  /** Leaves out loops, closed arcs, and all but the lightest of parallel arcs. */
  private copy({ nodeCount, firstOut, head, firstIn, tail, inArc, graphArc }: Digraph, weights: Weights): void {
    const entryOf = new Int32Array(nodeCount).fill(-1);
    for (let list = 0; list < 2 * nodeCount; list++) {
      const node = list >> 1;
      const isOut = (list & 1) === OUT;
      const first = isOut ? firstOut : firstIn;
      const start = this.used;
      for (let i = first[node]; i < first[node + 1]; i++) {
        const other = isOut ? head[i] : tail[i];
        const arc = isOut ? i : inArc[i];
        const weight = weights[arc];
        if (other === node || weight === Infinity) continue;
        if (entryOf[other] < start) entryOf[other] = this.used++;
        else if (this.weight[entryOf[other]] <= weight) continue;
        this.write(entryOf[other], other, weight, ~(graphArc ? graphArc[arc] : arc), 1);
      }
      this.span[2 * list] = start;
      this.span[2 * list + 1] = this.roomEnd[list] = this.used;
      if (isOut) this.liveArcs += this.used - start;
    }
  }
}
