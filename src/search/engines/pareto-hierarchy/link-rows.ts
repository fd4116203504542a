// Turns the rows of arcs into those of a search's links. It copies a query's terms, whose shapes would upset V8.
import { FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import type { Terms } from "./terms.js";

type Rows = Float32Array | Float64Array;

export class LinkRows {
  stride = 1;
  /** By node; empty if no column is shifted. */
  heights: Float64Array = new Float64Array(0);
  private prices: Float64Array = new Float64Array(0);
  private filters: Float64Array = new Float64Array(0);
  private sources: Int32Array = new Int32Array(0);
  private shiftedColumn = 0;
  private isGauge = false;

  constructor(private readonly width: number) {}

  restart({ prices, filters, sources, shift }: Terms): void {
    Object.assign(this, { prices, filters, sources });
    this.stride = 1 + sources.length;
    this.heights = shift?.heights ?? new Float64Array(0);
    this.shiftedColumn = shift?.column ?? 0;
    this.isGauge = shift?.isGauge ?? false;
  }

  /** Writes the link's row; false if the query may not take the arc. The heights are those of its ends. */
  write(rows: Float64Array, link: number, given: Rows, arc: number, from: number, to: number): boolean {
    const { prices, filters, sources, width } = this;
    const at = width * arc;
    const row = this.stride * link;
    for (let k = 0; k < filters.length; k++) if (given[at + width - filters.length + k] > filters[k]) return false;
    let cost = 0;
    for (let k = 0; k < prices.length; k++) cost += prices[k] * given[at + k];
    rows[row] = cost;
    for (let k = 0; k < sources.length; k++) rows[row + 1 + k] = given[at + sources[k]];
    const shifted = row + this.shiftedColumn;
    rows[shifted] += from - to;
    if (this.isGauge) {
      rows[shifted + FLOOR] -= to;
      rows[shifted + READ_GAIN] += from;
    }
    return true;
  }
}
