import { sharedArray } from "../graph/arrays.js";
import type { Section } from "../graph/container.js";
import { isCount } from "../graph/soundness.js";

/**
 * A contraction hierarchy that keeps every path which no other beats in all criteria (Storandt; Zhang and others).
 * Each such path has an equal that climbs, may wander in the core, and descends. Unlike those of a `Hierarchy`, arcs
 * may be parallel, and those within the core are kept only at their tails, where they may be loops.
 */
export interface ParetoHierarchy {
  /** That of its criteria. */
  readonly key: string;
  readonly width: number;
  readonly coreStart: number;
  readonly rank: Int32Array;
  /** By rank. A file does not hold it. */
  readonly node: Int32Array;
  /** The arcs from rank r begin at `first[2r]`, those into it at `first[2r + 1]`, and they end at `first[2r + 2]`. */
  readonly first: Int32Array;
  readonly other: Int32Array;
  /** A row for each arc. Singles serve if they lose nothing. */
  readonly rows: Float32Array | Float64Array;
  /** Two for each arc: the arcs that a shortcut joins, or else `~arc` for an arc of the graph, and nothing. */
  readonly halves: Int32Array;
}

export const PARETO_ARRAYS = ["rank", "first", "other", "rows", "halves"] as const;

export function nodesByRank(rank: Int32Array): Int32Array {
  const node = sharedArray(Int32Array, rank.length);
  for (let each = 0; each < rank.length; each++) node[rank[each]] = each;
  return node;
}

export function isSound(hierarchy: Omit<ParetoHierarchy, "node">, nodeCount: number): boolean {
  const { key, width, coreStart, rank, first, other, rows, halves } = hierarchy;
  const holds = (array: Section, length: number): boolean => array instanceof Int32Array && array.length === length;
  return (
    typeof key === "string" &&
    [width, coreStart, nodeCount - coreStart].every(isCount) &&
    holds(rank, nodeCount) &&
    holds(first, 2 * nodeCount + 1) &&
    holds(other, first[2 * nodeCount]) &&
    holds(halves, 2 * other.length) &&
    rows?.length === width * other.length
  );
}

/** Appends the graph's arcs that an arc stands for. */
export function unpackInto({ halves }: ParetoHierarchy, whole: number, arcs: number[]): void {
  const ahead = [whole];
  while (ahead.length > 0) {
    let arc = ahead.pop() as number;
    for (; halves[2 * arc] >= 0; arc = halves[2 * arc]) ahead.push(halves[2 * arc + 1]);
    arcs.push(~halves[2 * arc]);
  }
}
