import { withRoom } from "../../../graph/arrays.js";

const INITIAL_VALUES = 1 << 14;
const FIRST_CAPACITY = 2;
/** One huge query must not hold its memory for the rest of the batch. */
const KEPT_VALUES = 2 ** 23;

/**
 * For each state, the costs and resources of the labels that were extended there, side by side and newest first.
 * Less is better in each. A bag is named by the position of its first row, and ends with a row of minus infinity.
 * Position 0 is the empty bag. Before the first row there is free room, and before that a NaN.
 */
export class Bags {
  values = new Float64Array(INITIAL_VALUES);
  private used = 0;

  constructor(private readonly width: number) {
    this.clear();
  }

  get bytes(): number {
    return 16 * this.used;
  }

  clear(): void {
    if (this.values.length > KEPT_VALUES) this.values = new Float64Array(INITIAL_VALUES);
    this.values.fill(-Infinity, 0, (this.used = this.width));
  }

  /** The bag with a new first row, which the caller fills. It may replace `values`. */
  withRow(bag: number): number {
    const before = bag === 0 ? NaN : this.values[bag - 1];
    return (before === before ? bag : this.moved(bag)) - this.width;
  }

  private moved(bag: number): number {
    const { width, used } = this;
    let end = bag;
    while (this.values[end] !== -Infinity) end += width;
    const start = used + 1 + Math.max(FIRST_CAPACITY * width, end - bag);
    this.used = start + end + width - bag;
    const values = (this.values = withRoom(this.values, this.used));
    values[used] = NaN;
    for (let at = used + 1; at < start; at++) values[at] = 0;
    for (let at = bag; at < end + width; at++) values[start + at - bag] = values[at];
    return start;
  }
}
