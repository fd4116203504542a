import { withRoom } from "../../graph/arrays.js";

const INITIAL_CELLS = 256;

function mixed(hash: number, part: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ part, 0x85ebca6b);
}

/** Brings the high bits down, where a mask finds them: those of a small double are all that differ. */
function finished(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return spread ^ (spread >>> 14);
}

function hashOf(parts: Int32Array, start: number, width: number): number {
  let hash = 0;
  for (let i = 0; i < width; i++) hash = mixed(hash, parts[start + i]);
  return finished(hash);
}

/** Numbers tuples of `width` integers from 0, as they are met. A Map would need a string for each. */
export class InternTable {
  count = 0;
  /** Tuple i starts at `width * i`. The array is replaced as it grows. */
  parts: Int32Array;
  /** Numbers plus one, with linear probing. Only the cells up to `mask` are in use, so clearing is cheap. */
  private cells = new Int32Array(INITIAL_CELLS);
  private mask = INITIAL_CELLS - 1;

  constructor(private readonly width = 4) {
    this.parts = new Int32Array((width * INITIAL_CELLS) / 2);
  }

  get bytes(): number {
    return (4 + 2 * this.width) * (this.mask + 1);
  }

  clear(): void {
    this.count = 0;
    this.resize(INITIAL_CELLS);
  }

  /** A new tuple gets the number that `count` had. */
  numberOfTuple(tuple: Int32Array): number {
    const { parts, cells, mask, width } = this;
    let cell = hashOf(tuple, 0, width) & mask;
    for (; cells[cell] !== 0; cell = (cell + 1) & mask) {
      const at = width * (cells[cell] - 1);
      let i = 0;
      while (i < width && parts[at + i] === tuple[i]) i++;
      if (i === width) return cells[cell] - 1;
    }
    for (let i = 0; i < width; i++) parts[width * this.count + i] = tuple[i];
    return this.occupy(cell);
  }

  /** The same for a width of four, unrolled for the parser's inner loop. */
  numberOf(a: number, b: number, c: number, d: number): number {
    const { parts, cells, mask } = this;
    let cell = finished(mixed(mixed(mixed(mixed(0, a), b), c), d)) & mask;
    for (; cells[cell] !== 0; cell = (cell + 1) & mask) {
      const at = 4 * (cells[cell] - 1);
      if (parts[at] === a && parts[at + 1] === b && parts[at + 2] === c && parts[at + 3] === d) return cells[cell] - 1;
    }
    const at = 4 * this.count;
    parts[at] = a;
    parts[at + 1] = b;
    parts[at + 2] = c;
    parts[at + 3] = d;
    return this.occupy(cell);
  }

  private occupy(cell: number): number {
    this.cells[cell] = ++this.count;
    if (2 * this.count > this.mask) this.resize(2 * (this.mask + 1));
    return this.count - 1;
  }

  private resize(size: number): void {
    const { width } = this;
    if (size > this.cells.length)
      [this.cells, this.parts] = [new Int32Array(size), withRoom(this.parts, (width * size) / 2)];
    else this.cells.fill(0, 0, size);
    const { parts, cells } = this;
    const mask = (this.mask = size - 1);
    for (let i = 0; i < this.count; i++) {
      let cell = hashOf(parts, width * i, width) & mask;
      while (cells[cell] !== 0) cell = (cell + 1) & mask;
      cells[cell] = i + 1;
    }
  }
}
