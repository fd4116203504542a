import type { BlendedWeights } from "../../digraph/blend.js";
import type { Digraph } from "../../digraph/digraph.js";
import type { Frontier } from "../../digraph/frontier.js";
import { createFrontier } from "../../digraph/wasm-frontier.js";
import { terminalsAt } from "../product/product-graph.js";

const SOURCES = 6;
const SEARCHED_NODES = 2 ** 17;
const TARGETS_PER_SOURCE = 128;

/** Shortest paths between some pairs of nodes, which stand for the queries to come. */
export class SampledPaths {
  private readonly frontier: Frontier;
  private readonly pairs: [source: number, targets: number[]][] = [];

  /** The pairs are those that a search under these weights soon joins. */
  constructor(digraph: Digraph, blend: BlendedWeights) {
    const frontier = (this.frontier = createFrontier(digraph, "forward", () => {}));
    const { nodeCount, head } = digraph;
    for (let i = 0; i < SOURCES && head.length > 0; i++) {
      const source = head[Math.floor(((i + 0.5) * head.length) / SOURCES)];
      frontier.restart(blend, terminalsAt([source]));
      frontier.advance(SEARCHED_NODES);
      const reached: number[] = [];
      for (let node = 0; node < nodeCount; node++) if (frontier.distances[node] < frontier.floor) reached.push(node);
      const stride = Math.ceil(reached.length / TARGETS_PER_SOURCE);
      this.pairs.push([source, reached.filter((_, at) => at % stride === 0)]);
    }
  }

  /** The arcs of each pair's best path under other weights. */
  under(blend: BlendedWeights): number[][] {
    const { frontier } = this;
    return this.pairs.flatMap(([source, targets]) => {
      frontier.restart(blend, terminalsAt([source]));
      for (const target of targets)
        while (frontier.distances[target] > frontier.floor) frontier.advance(TARGETS_PER_SOURCE);
      return targets
        .filter((target) => frontier.distances[target] < Infinity)
        .map((target) => frontier.trace(target).arcs);
    });
  }
}

export function totalAlong(paths: readonly (readonly number[])[], weights: ArrayLike<number>): number {
  let total = 0;
  for (const arcs of paths) for (const arc of arcs) total += weights[arc];
  return total;
}

/** At most so many positions, evenly spaced in a list of this length. */
export function spread(length: number, most: number): number[] {
  const count = Math.min(most, length);
  return Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}
