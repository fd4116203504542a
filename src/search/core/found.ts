import type { Program } from "../../spec/core/core.js";
import type { PathTree, Query } from "./answers.js";
import type { ParetoFront } from "./front.js";
import { pathTo, type PredecessorTree } from "./predecessors.js";
import type { SearchContext } from "./context.js";

/** An optimal path that a search has found. Its arcs can be had until the next search. */
export interface Found {
  readonly cost: number;
  readonly end: number;
  /** Set if it is known without following the path. */
  readonly start?: number;
  /** May throw `PathTooLong`. */
  path(): { start: number; arcs: number[] };
}

/** Thrown for a path that has a cost but cannot be written out. */
export class PathTooLong extends Error {}

/** The best paths to many targets, valid until the next search. */
export interface FoundMany {
  /** By target; NaN where there is no path. The caller may change it. */
  readonly costs: Float64Array;
  found(i: number): Found | undefined;
  /** The paths to the targets whose cost is still a number. Without it, a tree is made path by path. */
  tree?(): PathTree;
}

/** How many of the best paths may be asked for, and whether they must not visit a vertex twice. */
export interface Wanted {
  readonly most: number;
  readonly isSimple?: boolean;
}

/** An engine for one derivation. `start` and `end` are the ends that the query and the spec pin; either may be `FREE`. Faults are thrown. */
export interface Finder {
  find(query: Query, start: number, end: number): Found | undefined;
  /** Undefined if the targets are better asked for one by one. */
  findMany?(query: Query, start: number, targets: Int32Array): FoundMany | undefined;
  /** Paths that include the whole Pareto front; undefined if this engine cannot find it in one go. */
  findFront?(query: Query, start: number, end: number): Outcome[] | undefined;
  /** Distinct, lasting paths, best first; undefined if this engine cannot list them. Nothing else may search meanwhile. */
  findRanked?(query: Query, start: number, end: number, wanted: Wanted): Iterable<Found> | undefined;
}

/** A path with the values of all the goal's objectives, as they are minimized. */
export interface Outcome {
  readonly costs: readonly number[];
  readonly found: Found;
}

/** The search for a whole program. Queries must have a value for each of its parameters. */
export interface Search {
  find(query: Query): Found | undefined;
  findMany(query: Query, targets: Int32Array): FoundMany | undefined;
  findRanked(query: Query, wanted: Wanted): Iterable<Found> | undefined;
}

/** Gives the search for another program over the same graph. */
export type SearchFor = (program: Program, context?: SearchContext) => Search;

/** The same path, kept beyond the next search. */
export function lasting(found: Found): Found {
  try {
    const path = found.path();
    return { ...found, start: path.start, path: () => path };
  } catch (error) {
    if (!(error instanceof PathTooLong)) throw error;
    const path = (): never => {
      throw error;
    };
    return { ...found, path };
  }
}

/** Changes each path as it is asked for. */
export function* mapFound<Result>(paths: Iterable<Found>, change: (found: Found) => Result): Generator<Result> {
  for (const found of paths) yield change(found);
}

export function foundAt(trail: PredecessorTree, node: number, cost: number, start: number): Found | undefined {
  return node < 0
    ? undefined
    : { cost, end: trail.vertex(node), start: start < 0 ? undefined : start, path: () => pathTo(trail, node) };
}

export function outcomesOf({ points }: ParetoFront, trail: PredecessorTree, start: number): Outcome[] {
  return points.map(({ costs, label }) => ({ costs, found: foundAt(trail, label, costs[0], start) as Found }));
}
