import type { Potential } from "../../network/digraph.js";
import type { Budget } from "../budget.js";
import type { Found, Wanted } from "../found.js";
import type { Connector } from "../kernel/network.js";
import type { Network } from "../guided/network.js";
import { Detours } from "./detours.js";
import { Sidetracks } from "./sidetracks.js";
import { TargetTree } from "./target-tree.js";

export interface RankedQuery extends Wanted {
  readonly connector: Connector;
  readonly start: number;
  readonly end: number;
  /** The nodes at which a path may end, and the distances to them. */
  readonly targets: readonly number[];
  readonly potential: Potential;
}

/** Lists the best paths of a spec that is exactly a shortest path in the network. */
export class NetworkRanking {
  private readonly tree: TargetTree;
  private detours?: Detours;

  constructor(
    readonly network: Network,
    private readonly isWhole: boolean,
    private readonly budget: Budget,
  ) {
    this.tree = new TargetTree(network.digraph, network.weights[0]);
  }

  *paths({ connector, start, end, targets, potential, most, isSimple }: RankedQuery): Generator<Found> {
    const { tree, budget } = this;
    const { graphArc } = tree.digraph;
    const empty = connector.start(start);
    if (!empty) return;
    tree.restart(potential, targets);
    const detours = isSimple ? (this.detours ??= new Detours(tree, budget)) : undefined;
    for (const path of new Sidetracks(tree, empty, most, budget, detours).paths()) {
      const arcs = graphArc ? path.arcs.map((arc) => graphArc[arc]) : path.arcs;
      const cost = this.isWhole ? path.cost : connector.costOf(start, arcs);
      yield { cost, start, end, path: () => ({ start, arcs }) };
    }
  }
}
