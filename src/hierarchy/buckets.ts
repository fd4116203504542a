// Many-to-many by buckets (Knopp, Sanders, Schultes, Schulz and Wagner): each target leaves its distance at the nodes
// that it climbs to, where the climb from a source finds it.
import { Arena, arrayIn } from "../digraph/arena.js";
import type { Hierarchy } from "./hierarchy.js";
import { arcBetween } from "./unpack.js";
import { type DownwardPhase, UpwardSearch } from "./upward-search.js";

/** Roads need about 100 for each target. Graphs that need far more are swept instead. */
const ENTRIES_PER_TARGET = 400;
/** A bucket with this share of the targets gets a cell for each, since SIMD reads those several times as fast. */
const DENSE = { share: 1 / 6, leastTargets: 128 };

/** Target t climbs to `ranks[i]` at `distances[i]`, for i from `first[t]` up to `first[t + 1]`. */
interface SearchSpaces {
  readonly first: Int32Array;
  readonly ranks: Int32Array;
  readonly distances: Float64Array;
  /** If sums are carried: for each i, the i that it climbed from, or -1, and the arc down to that. */
  readonly links: Int32Array;
}

/** What `buckets.wat` exports. Arrays go by their addresses. */
interface DenseScan {
  lower(distances: number, row: number, count: number, base: number): void;
  lowerNoting(distances: number, row: number, count: number, base: number, winners: number, mark: number): void;
}

/** Undefined if the buckets would be too large. */
export function bucketsFor(hierarchy: Hierarchy, targets: Int32Array, carriesSums: boolean): DownwardPhase | undefined {
  const spaces = searchFromEach(hierarchy, targets, carriesSums);
  return spaces && new Buckets(hierarchy, spaces, carriesSums);
}

function searchFromEach(hierarchy: Hierarchy, targets: Int32Array, carriesSums: boolean): SearchSpaces | undefined {
  const upward = new UpwardSearch(hierarchy, "targets");
  const first = new Int32Array(targets.length + 1);
  const room = ENTRIES_PER_TARGET * targets.length;
  const [ranks, distances] = [new Int32Array(room), new Float64Array(room)];
  const [links, placeOf] = [2 * room, hierarchy.nodeCount].map((length) => new Int32Array(carriesSums ? length : 0));
  let count = 0;
  for (let t = 0; t < targets.length; t++) {
    upward.search({ nodes: [targets[t]], offsets: [0] });
    if ((first[t + 1] = count + upward.summits.length) > room) return undefined;
    for (const rank of upward.summits) {
      if (carriesSums) {
        const below = upward.parent[rank];
        links[2 * count] = below < 0 ? -1 : placeOf[below];
        links[2 * count + 1] = below < 0 ? -1 : arcBetween(hierarchy, rank, below);
        placeOf[rank] = count;
      }
      ranks[count] = rank;
      distances[count++] = upward.distance[rank];
    }
  }
  return { first, ranks: ranks.subarray(0, count), distances, links };
}

class Buckets implements DownwardPhase {
  /** The bucket of rank r is the entries `first[r]` up to `first[r + 1]`. A dense one has an entry for each target. */
  private readonly first: Int32Array;
  private readonly target: Int32Array;
  private readonly remaining: Float64Array;
  private readonly scan?: DenseScan;
  private readonly distances: Float64Array;
  /** If sums are carried: by target, the summit of its best path, as its place among the climb's; and that one's entry. */
  private readonly summitOf: Float64Array;
  private readonly entryOf: Int32Array;
  /** By entry, its place in the search spaces. */
  private readonly placeOf: Int32Array;
  private readonly sumsBelow = new Map<unknown, Float64Array>();
  private sumsAbove?: Float64Array;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly spaces: SearchSpaces,
    private readonly carriesSums: boolean,
  ) {
    const count = spaces.first.length - 1;
    const arena = count >= DENSE.leastTargets ? Arena.create() : undefined;
    const leastDense = arena ? DENSE.share * count : Infinity;
    const first = (this.first = bucketStarts(hierarchy.nodeCount, spaces.ranks, leastDense, count));
    const entries = first[hierarchy.nodeCount];
    this.scan = arena?.instantiate("buckets");
    this.remaining = arrayIn(arena, Float64Array, entries).fill(Infinity);
    this.distances = arrayIn(arena, Float64Array, count);
    this.summitOf = arrayIn(arena, Float64Array, count);
    this.entryOf = new Int32Array(count);
    this.target = new Int32Array(entries);
    this.placeOf = new Int32Array(carriesSums ? entries : 0);
    const next = first.slice();
    for (let t = 0; t < count; t++) this.enter(t, next);
  }

  finish({ summits, distance }: UpwardSearch, result: Float64Array): void {
    const { first, remaining, distances, summitOf, scan } = this;
    const { length, byteOffset } = distances.fill(Infinity);
    for (let i = 0; i < summits.length; i++) {
      const [start, base] = [first[summits[i]], distance[summits[i]]];
      const row = remaining.byteOffset + start * Float64Array.BYTES_PER_ELEMENT;
      if (!this.isDense(summits[i])) this.lower(start, first[summits[i] + 1], base, i);
      else if (this.carriesSums) scan!.lowerNoting(byteOffset, row, length, base, summitOf.byteOffset, i);
      else scan!.lower(byteOffset, row, length, base);
    }
    result.set(distances);
  }

  sums(climb: UpwardSearch, amountOf: (arc: number) => number, atSources: readonly number[]): Float64Array {
    const { hierarchy, first, distances, summitOf, entryOf } = this;
    const { summits, parent } = climb;
    const above = (this.sumsAbove ??= new Float64Array(hierarchy.nodeCount));
    for (const rank of summits) {
      const before = parent[rank];
      above[rank] =
        before < 0
          ? atSources[climb.placeAmongTerminals(rank)]
          : above[before] + amountOf(arcBetween(hierarchy, before, rank));
    }
    if (!this.sumsBelow.has(amountOf)) this.sumsBelow.set(amountOf, this.sumsOfEntries(amountOf));
    const below = this.sumsBelow.get(amountOf) as Float64Array;
    const sums = new Float64Array(distances.length);
    for (let t = 0; t < sums.length; t++) {
      const rank = summits[summitOf[t]];
      sums[t] = distances[t] < Infinity ? above[rank] + below[this.isDense(rank) ? first[rank] + t : entryOf[t]] : NaN;
    }
    return sums;
  }

  private isDense(rank: number): boolean {
    return this.scan !== undefined && this.first[rank + 1] - this.first[rank] === this.distances.length;
  }

  private enter(t: number, next: Int32Array): void {
    const { first, ranks, distances } = this.spaces;
    for (let i = first[t]; i < first[t + 1]; i++) {
      const entry = this.isDense(ranks[i]) ? this.first[ranks[i]] + t : next[ranks[i]]++;
      this.target[entry] = t;
      this.remaining[entry] = distances[i];
      if (this.carriesSums) this.placeOf[entry] = i;
    }
  }

  private lower(start: number, end: number, base: number, summit: number): void {
    const { target, remaining, distances, summitOf, entryOf } = this;
    for (let entry = start; entry < end; entry++) {
      const t = target[entry];
      const total = base + remaining[entry];
      if (!(total < distances[t])) continue;
      distances[t] = total;
      summitOf[t] = summit;
      entryOf[t] = entry;
    }
  }

  private sumsOfEntries(amountOf: (arc: number) => number): Float64Array {
    const { placeOf } = this;
    const { ranks, links } = this.spaces;
    const byPlace = new Float64Array(ranks.length);
    for (let i = 0; i < ranks.length; i++)
      if (links[2 * i] >= 0) byPlace[i] = amountOf(links[2 * i + 1]) + byPlace[links[2 * i]];
    const byEntry = new Float64Array(placeOf.length);
    for (let entry = 0; entry < placeOf.length; entry++) byEntry[entry] = byPlace[placeOf[entry]];
    return byEntry;
  }
}

function bucketStarts(nodeCount: number, ranks: Int32Array, leastDense: number, targetCount: number): Int32Array {
  const first = new Int32Array(nodeCount + 1);
  for (let i = 0; i < ranks.length; i++) first[ranks[i] + 1]++;
  for (let rank = 0; rank < nodeCount; rank++)
    first[rank + 1] = first[rank] + (first[rank + 1] >= leastDense ? targetCount : first[rank + 1]);
  return first;
}
