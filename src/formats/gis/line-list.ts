// Lines in typed arrays, since a layer may have tens of millions of points.
import { withRoom } from "../../graph/arrays.js";
import type { Point } from "../../graph/graph.js";

/** Distinct positions, numbered from 0 as they appear. */
export class Positions {
  count = 0;
  private coordinates = new Float64Array(16);
  /** Open addressing; a slot holds a position's number plus 1, or 0. A Map holds only 2^24 keys. */
  private slots = new Int32Array(16);
  private readonly key = new Float64Array(2);
  private readonly keyWords = new Int32Array(this.key.buffer);

  pointOf(position: number): Point {
    return [this.coordinates[2 * position], this.coordinates[2 * position + 1]];
  }

  intern([x, y]: Point): number {
    const slot = this.slotOf(x, y);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.coordinates = withRoom(this.coordinates, 2 * this.count + 2);
    this.coordinates[2 * this.count] = x;
    this.coordinates[2 * this.count + 1] = y;
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let i = 0; i < this.count; i++) this.slots[this.slotOf(...this.pointOf(i))] = i + 1;
    }
    return this.count - 1;
  }

  private slotOf(x: number, y: number): number {
    const { key, keyWords, slots, coordinates } = this;
    key[0] = x;
    key[1] = y;
    let hash = 0;
    for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ keyWords[i], 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 2 * (slots[slot] - 1);
      if (at < 0 || (coordinates[at] === x && coordinates[at + 1] === y)) return slot;
    }
  }
}

/** Lines as runs of positions, each with the row of its feature. */
export class LineList {
  count = 0;
  private first = new Int32Array(8);
  private runs = new Int32Array(8);
  private rows = new Int32Array(8);

  constructor(readonly positions = new Positions()) {}

  /** Leaves out a position that repeats the one before it, unless the line has no other. */
  add(run: Iterable<number>, row: number): void {
    const start = this.first[this.count];
    let end = start;
    for (const position of run) {
      this.runs = withRoom(this.runs, end + 2);
      if (end === start || this.runs[end - 1] !== position) this.runs[end++] = position;
    }
    if (end === start + 1) this.runs[end++] = this.runs[start];
    this.rows = withRoom(this.rows, this.count + 1);
    this.first = withRoom(this.first, this.count + 2);
    this.rows[this.count] = row;
    this.first[++this.count] = end;
  }

  runOf(line: number): Int32Array {
    return this.runs.subarray(this.first[line], this.first[line + 1]);
  }

  endsOf(line: number): [number, number] {
    return [this.runs[this.first[line]], this.runs[this.first[line + 1] - 1]];
  }

  pointsOf(line: number): Point[] {
    return Array.from(this.runOf(line), (position) => this.positions.pointOf(position));
  }

  rowOf(line: number): number {
    return this.rows[line];
  }

  /** For each position, how many lines end there and how many pass through. */
  visits(): { ending: Int32Array; passing: Int32Array } {
    const [ending, passing] = [new Int32Array(this.positions.count), new Int32Array(this.positions.count)];
    for (let line = 0; line < this.count; line++) {
      for (const end of this.endsOf(line)) ending[end]++;
      for (let at = this.first[line] + 1; at < this.first[line + 1] - 1; at++) passing[this.runs[at]]++;
    }
    return { ending, passing };
  }

  /** The same lines, cut wherever they pass such a position. */
  cutAt(isJunction: (position: number) => boolean): LineList {
    const parts = new LineList(this.positions);
    for (let line = 0; line < this.count; line++) {
      const run = this.runOf(line);
      for (let start = 0, at = 1; at < run.length; at++) {
        if (at < run.length - 1 && !isJunction(run[at])) continue;
        parts.add(run.subarray(start, at + 1), this.rows[line]);
        start = at;
      }
    }
    return parts;
  }
}
