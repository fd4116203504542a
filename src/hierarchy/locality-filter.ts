import type { Climb } from "./climb.js";
import type { Hierarchy } from "./hierarchy.js";

const WORDS = 8;

/**
 * Tells whether two climbs could meet below a distance table. From where they meet, both could go on to a summit: a rank
 * with no higher neighbour below the table. So each rank has a Bloom filter of the summits above it.
 */
export class LocalityFilter {
  private readonly bits: Int32Array;

  /** Climbs stop at `base`, and the table starts at `tableBase`. */
  constructor(
    { nodeCount, upFirst, upHead, downFirst, downTail }: Hierarchy,
    private readonly base: number,
    tableBase: number,
  ) {
    const bits = (this.bits = new Int32Array(WORDS * (nodeCount - base)));
    const inherit = (rank: number, first: Int32Array, other: Int32Array): number => {
      let count = 0;
      for (let arc = first[rank]; arc < first[rank + 1]; arc++) {
        if (other[arc] >= tableBase) continue;
        for (let i = 0; i < WORDS; i++) bits[WORDS * (rank - base) + i] |= bits[WORDS * (other[arc] - base) + i];
        count++;
      }
      return count;
    };
    for (let rank = tableBase - 1, summits = 0; rank >= base; rank--) {
      if (inherit(rank, upFirst, upHead) + inherit(rank, downFirst, downTail) > 0) continue;
      const bit = summits++ % (32 * WORDS);
      bits[WORDS * (rank - base) + (bit >> 5)] = 1 << (bit & 31);
    }
  }

  mayMeet(forward: Climb, backward: Climb): boolean {
    for (let entry = 1; entry < forward.entryEnd; entry++)
      if (forward.rank[entry] < this.base && backward.entryOf[forward.rank[entry]] > 0) return true;
    for (let word = 0; word < WORDS; word++) {
      const ahead = this.wordOf(forward, word);
      if (ahead !== 0 && (ahead & this.wordOf(backward, word)) !== 0) return true;
    }
    return false;
  }

  private wordOf({ exits, exitCount, rank }: Climb, word: number): number {
    let all = 0;
    for (let i = 0; i < exitCount; i++) all |= this.bits[WORDS * (rank[exits[i]] - this.base) + word];
    return all;
  }
}
