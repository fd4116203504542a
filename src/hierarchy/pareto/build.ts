import type { Digraph, Weights } from "../../digraph/digraph.js";
import { sharedArray } from "../../graph/arrays.js";
import type { Criteria } from "../../plan/derivation/criteria.js";
import type { BuildOptions } from "../build.js";
import { IN, OUT } from "../contraction-graph.js";
import { Contraction, type Effort } from "../contraction.js";
import type { Order } from "../hierarchy.js";
import { rankNodes } from "../lay-out.js";
import { ParetoGraph } from "./pareto-graph.js";
import { nodesByRank, type ParetoHierarchy } from "../pareto-hierarchy.js";
import { ParetoShortcuts } from "./pareto-shortcuts.js";

/** What a hierarchy is made from. It is plain data, so that a worker can take it. */
export interface ParetoInput extends Pick<Criteria, "key" | "shape"> {
  readonly digraph: Digraph;
  readonly columns: readonly Weights[];
  /** That of an earlier hierarchy, which spares the choice of one. */
  readonly order?: Order;
}

/** Parallel shortcuts multiply toward the top, so the core is left larger than with one weight. */
const DEFAULT_EFFORT: Effort = {
  witnessArcs: 300,
  pairsPerNode: 400,
  growth: 0.5,
  workPerArc: 400,
  coreNodes: 0,
};

/** The same input always gives the same hierarchy. */
export function buildParetoHierarchy(input: ParetoInput, options: BuildOptions = {}): ParetoHierarchy {
  const { key, shape, digraph, columns, order } = input;
  const { nodeCount } = digraph;
  const effort = { ...DEFAULT_EFFORT, ...options };
  const graph = new ParetoGraph(digraph, columns, shape);
  const finder = new ParetoShortcuts(graph, nodeCount, effort.witnessArcs);
  const contraction = new Contraction(graph.lists, finder, nodeCount, effort);
  const removed = order ? contraction.follow(order, options.onProgress) : contraction.run(options.onProgress);
  const rank = rankNodes(graph.lists, removed, nodeCount);
  const ranks = { coreStart: removed.length, rank, node: nodesByRank(rank) };
  return { key, width: shape.width, ...ranks, ...layOutArcs(graph, ranks) };
}

type Ranks = Pick<ParetoHierarchy, "coreStart" | "rank" | "node">;
type Arcs = Pick<ParetoHierarchy, "first" | "other" | "rows" | "halves">;

function layOutArcs(graph: ParetoGraph, { coreStart, rank, node }: Ranks): Arcs {
  const { lists, loops, arcCount } = graph;
  const first = sharedArray(Int32Array, 2 * node.length + 1);
  const [arcs, ends] = [new Int32Array(arcCount), new Int32Array(arcCount)];
  let count = 0;
  const put = (arc: number, end: number): void => {
    arcs[count] = arc;
    ends[count++] = end;
  };
  for (let r = 0; r < node.length; r++) {
    for (let side = OUT; side <= IN; side++) {
      const list = 2 * node[r] + side;
      if (side === OUT || r < coreStart)
        for (let i = lists.span[2 * list]; i < lists.span[2 * list + 1]; i++) put(lists.via[i], rank[lists.other[i]]);
      if (side === OUT && r >= coreStart) for (const loop of loops.get(node[r]) ?? []) put(loop, r);
      first[2 * r + side + 1] = count;
    }
  }
  const other = sharedArray(Int32Array, count);
  other.set(ends.subarray(0, count));
  return { first, other, ...renumbered(graph, arcs.subarray(0, count)) };
}

function renumbered(graph: ParetoGraph, arcs: Int32Array): Pick<Arcs, "rows" | "halves"> {
  const { width } = graph.shape;
  const position = new Int32Array(graph.arcCount);
  arcs.forEach((arc, i) => (position[arc] = i));
  const fitsSingles = graph.rows.subarray(0, width * graph.arcCount).every((value) => Math.fround(value) === value);
  const length = width * arcs.length;
  const rows = fitsSingles ? sharedArray(Float32Array, length) : sharedArray(Float64Array, length);
  const halves = sharedArray(Int32Array, 2 * arcs.length);
  arcs.forEach((arc, i) => {
    for (let k = 0; k < width; k++) rows[width * i + k] = graph.rows[width * arc + k];
    const first = graph.halves[2 * arc];
    halves[2 * i] = first < 0 ? first : position[first];
    if (first >= 0) halves[2 * i + 1] = position[graph.halves[2 * arc + 1]];
  });
  return { rows, halves };
}
