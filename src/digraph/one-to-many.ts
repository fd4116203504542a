import { tailOf } from "../graph/lookup.js";
import type { BlendedWeights } from "./blend.js";
import { type Digraph, type ManySearch, NO_TERMINALS, type Terminals } from "./digraph.js";
import type { Checkpoint, Frontier } from "./frontier.js";
import { type PathTree, sumsOverLinks, TreeBuilder } from "./trees.js";
import { createFrontier } from "./wasm-frontier.js";

const NODES_PER_TURN = 1024;

/** Dijkstra's algorithm from the sources, until it has reached every target. */
export class ForwardManySearch implements ManySearch {
  private readonly frontier: Frontier;
  private targets: Int32Array = new Int32Array(0);
  private distances = new Float64Array(0);
  private sources: Terminals = NO_TERMINALS;
  private trees?: TreeBuilder;

  constructor(
    private readonly digraph: Digraph,
    private readonly blend: BlendedWeights,
    watch: Checkpoint,
  ) {
    this.frontier = createFrontier(digraph, "forward", watch);
  }

  select(targets: Int32Array): boolean {
    this.targets = targets;
    this.distances = new Float64Array(targets.length);
    return true;
  }

  distancesFrom(sources: Terminals, enough = Infinity): Float64Array {
    const { frontier, targets, distances } = this;
    frontier.restart(this.blend, (this.sources = sources));
    for (let i = 0; i < targets.length; i++) {
      while (frontier.distances[targets[i]] > frontier.floor && frontier.floor <= enough)
        frontier.advance(NODES_PER_TURN);
      distances[i] = frontier.distances[targets[i]];
    }
    return distances;
  }

  tree(): PathTree {
    const { digraph, frontier, sources } = this;
    const way = {
      arc: 0,
      back(node: number): number {
        const arc = frontier.arcAt(node);
        way.arc = arc < 0 ? sources.nodes.indexOf(node) : (digraph.graphArc?.[arc] ?? arc);
        return arc < 0 ? -1 : tailOf(digraph, arc);
      },
    };
    const lasts = this.targets.map((node) => (frontier.distances[node] < Infinity ? node : -1));
    return (this.trees ??= new TreeBuilder(digraph.nodeCount)).build(lasts, way);
  }

  sums(amountOf: (arc: number) => number, atSources: readonly number[]): Float64Array {
    return sumsOverLinks(this.tree(), amountOf, atSources);
  }
}
