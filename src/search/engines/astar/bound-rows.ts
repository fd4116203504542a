import { withRoom } from "../../../graph/arrays.js";
import type { Bound } from "./bound.js";

const INITIAL_VALUES = 1 << 14;

/** Keeps the values of several bounds side by side for each node, since many labels ask for all of them at one node. */
export class BoundRows {
  values = new Float64Array(INITIAL_VALUES);
  private bounds: readonly Bound[] = [];
  /** Where each node's row starts; 0 if it has none. The node itself is stored just before its row. */
  private readonly starts: Int32Array;
  private used = 0;

  constructor(nodeCount: number) {
    this.starts = new Int32Array(nodeCount);
  }

  reset(bounds: readonly Bound[]): void {
    for (let at = 0; at < this.used; at += this.bounds.length + 1) this.starts[this.values[at]] = 0;
    this.bounds = bounds;
    this.used = 0;
  }

  /** The position in `values` of the bounds at a node. A row for a path with stops still due holds only until the next call. */
  rowAt(node: number, pending: number): number {
    const known = pending === 0 ? this.starts[node] : 0;
    return known === 0 ? this.fill(node, pending) : known;
  }

  private fill(node: number, pending: number): number {
    const { bounds } = this;
    const start = this.used + 1;
    if (start + bounds.length > this.values.length) this.values = withRoom(this.values, this.values.length + 1);
    for (let i = 0; i < bounds.length; i++) this.values[start + i] = bounds[i].at(node, pending, Infinity);
    if (pending !== 0) return start;
    this.values[start - 1] = node;
    this.used = start + bounds.length;
    return (this.starts[node] = start);
  }
}
