const WORDS = 256;
/** A larger set would take too long to read for each query. A trie, which stands in for a set, cannot be read at all. */
const MOST_FILTERED = 1024;

/** A set of whole numbers behind a row of bits. Most tests fail, and then need no hashing. */
export class FilteredSet {
  private readonly bits = new Int32Array(WORDS);

  constructor(private readonly set: ReadonlySet<number>) {
    const { bits } = this;
    if (!(set instanceof Set) || set.size > MOST_FILTERED) bits.fill(-1);
    else for (const item of set) bits[(item >> 5) & (WORDS - 1)] |= 1 << item;
  }

  has(item: number): boolean {
    return (this.bits[(item >> 5) & (WORDS - 1)] & (1 << item)) !== 0 && this.set.has(item);
  }
}
