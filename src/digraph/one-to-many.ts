import type { BlendedWeights } from "./blend.js";
import type { Digraph, ManySearch, Terminals } from "./digraph.js";
import type { Checkpoint, Frontier } from "./frontier.js";
import { createFrontier } from "./wasm-frontier.js";

const NODES_PER_TURN = 1024;

/** Dijkstra's algorithm from the sources, until it has reached every target. */
export class ForwardManySearch implements ManySearch {
  private readonly frontier: Frontier;
  private targets: Int32Array = new Int32Array(0);
  private distances = new Float64Array(0);

  constructor(
    digraph: Digraph,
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
    frontier.restart(this.blend, sources);
    for (let i = 0; i < targets.length; i++) {
      while (frontier.distances[targets[i]] > frontier.floor && frontier.floor <= enough)
        frontier.advance(NODES_PER_TURN);
      distances[i] = frontier.distances[targets[i]];
    }
    return distances;
  }
}
