// Hand-written over typed arrays: these are the hottest code in a search, and an object per entry would dominate it.
import { withRoom } from "../graph/arrays.js";

/** A priority queue of small integers. Keys that are pushed must not be below `floor`. */
export interface Queue {
  /** The key of the item popped last. */
  readonly key: number;
  /** At most that key and every key still queued. */
  readonly floor: number;
  /** The memory that the queued items take. */
  readonly bytes: number;
  /** Whether the next pop stays in the same bucket, so that it need not wait for what the last one pushes. */
  readonly isInRound: boolean;
  push(key: number, item: number): void;
  /** -1 when empty. */
  pop(): number;
  clear(): void;
}

/** Enough for most searches: V8 compiles in the address of an array that is never replaced. */
const INITIAL_CAPACITY = 16384;

/** A 4-ary heap: exact order, for any keys. */
export class Heap implements Queue {
  key = NaN;
  floor = NaN;
  size = 0;
  readonly isInRound = false;
  private keys: Float64Array;
  private items: Int32Array;

  constructor(capacity = INITIAL_CAPACITY) {
    this.keys = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
  }

  get bytes(): number {
    return this.size * 12;
  }

  /** The least key; the heap must not be empty. */
  peek(): number {
    return this.keys[0];
  }

  push(key: number, item: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, items } = this;
    let hole = this.size++;
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      if (keys[parent] <= key) break;
      keys[hole] = keys[parent];
      items[hole] = items[parent];
      hole = parent;
    }
    keys[hole] = key;
    items[hole] = item;
  }

  pop(): number {
    if (this.size === 0) return -1;
    const { keys, items } = this;
    const top = items[0];
    this.key = this.floor = keys[0];
    const size = --this.size;
    const key = keys[size];
    let hole = 0;
    for (let first = 1; first < size; first = 4 * hole + 1) {
      let least = first;
      if (first + 3 < size) {
        // Which child is least is a coin toss to the processor, so it is found without a branch.
        const left = first + +(keys[first + 1] < keys[first]);
        const right = first + 2 + +(keys[first + 3] < keys[first + 2]);
        least = left + (right - left) * +(keys[right] < keys[left]);
      } else {
        for (let child = first + 1; child < size; child++) if (keys[child] < keys[least]) least = child;
      }
      const leastKey = keys[least];
      if (leastKey >= key) break;
      keys[hole] = leastKey;
      items[hole] = items[least];
      hole = least;
    }
    keys[hole] = key;
    items[hole] = items[size];
    return top;
  }

  clear(): void {
    this.size = 0;
  }

  private grow(): void {
    this.keys = withRoom(this.keys, this.keys.length + 1);
    this.items = withRoom(this.items, this.items.length + 1);
  }
}

const BUCKETS = 512;
/** Past this, doubles cannot count buckets one by one. */
const MAX_BUCKET_NUMBER = 2 ** 52;

/**
 * A ring of buckets, with a heap for keys beyond it. Keys within one bucket come out in any order,
 * so a search must let an item be improved, and expand it again, after it was popped.
 */
export class BucketQueue implements Queue {
  key = NaN;
  floor = NaN;
  // They start as doubles, so that queues of whole and of fractional widths have one shape for V8.
  private readonly width: number = NaN;
  private readonly perKey: number = NaN;
  private readonly ring: Int32Array;
  private readonly mask: number;
  private readonly beyond = new Heap();
  /** Entry i is `keys[i]`, with its successor and its item at `links[2i]`. Entry 0 stands for none. */
  private keys: Float64Array;
  private links: Int32Array;
  private used = 1;
  private free = 0;
  private inRing = 0;
  private cursor = 0;
  /** Keys from here on go to the heap. */
  private horizon = -Infinity;
  /** The entries being served. They are taken from the bucket as a whole, which bounds how often items come round. */
  private round = 0;

  /** Both must be powers of two, so that dividing by the width is exact. */
  constructor(width: number, buckets = BUCKETS, capacity = INITIAL_CAPACITY) {
    this.width = width;
    this.keys = new Float64Array(capacity);
    this.links = new Int32Array(2 * capacity);
    this.ring = new Int32Array(buckets);
    this.mask = buckets - 1;
    this.perKey = 1 / width;
  }

  get bytes(): number {
    return this.used * 16 + this.beyond.bytes;
  }

  get isInRound(): boolean {
    return this.round !== 0;
  }

  push(key: number, item: number): void {
    if (!(key < this.horizon)) return this.beyond.push(key, item);
    let entry = this.free;
    if (entry === 0) entry = this.allocate();
    else this.free = this.links[2 * entry];
    const { links, ring } = this;
    const bucket = (this.cursor + (((key - this.floor) * this.perKey) | 0)) & this.mask;
    this.keys[entry] = key;
    links[2 * entry] = ring[bucket];
    links[2 * entry + 1] = item;
    ring[bucket] = entry;
    this.inRing++;
  }

  pop(): number {
    if (this.round === 0 && !this.startRound()) return this.popBeyond();
    const { links, round: entry } = this;
    this.round = links[2 * entry];
    links[2 * entry] = this.free;
    this.free = entry;
    this.inRing--;
    this.key = this.keys[entry];
    return links[2 * entry + 1];
  }

  clear(): void {
    if (this.inRing > 0) this.ring.fill(0);
    this.beyond.clear();
    this.used = 1;
    this.free = this.inRing = this.round = 0;
    this.horizon = -Infinity;
  }

  private allocate(): number {
    if (this.used === this.keys.length) {
      this.keys = withRoom(this.keys, this.keys.length + 1);
      this.links = withRoom(this.links, this.links.length + 1);
    }
    return this.used++;
  }

  private startRound(): boolean {
    if (this.inRing === 0) return false;
    const { ring } = this;
    let steps = 0;
    while (ring[(this.cursor + steps) & this.mask] === 0) steps++;
    this.cursor = (this.cursor + steps) & this.mask;
    if (steps > 0) this.moveTo(this.floor + steps * this.width);
    this.round = ring[this.cursor];
    ring[this.cursor] = 0;
    return true;
  }

  private popBeyond(): number {
    const item = this.beyond.pop();
    if (item < 0) return item;
    this.key = this.floor = this.beyond.key;
    const number = Math.floor(this.key * this.perKey);
    if (Math.abs(number) < MAX_BUCKET_NUMBER) this.moveTo(number * this.width);
    else this.horizon = -Infinity;
    return item;
  }

  /** The last bucket stays spare, for a key that rounding puts one too far. */
  private moveTo(floor: number): void {
    const { beyond } = this;
    this.floor = floor;
    this.horizon = floor + this.mask * this.width;
    while (beyond.size > 0 && beyond.peek() < this.horizon) {
      const item = beyond.pop();
      this.push(beyond.key, item);
    }
  }
}

/** For labels, which are numbered as they are made: serving them in that order needs no memory. */
export class ArrivalOrder implements Queue {
  readonly key = NaN;
  readonly floor = NaN;
  readonly bytes = 0;
  readonly isInRound = false;
  private served = 0;
  private last = 0;

  push(_key: number, label: number): void {
    this.last = label;
  }

  pop(): number {
    return this.served < this.last ? ++this.served : -1;
  }

  clear(): void {
    this.served = this.last = 0;
  }
}

const SAMPLES = 512;
const KEPT_QUEUES = 16;

/** The width of buckets for keys that seldom grow by less than `light`; 0 where a heap must serve. */
export function bucketWidth(light: number, isWhole: boolean): number {
  return isWhole && !(light >= 1) ? 1 : light > 1e-100 && light < 1e100 ? 2 ** Math.floor(Math.log2(light)) : 0;
}

/** Keeps a queue of each kind, for searches whose weights keep changing. */
export class Queues {
  private readonly byWidth = new Map<number, Queue>();

  /** An empty queue, for keys that seldom grow by less than `light`. */
  forLight(light: number, isWhole: boolean): Queue {
    return this.ofWidth(bucketWidth(light, isWhole));
  }

  ofWidth(width: number): Queue {
    let queue = this.byWidth.get(width);
    if (!queue && this.byWidth.size === KEPT_QUEUES) this.byWidth.clear();
    if (!queue) this.byWidth.set(width, (queue = width > 0 ? new BucketQueue(width) : new Heap()));
    queue.clear();
    return queue;
  }
}

/** A weight so light that few of a vertex's arcs are lighter. */
export function lightWeight(samples: Float64Array, arcsPerNode: number): number {
  return samples.sort()[Math.floor(samples.length / Math.max(2, 2 * arcsPerNode))];
}

/** The same, from a sample of all arcs. */
export function lightAmong(arcCount: number, nodeCount: number, weightOf: (arc: number) => number): number {
  const count = Math.min(SAMPLES, arcCount);
  const weights = Float64Array.from({ length: count }, (_, i) => weightOf(Math.floor((i * arcCount) / count)));
  return lightWeight(weights, arcCount / nodeCount);
}

/**
 * The queue for keys that grow by the given weights. Buckets are so narrow that few of a vertex's arcs stay within one,
 * which keeps repeated expansions rare. Where reals may be tiny, no width does that, and a heap serves.
 */
export function queueFor(
  arcCount: number,
  nodeCount: number,
  isWhole: boolean,
  weightOf: (arc: number) => number,
): Queue {
  return new Queues().forLight(lightAmong(arcCount, nodeCount, weightOf), isWhole);
}
