import type { BlendedWeights } from "./blend.js";
import type { Digraph, PairPath, PairSearch, Terminals } from "./digraph.js";
import type { Checkpoint, Frontier } from "./frontier.js";
import { createFrontier } from "./wasm-frontier.js";

const NODES_PER_TURN = 64;

/** Dijkstra's algorithm from both ends. */
export class BidirectionalSearch implements PairSearch {
  private readonly forward: Frontier;
  private readonly backward: Frontier;

  constructor(
    private readonly digraph: Digraph,
    private readonly blend: BlendedWeights,
    watch: Checkpoint,
  ) {
    this.forward = createFrontier(digraph, "forward", watch);
    this.backward = createFrontier(digraph, "backward", watch);
  }

  get steps(): number {
    return this.forward.steps + this.backward.steps;
  }

  distance(sources: Terminals, targets: Terminals, enough = Infinity): number {
    const { forward, backward } = this;
    forward.restart(this.blend, sources);
    backward.restart(this.blend, targets);
    for (;;) {
      const [reach, best] = [forward.floor + backward.floor, Math.min(forward.best, backward.best)];
      if (reach >= best) return best;
      if (reach > enough) return Infinity;
      // The side with the shorter rim gains distance more cheaply.
      if (forward.size <= backward.size) forward.advance(NODES_PER_TURN, backward.distances);
      else backward.advance(NODES_PER_TURN, forward.distances);
    }
  }

  path(): PairPath {
    const { forward, backward } = this;
    const { meeting } = forward.best <= backward.best ? forward : backward;
    const [before, after] = [forward.trace(meeting), backward.trace(meeting)];
    const arcs = before.arcs.reverse().concat(after.arcs);
    const { graphArc } = this.digraph;
    return {
      source: before.terminal,
      target: after.terminal,
      arcs: graphArc ? arcs.map((arc) => graphArc[arc]) : arcs,
    };
  }
}
