import { firstLength, withAmpleRoom } from "../../../graph/arrays.js";

const FIRST_CAPACITY = 2;
/** One huge query must not hold its memory for the rest of the batch. */
const KEPT_VALUES = 2 ** 23;

/**
 * For each state, the costs and resources of the labels that were extended there, side by side and newest first.
 * Less is better in each. A bag is named by the position of its first row, and ends with a row of minus infinity.
 * Position 0 is the empty bag. Before the first row there is free room, and before that a NaN.
 */
export class Bags {
  values: Float64Array;
  private readonly firstLength: number;
  private used = 0;
  /** By the logarithm of their capacity: the blocks that bags have outgrown. Each list is linked through their second values. */
  private readonly spare = new Int32Array(32);

  constructor(
    private readonly width: number,
    stateCount: number,
  ) {
    this.firstLength = 2 * width * firstLength(stateCount);
    this.values = new Float64Array(this.firstLength);
    this.clear();
  }

  get bytes(): number {
    return 16 * this.used;
  }

  clear(): void {
    if (this.used > KEPT_VALUES) this.values = new Float64Array(this.firstLength);
    this.spare.fill(0);
    this.values.fill(-Infinity, 0, (this.used = this.width));
  }

  /** The bag with a new first row, which the caller fills. It may replace `values`. */
  withRow(bag: number): number {
    const before = bag === 0 ? NaN : this.values[bag - 1];
    return (before === before ? bag : this.moved(bag)) - this.width;
  }

  private moved(bag: number): number {
    const { width, spare } = this;
    let rows = 0;
    while (this.values[bag + rows * width] !== -Infinity) rows++;
    const capacity = Math.max(FIRST_CAPACITY, 2 * rows);
    const block = this.blockFor(capacity);
    const { values } = this;
    const start = block + 1 + (capacity - rows) * width;
    values[block] = NaN;
    for (let at = block + 1; at < start; at++) values[at] = 0;
    for (let at = 0; at < (rows + 1) * width; at++) values[start + at] = values[bag + at];
    if (rows === 0) return start;
    values[bag] = spare[31 - Math.clz32(rows)];
    spare[31 - Math.clz32(rows)] = bag - 1;
    return start;
  }

  private blockFor(capacity: number): number {
    const { spare, used } = this;
    const size = 31 - Math.clz32(capacity);
    const block = spare[size];
    if (block !== 0) {
      spare[size] = this.values[block + 1];
      return block;
    }
    this.used += 1 + (capacity + 1) * this.width;
    this.values = withAmpleRoom(this.values, this.used);
    return used;
  }
}
