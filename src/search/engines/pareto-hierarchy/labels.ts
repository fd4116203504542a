// A* on labels over the links that are left in a network.
import { Heap } from "../../../digraph/queues.js";
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import { withAmpleRoom, withRoom } from "../../../graph/arrays.js";
import { FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import { STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import type { Network } from "./network.js";
import { END, type Region } from "./region.js";

/** The integers of a label. Those that were extended at one entry form a list, which ends at 0. */
const LINK = 0;
const PARENT = 1;
const NEXT = 2;
const SIZE = 3;
const FIRST_LABELS = 1 << 16;
/** The search has made as many labels as it was to. */
export const PAUSED = -1;

/** The least from each entry to the end when the columns have these prices. That of the cost is 1. */
export interface PricedBound {
  readonly prices: readonly number[];
  readonly distances: Float64Array;
  /** What rounding may have added to them. */
  readonly blur: number;
}

export interface Bounds {
  /** For each column but the cost, by entry: what a path still needs of it. */
  readonly needs: readonly Float64Array[];
  readonly priced: readonly PricedBound[];
}

export class Labels {
  /** By column: a path's total and its need must be within this. That of the cost is for its estimate. */
  private ceilings = new Float64Array(0);
  /** A running count of the labels extended. */
  steps = 0;
  private ints = new Int32Array(SIZE * FIRST_LABELS);
  private totals = new Float64Array(4 * FIRST_LABELS);
  private count = 1;
  private columns = 1;
  /** For each entry, a row: its needs, and then its bounds. */
  private table = new Float64Array(0);
  private rowLength = 0;
  private prices = new Float64Array(0);
  private most = new Float64Array(0);
  private gaugeColumn = 0;
  private mostRead = Infinity;
  private firstSettled = new Int32Array(0);
  /** By entry: the least that any of its list has in the last column. A label with less need not be held against them. */
  private leastSettled = new Float64Array(0);
  private readonly queue = new Heap();

  constructor(
    private readonly region: Region,
    private readonly network: Network,
    private readonly watch: (bytes: number) => void,
  ) {}

  restart({ needs, priced }: Bounds, cap: number): void {
    const { count, source, terms, spent } = this.region;
    const { starts, most, gauge } = terms;
    this.columns = starts.length;
    this.most = Float64Array.from(most, (each) => Math.min(each, Number.MAX_VALUE));
    this.ceilings = Float64Array.from(most, (each, k) => (k === 0 ? cap : k === gauge?.column ? 0 : each));
    this.gaugeColumn = gauge?.column ?? 0;
    this.mostRead = gauge?.mostRead ?? Infinity;
    this.prices = Float64Array.from(priced.flatMap(({ prices }) => prices.slice(1)));
    this.rowLength = needs.length + priced.length;
    this.table = withRoom(this.table, this.rowLength * count);
    needs.forEach((values, i) => this.fill(i, values, 0));
    priced.forEach(({ distances, blur }, i) => this.fill(needs.length + i, distances, blur));
    this.firstSettled = withRoom(this.firstSettled, spent.length).fill(0, 0, count);
    this.leastSettled = withRoom(this.leastSettled, spent.length).fill(Infinity, 0, count);
    this.queue.clear();
    this.count = 1;
    this.totals.set(starts, this.columns);
    if (this.mayFinish(this.count, source)) this.keep(source, -1, 0);
  }

  /** The best label at the end; 0 if there is none. */
  next(mostLabels = Infinity): number {
    for (;;) {
      const label = this.advance(Math.min(mostLabels, STEPS_BETWEEN_CHECKS / 16));
      if (label !== PAUSED || this.count > mostLabels) return label;
      this.watch(2 * this.count * (12 + 4 * SIZE + 8 * this.columns));
    }
  }

  private advance(steps: number): number {
    const { queue, region, ceilings } = this;
    for (let left = steps; queue.size > 0 && queue.peek() <= ceilings[0]; left--) {
      if (left === 0) return PAUSED;
      const label = queue.pop();
      const link = this.ints[SIZE * label + LINK];
      const entry = link < 0 ? region.source : region.head[link];
      if (this.isBeaten(label, entry)) continue;
      if (entry === END) return label;
      this.extend(label, entry);
    }
    return 0;
  }

  /** Some labels that were extended, spread over the later half of the search. */
  samples(count: number): number[] {
    const { ints } = this;
    const at = (i: number): number => Math.floor((this.count - 1) * (1 - i / (2 * count)));
    return [...new Set(Array.from({ length: count }, (_, i) => ints[SIZE * at(i) + PARENT]))].filter(
      (each) => each > 0,
    );
  }

  linksOf(last: number): number[] {
    const { ints } = this;
    const links: number[] = [];
    for (let label = last; ints[SIZE * label + LINK] >= 0; label = ints[SIZE * label + PARENT])
      links.push(ints[SIZE * label + LINK]);
    return links.reverse();
  }

  private fill(place: number, values: Float64Array, blur: number): void {
    const { table, rowLength } = this;
    for (let entry = END; entry < this.region.count; entry++) table[rowLength * entry + place] = values[entry] - blur;
  }

  private extend(label: number, entry: number): void {
    const { head, rows, stride } = this.region;
    const { first, next } = this.network.out;
    const { columns, gaugeColumn, leastSettled } = this;
    const from = columns * label;
    this.ints[SIZE * label + NEXT] = this.firstSettled[entry];
    this.firstSettled[entry] = label;
    leastSettled[entry] = Math.min(leastSettled[entry], this.totals[from + columns - 1]);
    for (let link = first[entry]; link >= 0; link = next[link]) {
      const { totals } = this;
      const to = columns * this.count;
      const row = stride * link;
      for (let k = 0; k < columns; k++) totals[to + k] = totals[from + k] + rows[row + k];
      if (gaugeColumn > 0) {
        if (totals[from + gaugeColumn] + rows[row + gaugeColumn + READ_GAIN] > this.mostRead) continue;
        totals[to + gaugeColumn] = Math.max(totals[to + gaugeColumn], rows[row + gaugeColumn + FLOOR]);
      }
      if (this.mayFinish(this.count, head[link])) this.keep(head[link], link, label);
    }
    this.steps++;
  }

  private mayFinish(label: number, entry: number): boolean {
    const { totals, table, ceilings, columns } = this;
    const row = this.rowLength * entry - 1;
    for (let k = 1; k < columns; k++) if (totals[columns * label + k] + table[row + k] > ceilings[k]) return false;
    return true;
  }

  /** Takes the totals past the last label for a new one, unless it is hopeless. */
  private keep(entry: number, link: number, parent: number): void {
    const { totals, table, prices, most, columns, count: label } = this;
    const at = columns * label;
    const cap = this.ceilings[0];
    let estimate = totals[at];
    for (
      let place = this.rowLength * entry + columns - 1, end = this.rowLength * (entry + 1), i = 0;
      place < end;
      place++
    ) {
      let bound = (totals[at] + table[place]) * (1 - BOUND_SLACK);
      // A gauge's floor may leave it above its limit at the end, so no less than nothing is taken to be left.
      for (let k = 1; k < columns; k++) bound -= prices[i++] * Math.max(0, most[k] - totals[at + k]);
      if (bound > cap || bound === Infinity) return;
      if (bound > estimate) estimate = bound;
    }
    this.ints[SIZE * label + LINK] = link;
    this.ints[SIZE * label + PARENT] = parent;
    this.queue.push(estimate, label);
    if (SIZE * (++this.count + 1) > this.ints.length) this.ints = withAmpleRoom(this.ints, SIZE * (this.count + 1));
    if (columns * (this.count + 1) > totals.length) this.totals = withAmpleRoom(totals, columns * (this.count + 1));
  }

  private isBeaten(label: number, entry: number): boolean {
    const { totals, ints, columns } = this;
    const at = columns * label;
    if (totals[at + columns - 1] < this.leastSettled[entry]) return false;
    for (let rival = this.firstSettled[entry]; rival > 0; rival = ints[SIZE * rival + NEXT]) {
      let k = 0;
      while (k < columns && totals[columns * rival + k] <= totals[at + k]) k++;
      if (k === columns) return true;
    }
    return false;
  }
}
