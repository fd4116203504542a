import type { Weights } from "../digraph/digraph.js";
import { sharedArray } from "../graph/arrays.js";

/**
 * A contraction hierarchy: only numbers and typed arrays, so that it can be stored and shared as it is. It never changes.
 *
 * Nodes go by their rank here. Every shortest path has an equal that climbs from its source, may wander in the core,
 * and descends to its target. An arc is kept at its lower end: among the `up` arcs if it leaves that end, among the
 * `down` arcs if it enters it. An arc within the core is kept at both ends, once in each way, so following `up` arcs
 * from a source, or `down` arcs from a target, also searches the whole core.
 *
 * Below the core, all arcs kept at a node lead to higher ranks, so a sweep from `coreStart - 1` to 0 meets each node
 * after all that it depends on. Nearby nodes have nearby ranks. No arc is a loop, closed, or parallel to another.
 */
export interface Hierarchy {
  readonly nodeCount: number;
  /** Ranks from here on were not contracted; `nodeCount` if there is no core. */
  readonly coreStart: number;
  /** The greatest weight of any arc, which gives the scale of rounding errors. */
  readonly heaviest: number;
  /** The rank of each node of the digraph. */
  readonly rank: Int32Array;

  /** The arcs from rank r are `upFirst[r]` up to `upFirst[r + 1]`. */
  readonly upFirst: Int32Array;
  readonly upHead: Int32Array;
  /** An `Int32Array` if all weights, up and down, are whole and fit. Their sums need not fit. */
  readonly upWeight: Weights;
  /** For a shortcut, the rank of the node that it skips. For an arc of the graph, `~arc`, which is negative. */
  readonly upVia: Int32Array;

  /** The arcs into rank r are `downFirst[r]` up to `downFirst[r + 1]`. */
  readonly downFirst: Int32Array;
  readonly downTail: Int32Array;
  readonly downWeight: Weights;
  readonly downVia: Int32Array;
}

/** All that is taken from an earlier hierarchy. */
export type Order = Pick<Hierarchy, "rank" | "coreStart">;

/** A hierarchy that gives only distances, as bounds do, has empty `upVia` and `downVia`. */
export function withoutPaths(hierarchy: Hierarchy): Hierarchy {
  return { ...hierarchy, upVia: sharedArray(Int32Array, 0), downVia: sharedArray(Int32Array, 0) };
}
