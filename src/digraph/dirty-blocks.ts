import { type Arena, arrayIn } from "./arena.js";

export const BLOCK_BITS = 10;

/** Remembers which blocks of an array a search has written, so that the next one clears only those. */
export class DirtyBlocks {
  /** Writers set `flags[i >> BLOCK_BITS] = 1`. */
  readonly flags: Uint8Array;

  constructor(length: number, arena?: Arena) {
    this.flags = arrayIn(arena, Uint8Array, (length >> BLOCK_BITS) + 1).fill(1);
  }

  clear(array: Float64Array, value: number): void {
    const { flags } = this;
    for (let end = flags.indexOf(1); end >= 0; end = flags.indexOf(1, end)) {
      const start = end;
      while (end < flags.length && flags[end] === 1) flags[end++] = 0;
      array.fill(value, start * 2 ** BLOCK_BITS, end * 2 ** BLOCK_BITS);
    }
  }
}
