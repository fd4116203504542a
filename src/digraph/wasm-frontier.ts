// The same search as WebAssembly, which takes a quarter less time. It needs its own copy of the arcs that it meets.
import { isVirtual } from "../graph/virtual-array.js";
import { Arena } from "./arena.js";
import { type BlendedWeights, type Direction, WEIGHED_BLOCK_BITS } from "./blend.js";
import type { Digraph, Weights } from "./digraph.js";
import { type Checkpoint, Frontier } from "./frontier.js";
import { PlainFrontier } from "./plain-frontier.js";

/** A smaller digraph is searched before the module has loaded, and a copy of a larger one for each thread is too dear. */
const ARCS = { least: 2 ** 14, most: 2 ** 21 };
const BYTES_PER_ARC = 24;
/** Those of the ring of buckets and the list of candidates. */
const SCRATCH_BYTES = 4 * 512 + 16 * 1024;
const FIRST_CAPACITY = 16384;
/** An entry of a bucket, and one of the heap. */
const QUEUE_BYTES = 32;

/** What `frontier.wat` exports. Arrays go by their addresses. */
interface Loop {
  place(first: number, ends: number, distances: number, via: number, dirty: number, scratch: number): void;
  moveQueue(address: number, capacity: number): void;
  begin(width: number, first: number, hasFirst: number, second: number, hasSecond: number, multiplier: number): void;
  enqueue(distance: number, node: number): void;
  /** Gives the number of steps. */
  expand(count: number, opposite: number): number;
  size(): number;
  floor(): number;
  best(): number;
  meeting(): number;
}

/** An array by arc that is filled a block of nodes at a time. */
interface Blocks {
  readonly values: Weights;
  readonly isFilled: Uint8Array;
  fill(block: number): void;
}

/** One direction's arcs in the arena. */
class ArcCopies {
  readonly first: Int32Array;
  readonly ends: Blocks;
  private readonly weights = new Map<Weights, Blocks>();

  constructor(
    private readonly arena: Arena,
    first: Int32Array,
    ends: Int32Array,
    private readonly arcs?: Int32Array,
  ) {
    (this.first = arena.array(Int32Array, first.length)).set(first);
    this.ends = this.copyOf(ends, arena.array(Int32Array, ends.length));
  }

  weightsOf(source: Weights): Blocks {
    if (!this.weights.has(source))
      this.weights.set(source, this.copyOf(source, this.arena.array(Float64Array, source.length), this.arcs));
    return this.weights.get(source) as Blocks;
  }

  private copyOf(source: Weights, values: Weights, positions?: Int32Array): Blocks {
    const { first } = this;
    const isFilled = this.arena.array(Uint8Array, (first.length >> WEIGHED_BLOCK_BITS) + 1);
    const fill = (block: number): void => {
      if (isFilled[block] === 1) return;
      const start = first[block << WEIGHED_BLOCK_BITS];
      const end = first[Math.min((block + 1) << WEIGHED_BLOCK_BITS, first.length - 1)];
      if (positions) for (let i = start; i < end; i++) values[i] = source[positions[i]];
      else values.set(source.subarray(start, end), start);
      isFilled[block] = 1;
    };
    return { values, isFilled, fill };
  }
}

const copies = { forward: new WeakMap<Arena, ArcCopies>(), backward: new WeakMap<Arena, ArcCopies>() };

class WasmFrontier extends Frontier {
  private readonly loop: Loop;
  private readonly copies: ArcCopies;
  private needed: readonly Blocks[] = [];

  constructor(digraph: Digraph, direction: Direction, watch: Checkpoint, arena: Arena) {
    super(digraph, direction, watch);
    if (!copies[direction].has(arena))
      copies[direction].set(arena, new ArcCopies(arena, this.first, this.ends, this.arcs));
    const { first, ends } = (this.copies = copies[direction].get(arena) as ArcCopies);
    const fill = (block: number): void => {
      for (const blocks of this.needed) blocks.fill(block);
    };
    const enlarge = (capacity: number): void =>
      this.loop.moveQueue(arena.array(Uint8Array, QUEUE_BYTES * capacity).byteOffset, capacity);
    this.loop = arena.instantiate("frontier", { fill, enlarge });
    const arrays = [
      first,
      ends.values,
      this.distances,
      this.via,
      this.dirty.flags,
      arena.array(Uint8Array, SCRATCH_BYTES),
    ];
    this.loop.place(...(arrays.map(({ byteOffset }) => byteOffset) as Parameters<Loop["place"]>));
    enlarge(FIRST_CAPACITY);
  }

  protected begin(blend: BlendedWeights, width: number): void {
    const side = blend.onDemand?.sideFor(this.direction);
    const [first, second] = (["first", blend.multiplier === 0 ? "first" : "second"] as const).map((name) =>
      side ? { values: side[name], isFilled: side.isWeighed, fill: side.weigh } : this.copies.weightsOf(blend[name]),
    );
    this.needed = [this.copies.ends, first, ...(side ? [] : [second])];
    this.loop.begin(
      width,
      first.values.byteOffset,
      first.isFilled.byteOffset,
      second.values.byteOffset,
      second.isFilled.byteOffset,
      blend.multiplier,
    );
  }

  protected enqueue(distance: number, node: number): void {
    this.loop.enqueue(distance, node);
  }

  protected expand(count: number, opposite?: Float64Array): number {
    const { loop } = this;
    this.steps += loop.expand(count, opposite ? opposite.byteOffset : 0);
    this.size = loop.size();
    this.best = loop.best();
    this.meeting = loop.meeting();
    return loop.floor();
  }
}

/** The digraph with an arena, if that pays and there is the memory for it. */
export function withArena(digraph: Digraph, maxBytes: number, evenIfSmall = false): Digraph {
  const { length } = digraph.head;
  const suits =
    (evenIfSmall || length >= ARCS.least) &&
    Math.max(length, digraph.nodeCount) <= ARCS.most &&
    BYTES_PER_ARC * length <= maxBytes;
  return suits && !isVirtual(digraph.head) ? { ...digraph, arena: Arena.create() } : digraph;
}

export function createFrontier(digraph: Digraph, direction: Direction, watch: Checkpoint): Frontier {
  const { arena } = digraph;
  return arena ? new WasmFrontier(digraph, direction, watch, arena) : new PlainFrontier(digraph, direction, watch);
}
