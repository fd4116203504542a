import { withRoom } from "../../graph/arrays.js";

const INITIAL_CELLS = 256;

function hashOf(a: number, b: number, c: number, d: number): number {
  const sum =
    (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35) + Math.imul(d, 0x27d4eb2f)) | 0;
  const mixed = Math.imul(sum ^ (sum >>> 15), 0x2c1b3c6d);
  return mixed ^ (mixed >>> 14);
}

/** Numbers tuples of four integers from 0, as they are met. A Map would need a string for each. */
export class InternTable {
  count = 0;
  /** Tuple i starts at `4 * i`. */
  parts = new Int32Array(2 * INITIAL_CELLS);
  /** Numbers plus one, with linear probing. Only the cells up to `mask` are in use, so clearing is cheap. */
  private cells = new Int32Array(INITIAL_CELLS);
  private mask = INITIAL_CELLS - 1;

  get bytes(): number {
    return 12 * (this.mask + 1);
  }

  clear(): void {
    this.count = 0;
    this.resize(INITIAL_CELLS);
  }

  /** A new tuple gets the number that `count` had. */
  numberOf(a: number, b: number, c: number, d: number): number {
    const { parts, cells, mask } = this;
    let cell = hashOf(a, b, c, d) & mask;
    for (; cells[cell] !== 0; cell = (cell + 1) & mask) {
      const at = 4 * (cells[cell] - 1);
      if (parts[at] === a && parts[at + 1] === b && parts[at + 2] === c && parts[at + 3] === d) return cells[cell] - 1;
    }
    const at = 4 * this.count;
    parts[at] = a;
    parts[at + 1] = b;
    parts[at + 2] = c;
    parts[at + 3] = d;
    cells[cell] = ++this.count;
    if (2 * this.count > mask) this.resize(2 * (mask + 1));
    return this.count - 1;
  }

  private resize(size: number): void {
    if (size > this.cells.length)
      [this.cells, this.parts] = [new Int32Array(size), withRoom(this.parts, this.parts.length + 1)];
    else this.cells.fill(0, 0, size);
    const { parts, cells } = this;
    const mask = (this.mask = size - 1);
    for (let i = 0; i < this.count; i++) {
      let cell = hashOf(parts[4 * i], parts[4 * i + 1], parts[4 * i + 2], parts[4 * i + 3]) & mask;
      while (cells[cell] !== 0) cell = (cell + 1) & mask;
      cells[cell] = i + 1;
    }
  }
}
