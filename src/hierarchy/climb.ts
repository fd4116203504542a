import type { Terminals, Weights } from "../digraph/digraph.js";
import type { Hierarchy } from "./hierarchy.js";

/** Roads need some tens. Past this, a search that stalls and stops early is the better one. */
const MAX_ENTRIES = 1024;
/** Sums of whole numbers up to this are exact in any order. */
const MAX_OFFSET = 2 ** 50;

/**
 * Climbs from one end as far as a given rank. It goes in order of rank, so it needs no heap. What it knows of a
 * rank is in an entry, numbered from 1, which keeps the search within the cache.
 */
export class Climb {
  /** By rank; 0 if it was not reached. */
  readonly entryOf: Uint16Array;
  readonly rank = new Int32Array(MAX_ENTRIES);
  readonly distance = new Float64Array(MAX_ENTRIES);
  /** The entry before each, or 0 at a terminal, and the arc from it. */
  readonly parent = new Int32Array(MAX_ENTRIES);
  readonly arc = new Int32Array(MAX_ENTRIES);
  /** 1 if a second way to the entry is as short. */
  readonly isTied = new Uint8Array(MAX_ENTRIES);
  entryEnd = 1;
  /** The entries at or above the ceiling, where the climb stops. */
  readonly exits = new Int32Array(MAX_ENTRIES);
  exitCount = 0;
  /** Ranks that wait, the lowest last. */
  private readonly pending = new Int32Array(MAX_ENTRIES);
  private pendingCount = 0;
  private readonly first: Int32Array;
  private readonly other: Int32Array;
  private readonly weight: Weights;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly ceiling: number,
    isForward: boolean,
  ) {
    this.entryOf = new Uint16Array(hierarchy.nodeCount);
    this.first = isForward ? hierarchy.upFirst : hierarchy.downFirst;
    this.other = isForward ? hierarchy.upHead : hierarchy.downTail;
    this.weight = isForward ? hierarchy.upWeight : hierarchy.downWeight;
  }

  /** False if the search is too large, or its sums may be inexact. */
  search({ nodes, offsets }: Terminals): boolean {
    const { entryOf, rank } = this;
    for (let entry = 1; entry < this.entryEnd; entry++) entryOf[rank[entry]] = 0;
    this.entryEnd = 1;
    this.exitCount = this.pendingCount = 0;
    if (nodes.length >= MAX_ENTRIES) return false;
    for (let i = 0; i < nodes.length; i++) {
      if (!Number.isInteger(offsets[i]) || offsets[i] > MAX_OFFSET) return false;
      this.add(this.hierarchy.rank[nodes[i]], offsets[i], 0, 0);
    }
    return this.climb();
  }

  private climb(): boolean {
    const { entryOf, distance, pending, first, other, weight, isTied } = this;
    while (this.pendingCount > 0) {
      const rank = pending[--this.pendingCount];
      const from = entryOf[rank];
      const base = distance[from];
      const end = first[rank + 1];
      if (this.entryEnd + end - first[rank] > MAX_ENTRIES) return false;
      for (let arc = first[rank]; arc < end; arc++) {
        const to = entryOf[other[arc]];
        const reach = base + weight[arc];
        if (to === 0) this.add(other[arc], reach, from, arc);
        else if (reach < distance[to]) this.set(to, reach, from, arc);
        else if (reach === distance[to]) isTied[to] = 1;
      }
    }
    return true;
  }

  private add(rank: number, distance: number, parent: number, arc: number): void {
    const entry = this.entryEnd++;
    this.entryOf[rank] = entry;
    this.rank[entry] = rank;
    this.set(entry, distance, parent, arc);
    if (rank >= this.ceiling) {
      this.exits[this.exitCount++] = entry;
      return;
    }
    const { pending } = this;
    let at = this.pendingCount++;
    for (; at > 0 && pending[at - 1] < rank; at--) pending[at] = pending[at - 1];
    pending[at] = rank;
  }

  private set(entry: number, distance: number, parent: number, arc: number): void {
    this.distance[entry] = distance;
    this.parent[entry] = parent;
    this.arc[entry] = arc;
    this.isTied[entry] = 0;
  }
}
