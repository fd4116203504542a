import { firstLength, withRoom } from "../../../../graph/arrays.js";
import type { LowerBound } from "./bound.js";
import { StageTable } from "./stage-table.js";

const USUAL_BOUNDS = 4;

/** Keeps the values of several bounds side by side for each node, since many labels ask for all of them at one node. */
export class BoundRows {
  values: Float64Array;
  private bounds: readonly LowerBound[] = [];
  /** Where each row starts. */
  private readonly starts: StageTable;
  private used = 1;

  constructor(nodeCount: number) {
    this.values = new Float64Array(USUAL_BOUNDS * firstLength(nodeCount));
    this.starts = new StageTable(nodeCount);
  }

  reset(bounds: readonly LowerBound[]): void {
    this.starts.clear();
    this.bounds = bounds;
    this.used = 1;
  }

  /** The position in `values` of the bounds at a node. */
  rowAt(node: number, pending: number): number {
    return this.starts.get(node, pending) || this.fill(node, pending);
  }

  private fill(node: number, pending: number): number {
    const { bounds, used: start } = this;
    const values = (this.values = withRoom(this.values, start + bounds.length));
    for (let i = 0; i < bounds.length; i++) values[start + i] = bounds[i].at(node, pending, Infinity);
    this.used += bounds.length;
    this.starts.set(node, pending, start);
    return start;
  }
}
