// Paths that share their beginnings, and sums along them. Neither needs any path to be written out.
import { withRoom } from "../graph/arrays.js";

/** Paths that share their beginnings. Node i extends `parent[i]` by `arc[i]`; a root has parent -1 and its vertex in `arc`. */
export interface PathTree {
  readonly parent: Int32Array;
  readonly arc: Int32Array;
  /** For each target, the node where its path ends, or -1. */
  readonly ends: Int32Array;
}

/** How a search came to each of its nodes. */
export interface WayBack {
  /** Gives the node before, or -1 at a start, and sets `arc` as a tree has it. */
  back(node: number): number;
  readonly arc: number;
}

/** Makes trees of the paths to some nodes of a search, with parents before their children. Each lasts until the next. */
export class TreeBuilder {
  /** By node of the search: its place in the tree plus 1, or 0. */
  private readonly placeAfter: Int32Array;
  private nodes = new Int32Array(256);
  private parent = new Int32Array(256);
  private arc = new Int32Array(256);
  private count = 0;

  constructor(nodeCount: number) {
    this.placeAfter = new Int32Array(nodeCount);
  }

  /** A negative one of the `lasts` has no path. */
  build(lasts: Int32Array, way: WayBack): PathTree {
    for (let i = 0; i < this.count; i++) this.placeAfter[this.nodes[i]] = 0;
    this.count = 0;
    const ends = lasts.map((last) => (last < 0 ? -1 : this.add(last, way)));
    return { parent: this.parent.subarray(0, this.count), arc: this.arc.subarray(0, this.count), ends };
  }

  private add(last: number, way: WayBack): number {
    const { placeAfter, count: first } = this;
    let [node, end] = [last, first];
    for (; node >= 0 && placeAfter[node] === 0; end++) {
      if (end === this.nodes.length)
        [this.nodes, this.parent, this.arc] = [this.nodes, this.parent, this.arc].map((old) => withRoom(old, end + 1));
      this.nodes[end] = node;
      node = way.back(node);
      this.arc[end] = way.arc;
    }
    const { nodes, parent, arc } = this;
    for (let low = first, high = end - 1; low < high; low++, high--) {
      const lowNode = nodes[low];
      const lowArc = arc[low];
      nodes[low] = nodes[high];
      arc[low] = arc[high];
      nodes[high] = lowNode;
      arc[high] = lowArc;
    }
    for (let place = first; place < end; place++) {
      parent[place] = place > first ? place - 1 : node < 0 ? -1 : placeAfter[node] - 1;
      placeAfter[nodes[place]] = place + 1;
    }
    this.count = end;
    return placeAfter[last] - 1;
  }
}

/** For each target, the sum of `amountAt` over the nodes of its path, the root included; NaN if it has none. */
export function sumsToEnds({ parent, ends }: PathTree, amountAt: (node: number) => number): Float64Array {
  const sums = new Float64Array(parent.length);
  for (let node = 0; node < sums.length; node++)
    sums[node] = (parent[node] < 0 ? 0 : sums[parent[node]]) + amountAt(node);
  const byTarget = new Float64Array(ends.length);
  for (let i = 0; i < ends.length; i++) byTarget[i] = ends[i] < 0 ? NaN : sums[ends[i]];
  return byTarget;
}

/** The same, for a tree whose roots have their places among the sources as their arcs. */
export function sumsOverLinks(
  tree: PathTree,
  amountOf: (arc: number) => number,
  atSources: readonly number[],
): Float64Array {
  const { parent, arc } = tree;
  return sumsToEnds(tree, (node) => (parent[node] < 0 ? atSources[arc[node]] : amountOf(arc[node])));
}

/** For each node, the demand of the targets whose paths pass it. */
export function loadsOn({ parent, ends }: PathTree, demand: Float64Array): Float64Array {
  const loads = new Float64Array(parent.length);
  for (let i = 0; i < ends.length; i++) if (ends[i] >= 0) loads[ends[i]] += demand[i];
  for (let node = loads.length - 1; node >= 0; node--) if (parent[node] >= 0) loads[parent[node]] += loads[node];
  return loads;
}
