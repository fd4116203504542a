import { BOUND_SLACK } from "../../digraph/tolerances.js";

/**
 * A clock's rung has the durations of one time of day for its weights. At any other time, no path passes those weights
 * faster than at some pace, which is the same for all arcs. So a distance in them gives the earliest arrival.
 */
export class TimeWarp {
  private readonly start: number;
  private readonly step: number;
  /** The first holds before `start`, the last after the last cell. None is below 1. */
  private readonly paces: Float64Array;
  /** For each pace: the time from which it is counted, and how much weight can be passed from `start` until then. */
  private readonly passed: Float64Array;

  /** The table holds the time at which the first cell starts, the length of each, and then the paces. */
  constructor(table: Float64Array) {
    [this.start, this.step] = table;
    const paces = (this.paces = table.slice(2));
    this.passed = new Float64Array(paces.length);
    for (let i = 2; i < paces.length; i++) this.passed[i] = this.passed[i - 1] + this.step * paces[i - 1];
  }

  /** The earliest time at which so much weight is passed; for a negative weight, the latest from which it can be. */
  after(time: number, weight: number): number {
    if (weight === 0 || !Number.isFinite(time + weight)) return time + weight;
    const { start, step, paces, passed } = this;
    const last = paces.length - 1;
    const cell = time < start ? 0 : Math.min(last, 1 + Math.floor((time - start) / step));
    const wanted = passed[cell] + (time - this.timeOf(cell)) * paces[cell] + weight;
    let low = 0;
    for (let high = wanted < 0 ? 0 : last; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (passed[middle] <= wanted) low = middle;
      else high = middle - 1;
    }
    const result = this.timeOf(low) + (wanted - passed[low]) / paces[low];
    // Counting from `start` rounds as coarsely as that is large.
    return result - Math.sign(weight) * BOUND_SLACK * (Math.abs(start) + Math.abs(time) + Math.abs(wanted));
  }

  private timeOf(cell: number): number {
    return cell === 0 ? this.start : this.start + (cell - 1) * this.step;
  }
}
