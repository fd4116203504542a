import type { Graph } from "../../../graph/graph.js";
import type { PredecessorTree } from "../../core/predecessors.js";

/**
 * The dynamic program of a knapsack: on a DAG whose only state is a counter, each vertex has a row of costs, one per
 * count, and an arc shifts a whole row at once. A row lives only until its last arc has been followed, and the way
 * back takes one bit per arc and count, so the work stays in the processor's cache. A node is `vertex * width + count`.
 */
export class RowStore implements PredecessorTree {
  private readonly rows: (Float64Array | undefined)[];
  private readonly spareRows: Float64Array[] = [];
  private readonly arcsLeft: Int32Array;
  /** By the arc's position among the incoming ones. NaN where the arc is not usable. */
  private readonly shifts: Float64Array;
  private readonly increments: Float64Array;
  private readonly improved: Int32Array;
  private readonly wordsPerRow: number;
  /** By vertex: the arc that the row began as a copy of, and the count at which the empty path is best. */
  private readonly copied: Int32Array;
  private readonly startCount: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly width: number,
  ) {
    const { vertexCount, arcCount } = graph.schema;
    this.rows = new Array(vertexCount).fill(undefined);
    this.arcsLeft = new Int32Array(vertexCount);
    this.copied = new Int32Array(vertexCount);
    this.startCount = new Int32Array(vertexCount);
    this.shifts = new Float64Array(arcCount);
    this.increments = new Float64Array(arcCount);
    this.wordsPerRow = (width + 31) >> 5;
    this.improved = new Int32Array(arcCount * this.wordsPerRow);
  }

  clear(): void {
    this.rows.forEach((_, vertex) => this.release(vertex));
    this.shifts.fill(NaN);
    this.startCount.fill(-1);
  }

  isReached(vertex: number): boolean {
    return this.rows[vertex] !== undefined;
  }

  useArc(incoming: number, shift: number, increment: number): void {
    this.shifts[incoming] = Math.abs(shift) < this.width ? shift : NaN;
    this.increments[incoming] = increment;
  }

  /** Computes a vertex's row from the arcs given to `useArc`. Unreached counts cost infinity. */
  gather(vertex: number): Float64Array | undefined {
    const { firstIn, firstOut, tail } = this.graph;
    const { shifts, increments } = this;
    const [first, end] = [firstIn[vertex], firstIn[vertex + 1]];
    let copied = -1;
    for (let i = first; i < end; i++) if (!Number.isNaN(shifts[i]) && increments[i] === 0) copied = i;
    this.copied[vertex] = copied;
    if (copied >= 0) this.rows[vertex] = this.shiftedCopy(copied);
    for (let i = first; i < end; i++) if (i !== copied && !Number.isNaN(shifts[i])) this.relax(i, this.rowOf(vertex));
    for (let i = first; i < end; i++) if (--this.arcsLeft[tail[i]] === 0) this.release(tail[i]);
    this.arcsLeft[vertex] = firstOut[vertex + 1] - firstOut[vertex];
    return this.rows[vertex];
  }

  /** Adds the empty path to a row that has been gathered. */
  start(vertex: number, count: number, cost: number): Float64Array {
    const row = this.rowOf(vertex);
    if (cost <= row[count]) {
      row[count] = cost;
      this.startCount[vertex] = count;
    }
    return row;
  }

  vertex(node: number): number {
    return Math.floor(node / this.width);
  }

  arc(node: number): number {
    const incoming = this.incoming(node);
    return incoming < 0 ? -1 : this.graph.inArc[incoming];
  }

  parent(node: number): number {
    const incoming = this.incoming(node);
    return this.graph.tail[incoming] * this.width + (node % this.width) - this.shifts[incoming];
  }

  /** The last arc to improve the node. */
  private incoming(node: number): number {
    const [vertex, count] = [this.vertex(node), node % this.width];
    if (this.startCount[vertex] === count) return -1;
    for (let i = this.graph.firstIn[vertex + 1] - 1; i >= this.graph.firstIn[vertex]; i--) {
      const wasRelaxed = i !== this.copied[vertex] && !Number.isNaN(this.shifts[i]);
      if (wasRelaxed && this.improved[i * this.wordsPerRow + (count >> 5)] & (1 << count)) return i;
    }
    return this.copied[vertex];
  }

  private rowOf(vertex: number): Float64Array {
    return (this.rows[vertex] ??= this.spareRow().fill(Infinity));
  }

  private spareRow(): Float64Array {
    return this.spareRows.pop() ?? new Float64Array(this.width);
  }

  private release(vertex: number): void {
    const row = this.rows[vertex];
    if (row) this.spareRows.push(row);
    this.rows[vertex] = undefined;
  }

  private shiftedCopy(incoming: number): Float64Array {
    const shift = this.shifts[incoming];
    const [first, end] = [Math.max(0, shift), Math.min(this.width, this.width + shift)];
    const row = this.spareRow().fill(Infinity, 0, first).fill(Infinity, end);
    row.set(this.rowOf(this.graph.tail[incoming]).subarray(first - shift, end - shift), first);
    return row;
  }

  private relax(incoming: number, row: Float64Array): void {
    const { wordsPerRow, width } = this;
    const improved = this.improved.subarray(incoming * wordsPerRow, (incoming + 1) * wordsPerRow).fill(0);
    const shift = this.shifts[incoming] | 0;
    const from = this.rowOf(this.graph.tail[incoming]);
    relaxRow(from, row, shift, Math.min(width, width + shift), this.increments[incoming], improved);
  }
}

/** A function of its own, so that the compiler reaches it early and optimizes little else. */
function relaxRow(
  from: Float64Array,
  row: Float64Array,
  shift: number,
  end: number,
  increment: number,
  improved: Int32Array,
): void {
  for (let count = Math.max(0, shift); count < end; count++) {
    const cost = from[count - shift] + increment;
    if (cost < row[count]) {
      row[count] = cost;
      improved[count >> 5] |= 1 << count;
    }
  }
}
