import type { Digraph, Weights } from "../../digraph/digraph.js";
import { withRoom } from "../../graph/arrays.js";
import type { RowShape } from "../../plan/derivation/criteria.js";
import { ContractionGraph, IN, OUT } from "../contraction-graph.js";
import { clearRow, isNoWorse } from "./rows.js";

/** The digraph as contraction changes it. An entry of its lists has its first column for a weight, and its arc for a via. */
export class ParetoGraph {
  readonly lists: ContractionGraph;
  /** By arc, as in the hierarchy. */
  rows: Float64Array;
  halves: Int32Array;
  arcCount = 0;
  /** The loops that can help, as a turn round a charger can, by node. The lists have none. */
  readonly loops = new Map<number, number[]>();
  /** 1 for a node that has such a loop, or where the gauge is reset, which would give its neighbours one. */
  readonly mustStay: Uint8Array;
  private readonly empty: Float64Array;

  constructor(
    digraph: Digraph,
    columns: readonly Weights[],
    readonly shape: RowShape,
  ) {
    const { nodeCount, firstOut, head, graphArc } = digraph;
    const capacity = 3 * head.length + 16;
    this.lists = new ContractionGraph(digraph);
    this.rows = new Float64Array(shape.width * capacity);
    this.halves = new Int32Array(2 * capacity);
    this.mustStay = new Uint8Array(nodeCount);
    this.empty = new Float64Array(shape.width);
    clearRow(shape, this.empty, 0);
    const row = new Float64Array(shape.width);
    for (let tail = 0; tail < nodeCount; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        for (let k = 0; k < row.length; k++) row[k] = columns[k][arc];
        if (row[0] === Infinity) continue;
        if (row[shape.sums - 1] === -Infinity) this.mustStay[head[arc]] = 1;
        this.connect(tail, head[arc], row, 0, ~(graphArc ? graphArc[arc] : arc), 0, 1);
      }
    }
  }

  /** Adds an arc unless one between the same nodes is no worse, and drops those that it beats. */
  connect(
    tail: number,
    head: number,
    rows: Float64Array,
    at: number,
    first: number,
    second: number,
    hops: number,
  ): void {
    const { lists } = this;
    const { width } = this.shape;
    if (tail === head) return this.addLoop(tail, rows, at, first, second);
    const { span, other, via } = lists;
    const list = 2 * tail + OUT;
    lists.work += lists.size(list);
    for (let i = span[2 * list + 1] - 1; i >= span[2 * list]; i--) {
      if (other[i] !== head) continue;
      if (isNoWorse(width, this.rows, width * via[i], rows, at)) return;
      if (!isNoWorse(width, rows, at, this.rows, width * via[i])) continue;
      lists.drop(2 * head + IN, via.indexOf(via[i], span[2 * (2 * head + IN)]));
      lists.drop(list, i);
      lists.liveArcs--;
    }
    lists.add(tail, head, rows[at], this.store(rows, at, first, second), hops);
  }

  private addLoop(node: number, rows: Float64Array, at: number, first: number, second: number): void {
    const { width } = this.shape;
    const known = this.loops.get(node) ?? [];
    if (isNoWorse(width, this.empty, 0, rows, at)) return;
    if (known.some((arc) => isNoWorse(width, this.rows, width * arc, rows, at))) return;
    const kept = known.filter((arc) => !isNoWorse(width, rows, at, this.rows, width * arc));
    this.loops.set(node, [...kept, this.store(rows, at, first, second)]);
    this.mustStay[node] = 1;
  }

  private store(rows: Float64Array, at: number, first: number, second: number): number {
    const { width } = this.shape;
    const arc = this.arcCount++;
    if (2 * arc === this.halves.length) {
      this.halves = withRoom(this.halves, 2 * this.arcCount);
      this.rows = withRoom(this.rows, width * this.arcCount);
    }
    for (let k = 0; k < width; k++) this.rows[width * arc + k] = rows[at + k];
    this.halves[2 * arc] = first;
    this.halves[2 * arc + 1] = second;
    return arc;
  }
}
