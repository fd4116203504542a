// Numbers that are carried on shortcuts, so that no path has to be unpacked: up from the graph's arcs, or down to them.
import type { Hierarchy } from "./hierarchy.js";
import { arcBetween, arcNumbersIn, downArc, upArc, viaOfArc } from "./unpack.js";

/** Calls `visit` for the arcs that are kept at a rank, with their ends. Those within the core come once. */
function forEachArcAt(
  hierarchy: Hierarchy,
  rank: number,
  visit: (arc: number, from: number, to: number) => void,
): void {
  const { upFirst, upHead, downFirst, downTail } = hierarchy;
  for (let i = upFirst[rank]; i < upFirst[rank + 1]; i++) if (upHead[i] > rank) visit(upArc(i), rank, upHead[i]);
  for (let i = downFirst[rank]; i < downFirst[rank + 1]; i++)
    if (downTail[i] > rank) visit(downArc(i), downTail[i], rank);
}

/** For each arc of the hierarchy, by its number: the sum over the graph's arcs that it stands for. */
export function sumsOnShortcuts(hierarchy: Hierarchy, amounts: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(arcNumbersIn(hierarchy));
  const add = (arc: number, from: number, to: number): void => {
    const via = viaOfArc(hierarchy, arc);
    sums[arc] = via < 0 ? amounts[~via] : sums[arcBetween(hierarchy, from, via)] + sums[arcBetween(hierarchy, via, to)];
  };
  for (let rank = 0; rank < hierarchy.nodeCount; rank++) forEachArcAt(hierarchy, rank, add);
  return sums;
}

/** Moves the loads from the arcs of the hierarchy to those of the graph. */
export function unloadShortcuts(hierarchy: Hierarchy, loads: Float64Array, byGraphArc: Float64Array): void {
  const unload = (arc: number, from: number, to: number): void => {
    const load = loads[arc];
    if (load === 0) return;
    const via = viaOfArc(hierarchy, arc);
    loads[arc] = 0;
    if (via < 0) byGraphArc[~via] += load;
    else {
      loads[arcBetween(hierarchy, from, via)] += load;
      loads[arcBetween(hierarchy, via, to)] += load;
    }
  };
  for (let rank = hierarchy.nodeCount - 1; rank >= 0; rank--) forEachArcAt(hierarchy, rank, unload);
}
