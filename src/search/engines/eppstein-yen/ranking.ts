import type { Potential } from "../../../digraph/digraph.js";
import type { QueryLimits } from "../../core/limits.js";
import type { Found, Wanted } from "../../core/found.js";
import type { Connector } from "../../codegen/product-code.js";
import type { ProductGraph } from "../../product/product-graph.js";
import { SpurSearch } from "./spur-search.js";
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

/** Lists the best paths of a spec that is exactly a shortest path in the product graph. */
export class NetworkRanking {
  private readonly tree: TargetTree;
  private spurs?: SpurSearch;

  constructor(
    readonly product: ProductGraph,
    private readonly isWhole: boolean,
    private readonly limits: QueryLimits,
  ) {
    this.tree = new TargetTree(product.digraph, product.weights[0]);
  }

  *paths({ connector, start, end, targets, potential, most, isSimple }: RankedQuery): Generator<Found> {
    const { tree, limits } = this;
    const { graphArc } = tree.digraph;
    const empty = connector.start(start);
    if (!empty) return;
    tree.restart(potential, targets);
    const spurs = isSimple ? (this.spurs ??= new SpurSearch(tree, limits)) : undefined;
    for (const path of new Sidetracks(tree, empty, most, limits, spurs).paths()) {
      const arcs = graphArc ? path.arcs.map((arc) => graphArc[arc]) : path.arcs;
      const cost = this.isWhole ? path.cost : connector.costOf(start, arcs);
      yield { cost, start, end, path: () => ({ start, arcs }) };
    }
  }
}
