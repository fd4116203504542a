import type { Digraph, Weights } from "../digraph/digraph.js";
import { ContractionGraph } from "./contraction-graph.js";
import { Contraction, type Effort } from "./contraction.js";
import type { Hierarchy } from "./hierarchy.js";
import { layOut } from "./lay-out.js";
import { byLevels } from "./levels.js";
import { ShortcutFinder } from "./shortcuts.js";

export interface BuildOptions extends Partial<Effort> {
  /** Counts nodes, of which the last take longest. */
  onProgress?(done: number, total: number): void;
}

const DEFAULT_EFFORT: Effort = {
  witnessArcs: 20_000,
  pairsPerNode: 20_000,
  growth: 0.5,
  workPerArc: 3000,
  coreNodes: 0,
};

/**
 * The same digraph and weights always give the same hierarchy.
 * With `isBottleneck`, a path weighs what its heaviest arc does, and weights may be negative.
 */
export function buildHierarchy(
  digraph: Digraph,
  weights: Weights,
  options: BuildOptions = {},
  isBottleneck = false,
): Hierarchy {
  const build = (given: Weights): Hierarchy => contracted(digraph, given, options, isBottleneck);
  return isBottleneck ? byLevels(weights, build) : build(weights);
}

function contracted(digraph: Digraph, weights: Weights, options: BuildOptions, isBottleneck: boolean): Hierarchy {
  const { nodeCount } = digraph;
  options.onProgress?.(0, nodeCount);
  const graph = new ContractionGraph(digraph, weights, isBottleneck);
  const effort = { ...DEFAULT_EFFORT, ...options };
  const finder = new ShortcutFinder(graph, nodeCount, effort.witnessArcs);
  const removed = new Contraction(graph, finder, nodeCount, effort).run(options.onProgress);
  const hierarchy = layOut(graph, removed, nodeCount);
  options.onProgress?.(nodeCount, nodeCount);
  return hierarchy;
}
