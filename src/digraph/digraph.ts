// The vocabulary of plain shortest paths, shared by searches with and without a hierarchy.
import type { Arena } from "./arena.js";
import type { PathTree } from "./trees.js";

/** Nodes and arcs, laid out as in a `Graph`: the arcs into a node are in rising order. */
export interface Digraph {
  readonly nodeCount: number;
  readonly firstOut: Int32Array;
  readonly head: Int32Array;
  readonly firstIn: Int32Array;
  readonly tail: Int32Array;
  readonly inArc: Int32Array;
  /** The arc of the graph that each arc stands for; absent if they are the same. */
  readonly graphArc?: Int32Array;
  /** Set if searches of it are to keep their arrays here, and run as WebAssembly. */
  readonly arena?: Arena;
}

/** One per arc, never negative. An arc of infinite weight is closed. */
export type Weights = Int32Array | Float64Array;

/** Nodes where paths may start, or end, each at a finite, non-negative extra cost. No node is listed twice. */
export interface Terminals {
  readonly nodes: readonly number[];
  readonly offsets: readonly number[];
}

export const NO_TERMINALS: Terminals = { nodes: [], offsets: [] };

export function areSameTerminals(a: Terminals, b: Terminals): boolean {
  return (
    a.nodes.length === b.nodes.length &&
    a.nodes.every((node, i) => node === b.nodes[i] && a.offsets[i] === b.offsets[i])
  );
}

export interface PairPath {
  readonly source: number;
  readonly target: number;
  /** Arcs of the graph, from source to target. */
  readonly arcs: number[];
}

export interface PairSearch {
  /** The least offset + weight + offset from any source to any target; infinity if there is none, and maybe if it is past `enough`. */
  distance(sources: Terminals, targets: Terminals, enough?: number): number;
  /** A path of the finite distance just found. */
  path(): PairPath;
  /** A running count of the nodes expanded. */
  readonly steps: number;
}

/** Exact distances to a set of targets, computed as they are asked for. */
export interface Potential {
  aim(targets: Terminals): void;
  /** Infinity if no target can be reached. Past `enough`, any value above `enough` that is not above the truth will do. */
  at(node: number, enough: number): number;
}

/** Distances from one set of sources after another to the same many targets. */
export interface ManySearch {
  /** Nodes may repeat. False if this search would need too much memory for them. */
  select(targets: Int32Array): boolean;
  /** For each selected target in order, its distance or infinity. Past `enough` it may be too high. Valid until the next call. */
  distancesFrom(sources: Terminals, enough?: number): Float64Array;
  /** The paths of those distances. A root's `arc` is its place among the sources. */
  tree(): PathTree;
  /** For each selected target, what its path's arcs add to the amount of its source. Give the same function each time. */
  sums(amountOf: (arc: number) => number, atSources: readonly number[]): Float64Array;
}
