// The access nodes of a rank are the ranks where its shortest paths may first enter a distance table.
import { type DistanceTable, UNREACHABLE } from "./distance-table.js";
import type { Hierarchy } from "./hierarchy.js";

/** In place of the way to an access node, if two are as short. */
export const TIED = -1;
/** Roads need about 10 for each rank. */
const MAX_ENTRIES = 1 << 21;

/** Rank r has the entries `first[r - base]` up to `first[r - base + 1]`. */
export interface AccessLists {
  readonly base: number;
  readonly first: Int32Array;
  /** The access node's place in the table. */
  readonly column: Int32Array;
  readonly distance: Int32Array;
  /** The first arc on the way there. */
  readonly arc: Int32Array;
}

/** Merges lists of access nodes. */
export class AccessSet {
  count = 0;
  readonly column: Int32Array;
  readonly distance: Float64Array;
  /** Names the list that gave the distance. */
  readonly origin: Int32Array;
  /** By column; past all slots if it has none. */
  private readonly slotOf: Int32Array;

  constructor(size: number) {
    this.column = new Int32Array(size);
    this.distance = new Float64Array(size);
    this.origin = new Int32Array(size);
    this.slotOf = new Int32Array(size).fill(size);
  }

  clear(): void {
    for (let slot = 0; slot < this.count; slot++) this.slotOf[this.column[slot]] = this.slotOf.length;
    this.count = 0;
  }

  addList(lists: AccessLists, rank: number, offset: number, name: number): void {
    const { column, distance, origin, slotOf } = this;
    let { count } = this;
    for (let i = lists.first[rank - lists.base], end = lists.first[rank - lists.base + 1]; i < end; i++) {
      const reach = offset + lists.distance[i];
      let slot = slotOf[lists.column[i]];
      if (slot >= count) slotOf[(column[count] = lists.column[i])] = slot = count++;
      else if (reach >= distance[slot]) {
        if (reach === distance[slot]) origin[slot] = TIED;
        continue;
      }
      distance[slot] = reach;
      origin[slot] = name;
    }
    this.count = count;
  }

  /** Whether the access node is nearer by way of another. One that is only as near is kept, so that ties show. */
  isDominated(slot: number, { size, cells }: DistanceTable, isForward: boolean): boolean {
    const { column, distance, count } = this;
    const start = isForward ? column[slot] : column[slot] * size;
    const stride = isForward ? size : 1;
    const own = Math.min(distance[slot], UNREACHABLE);
    for (let i = 0; i < count; i++) if (distance[i] + cells[start + column[i] * stride] < own) return true;
    return false;
  }
}

/** For the ranks from `base` on. Undefined if the lists are too long, or a distance does not fit. */
export function accessLists(
  hierarchy: Hierarchy,
  table: DistanceTable,
  base: number,
  isForward: boolean,
): AccessLists | undefined {
  const { nodeCount } = hierarchy;
  const [first, other, weight] = isForward
    ? [hierarchy.upFirst, hierarchy.upHead, hierarchy.upWeight]
    : [hierarchy.downFirst, hierarchy.downTail, hierarchy.downWeight];
  // Higher ranks are needed first, so the arrays fill from their ends. Pages that are never written cost nothing.
  let next = Math.min(MAX_ENTRIES, (nodeCount - base) * table.size);
  const [column, distance, arc] = [0, 1, 2].map(() => new Int32Array(next));
  const lists = { base, first: new Int32Array(nodeCount - base + 1).fill(next), column, distance, arc };
  const set = new AccessSet(table.size);
  for (let rank = nodeCount - 1; rank >= base; lists.first[rank-- - base] = next) {
    if (rank >= table.base) {
      column[--next] = rank - table.base;
      continue;
    }
    set.clear();
    for (let i = first[rank]; i < first[rank + 1]; i++) set.addList(lists, other[i], weight[i], i);
    for (let slot = 0; slot < set.count; slot++) {
      if (set.isDominated(slot, table, isForward)) continue;
      if (next === 0 || set.distance[slot] >= UNREACHABLE) return undefined;
      column[--next] = set.column[slot];
      distance[next] = set.distance[slot];
      arc[next] = set.origin[slot];
    }
  }
  return lists;
}
