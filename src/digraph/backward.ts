import type { BlendedWeights } from "./blend.js";
import type { Digraph, Potential, Terminals } from "./digraph.js";
import type { Checkpoint, Frontier } from "./frontier.js";
import { createFrontier } from "./wasm-frontier.js";

const NODES_PER_TURN = 64;

/** Distances to the targets from a backward search that goes only as far as the questions put to it. */
export class BackwardPotential implements Potential {
  readonly frontier: Frontier;

  constructor(
    digraph: Digraph,
    public blend: BlendedWeights,
    watch: Checkpoint,
  ) {
    this.frontier = createFrontier(digraph, "backward", watch);
  }

  aim(targets: Terminals): void {
    this.frontier.restart(this.blend, targets);
  }

  /** The arcs from a node whose distance has been asked for, and the target that they lead to. */
  trace(node: number): ReturnType<Frontier["trace"]> {
    return this.frontier.trace(node);
  }

  at(node: number, enough: number): number {
    const { frontier } = this;
    while (frontier.distances[node] > frontier.floor) {
      if (frontier.floor > enough) return frontier.floor;
      frontier.advance(NODES_PER_TURN);
    }
    return frontier.distances[node];
  }
}
