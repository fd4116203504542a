import { widened } from "../../digraph/tolerances.js";
import type { PathTree } from "../../digraph/trees.js";
import type { Graph } from "../../graph/graph.js";
import { type Carrier, treeCarrier } from "./carrier.js";
import { compareCosts, type Costs, type ParetoFront } from "./front.js";
import { pathTo, type PredecessorTree } from "./predecessors.js";

/** An optimal path that a search has found. Its arcs can be had until the next search. */
export interface Found {
  readonly cost: number;
  /** The values of the goal's later objectives. Like the cost, they are as they are minimized. */
  readonly later?: readonly number[];
  readonly end: number;
  /** Set if it is known without following the path. */
  readonly start?: number;
  /** May throw `PathTooLong`. */
  path(): Walk;
}

export interface Walk {
  readonly start: number;
  readonly arcs: number[];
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
  /** Set if the search has found no paths, but can carry numbers along them. */
  readonly carrier?: Carrier;
}

/** Undefined if the paths can only be had one by one. */
export function carrierOf({ carrier, tree }: FoundMany, { split }: Graph): Carrier | undefined {
  return carrier ?? (tree && treeCarrier(split, tree));
}

export function costsOf({ cost, later = [] }: Found): number[] {
  return [cost, ...later];
}

export function foundOn({ head }: Graph, walk: Walk, cost: number): Found {
  const { start, arcs } = walk;
  return { cost, start, end: arcs.length > 0 ? head[arcs[arcs.length - 1]] : start, path: () => walk };
}

/** Undefined for a walk that is too long to write out, as a grammar's can be. */
export function walkOf(found: Found): Walk | undefined {
  try {
    return found.path();
  } catch (error) {
    if (error instanceof PathTooLong) return undefined;
    throw error;
  }
}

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

export function foundAt(predecessors: PredecessorTree, node: number, cost: number, start: number): Found | undefined {
  return node < 0
    ? undefined
    : {
        cost,
        end: predecessors.vertex(node),
        start: start < 0 ? undefined : start,
        path: () => pathTo(predecessors, node),
      };
}

export function foundOnFront({ points }: ParetoFront, predecessors: PredecessorTree, start: number): Found[] {
  return points.map(({ costs: [cost, ...later], label }) => ({
    ...(foundAt(predecessors, label, cost, start) as Found),
    later,
  }));
}

/** One path for each vector of costs that no other beats, in lexicographic order. */
export function undominated(paths: readonly Found[], ties: readonly number[]): Found[] {
  const kept: { found: Found; costs: Costs }[] = [];
  const points = paths.map((found) => ({ found, costs: costsOf(found) }));
  for (const point of points.sort((a, b) => compareCosts(a.costs, b.costs, ties))) {
    if (!kept.findLast(({ costs }) => costs.every((cost, i) => cost <= widened(point.costs[i], ties[i]))))
      kept.push(point);
  }
  return kept.map(({ found }) => found);
}
