import type { BlendedWeights } from "./blend.js";
import { areSameTerminals, type Digraph, type PairPath, type PairSearch, type Terminals } from "./digraph.js";
import type { Checkpoint, Frontier } from "./frontier.js";
import { createFrontier } from "./wasm-frontier.js";

const NODES_PER_TURN = 256;

/** Dijkstra's algorithm from the sources, which goes on where it left off for as long as they stay the same. */
export class FanSearch implements PairSearch {
  private readonly frontier: Frontier;
  private sources?: Terminals;
  private target = -1;

  constructor(
    private readonly digraph: Digraph,
    private readonly blend: BlendedWeights,
    watch: Checkpoint,
  ) {
    this.frontier = createFrontier(digraph, "forward", watch);
  }

  get steps(): number {
    return this.frontier.steps;
  }

  /** For when the weights have changed. */
  forget(): void {
    this.sources = undefined;
  }

  distance(sources: Terminals, { nodes, offsets }: Terminals, enough = Infinity): number {
    const { frontier, sources: last } = this;
    if (!last || !areSameTerminals(last, sources)) frontier.restart(this.blend, (this.sources = sources));
    for (; nodes.length > 0; frontier.advance(NODES_PER_TURN)) {
      let best = Infinity;
      for (let i = 0; i < nodes.length; i++) {
        const total = frontier.distances[nodes[i]] + offsets[i];
        if (total < best) [best, this.target] = [total, nodes[i]];
      }
      // The result must not show how far earlier calls have taken the search.
      if (best < frontier.floor || frontier.floor > enough || frontier.size === 0)
        return best > enough ? Infinity : best;
    }
    return Infinity;
  }

  path(): PairPath {
    const { arcs, terminal } = this.frontier.trace(this.target);
    const { graphArc } = this.digraph;
    arcs.reverse();
    return { source: terminal, target: this.target, arcs: graphArc ? arcs.map((arc) => graphArc[arc]) : arcs };
  }
}
