import { firstLength, withAmpleRoom } from "../../../graph/arrays.js";
import type { PredecessorTree } from "../../core/predecessors.js";
import type { Bags } from "./bags.js";

/** The integers that every label starts with. The words of its state follow. */
export const LabelField = {
  VERTEX: 0,
  ARC: 1,
  PARENT: 2,
  /** The next label of the same position and state; 0 if none; `RETIRED` once a better label has replaced this one. */
  NEXT: 3,
  /** The slot of its position and state in a dense table, or their hash. */
  KEY: 4,
  WORDS: 5,
} as const;

export const RETIRED = -1;

const INITIAL_CELLS = 1024;
/** One huge query must not hold its memory for the rest of the batch. */
const KEPT_BYTES = 2 ** 27;
const MAX_INTS = 2 ** 31 - 1;

/** Partial paths as records that never change, numbered from 1, and a table from each state to its newest one. */
export class LabelStore implements PredecessorTree {
  ints: Int32Array;
  /** The cost, then the values that are not packed. */
  reals: Float64Array;
  table: Int32Array;
  count = 1;
  private keys = 0;
  private readonly firstCapacity: number;
  private capacity: number;
  /** The released labels form a list. */
  private free = 0;

  /** Without `slots`, the table is hashed, with linear probing. */
  constructor(
    private readonly intsPerLabel: number,
    private readonly realsPerLabel: number,
    private readonly slots?: number,
    /** With these, the table holds each state's bag instead. */
    readonly bags?: Bags,
  ) {
    this.capacity = this.firstCapacity = firstLength(slots ?? INITIAL_CELLS);
    this.ints = new Int32Array(this.firstCapacity * intsPerLabel);
    this.reals = new Float64Array(this.firstCapacity * realsPerLabel);
    this.table = new Int32Array(slots ?? INITIAL_CELLS);
  }

  /** Counts what is in use, doubled as the arrays may be, so that a limit does not depend on earlier queries. */
  get bytes(): number {
    if (4 * this.count * this.intsPerLabel > MAX_INTS) return Infinity;
    return 2 * this.count * (4 * this.intsPerLabel + 8 * this.realsPerLabel) + 16 * this.keys + (this.bags?.bytes ?? 0);
  }

  /** The number for a new label. It may replace `ints` and `reals`. */
  add(): number {
    const { free } = this;
    if (free !== 0) {
      this.free = this.field(free, LabelField.NEXT);
      return free;
    }
    if (this.count >= this.capacity) {
      this.ints = withAmpleRoom(this.ints, (this.count + 1) * this.intsPerLabel);
      this.reals = withAmpleRoom(this.reals, (this.count + 1) * this.realsPerLabel);
      this.capacity = Math.floor(
        Math.min(this.ints.length / this.intsPerLabel, this.reals.length / this.realsPerLabel),
      );
    }
    return this.count++;
  }

  /** Takes back a label to which nothing refers. */
  release(label: number): void {
    this.ints[label * this.intsPerLabel + LabelField.NEXT] = this.free;
    this.free = label;
  }

  /** Notes that an empty cell of the hashed table was filled. It may replace `table`. */
  addKey(): void {
    if (2 * ++this.keys <= this.table.length) return;
    const { ints, intsPerLabel, table } = this;
    const larger = new Int32Array(2 * table.length);
    const mask = larger.length - 1;
    for (let i = 0; i < table.length; i++) {
      if (table[i] === 0) continue;
      let cell = ints[table[i] * intsPerLabel + LabelField.KEY] & mask;
      while (larger[cell] !== 0) cell = (cell + 1) & mask;
      larger[cell] = table[i];
    }
    this.table = larger;
  }

  clear(): void {
    if (this.slots !== undefined)
      for (let label = 1; label < this.count; label++) this.table[this.field(label, LabelField.KEY)] = 0;
    else if (this.table.length > 16 * Math.max(this.keys, INITIAL_CELLS)) this.table = new Int32Array(INITIAL_CELLS);
    else this.table.fill(0);
    this.bags?.clear();
    const used = this.count * (4 * this.intsPerLabel + 8 * this.realsPerLabel);
    this.count = 1;
    this.keys = this.free = 0;
    if (used <= KEPT_BYTES) return;
    this.capacity = this.firstCapacity;
    this.ints = this.ints.slice(0, this.firstCapacity * this.intsPerLabel);
    this.reals = this.reals.slice(0, this.firstCapacity * this.realsPerLabel);
  }

  vertex(label: number): number {
    return this.field(label, LabelField.VERTEX);
  }

  arc(label: number): number {
    return this.field(label, LabelField.ARC);
  }

  parent(label: number): number {
    return this.field(label, LabelField.PARENT);
  }

  private field(label: number, offset: number): number {
    return this.ints[label * this.intsPerLabel + offset];
  }
}
