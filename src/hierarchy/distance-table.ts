// The distances between all the highest ranks, which are the transit nodes of Arz, Luxen and Sanders.
import type { Hierarchy } from "./hierarchy.js";

export const UNREACHABLE = 2 ** 31 - 1;

export interface DistanceTable {
  /** The lowest rank in the table. Rank r has row and column `r - base`. */
  readonly base: number;
  readonly size: number;
  /** Row by row. */
  readonly cells: Int32Array;
}

/** For a hierarchy with whole weights and no core. Undefined if a distance may not fit in a cell. */
export function distanceTable(hierarchy: Hierarchy, size: number): DistanceTable | undefined {
  const base = hierarchy.nodeCount - size;
  const table = { base, size, cells: new Int32Array(size * size).fill(UNREACHABLE) };
  for (let from = size - 1; from >= 0; from--) {
    const row = table.cells.subarray(from * size, (from + 1) * size);
    row[from] = 0;
    fillHigher(hierarchy, table, from, row);
    fillLower(hierarchy, base, from, row);
    // Each cell is an earlier one plus an arc, so the first to overflow would come from one as large as this.
    if (greatest(row) + hierarchy.heaviest >= UNREACHABLE) return undefined;
  }
  return table;
}

/** A path to a higher rank begins with an arc up, to a rank whose row is complete. */
function fillHigher(hierarchy: Hierarchy, { base, size, cells }: DistanceTable, from: number, row: Int32Array): void {
  const { upFirst, upHead, upWeight } = hierarchy;
  for (let arc = upFirst[base + from], end = upFirst[base + from + 1]; arc < end; arc++) {
    const weight = upWeight[arc];
    const start = (upHead[arc] - base) * size;
    for (let to = from + 1; to < size; to++) {
      const gain = (cells[start + to] - row[to]) | 0;
      // The minimum without a branch, which would be hard to predict. A gain of 0 or more must not overflow.
      const change = ((gain & (gain >> 31)) + weight) | 0;
      row[to] += change & (change >> 31);
    }
  }
}

/** A path to a lower rank ends with an arc down. */
function fillLower({ downFirst, downTail, downWeight }: Hierarchy, base: number, from: number, row: Int32Array): void {
  for (let to = from - 1; to >= 0; to--) {
    let least = UNREACHABLE;
    for (let arc = downFirst[base + to], end = downFirst[base + to + 1]; arc < end; arc++) {
      const gain = (row[downTail[arc] - base] - least) | 0;
      const change = ((gain & (gain >> 31)) + downWeight[arc]) | 0;
      least = (least + (change & (change >> 31))) | 0;
    }
    row[to] = least;
  }
}

function greatest(row: Int32Array): number {
  let most = 0;
  for (let i = 0; i < row.length; i++) if (row[i] > most && row[i] !== UNREACHABLE) most = row[i];
  return most;
}
