import type { Digraph } from "../../../digraph/digraph.js";
import type { InProduct } from "../../../plan/strategy/strategy.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { plainMetric } from "../../product/distances.js";
import { ProductView } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { type RankedPath, Sidetracks } from "./sidetracks.js";
import { SpurSearch } from "./spur-search.js";
import { TargetTree } from "./target-tree.js";

/** Lists the best paths of a spec that is exactly a shortest path in the product graph. */
export class Ranking implements Engine {
  private readonly view: ProductView;
  private kept?: { readonly tree: TargetTree; spurs?: SpurSearch };

  /** With `isSimple` this is Yen's algorithm, and otherwise Eppstein's. */
  constructor(
    private readonly context: SearchContext,
    private readonly step: InProduct,
    private readonly isSimple: boolean,
  ) {
    this.view = new ProductView(context, step);
  }

  findRanked(task: SearchTask, most: number): Iterable<Found> | Declined {
    const { view } = this;
    const { digraph, weights } = view.searches()?.product ?? {};
    const distances = view.distances();
    if (!digraph || !weights || !distances) return DECLINED;
    const connector = view.connector(task.query);
    const empty = connector.start(task.start);
    if (!empty) return [];
    const targets = view.acceptedAt(connector, task.end, empty.flags);
    distances.beginQuery();
    const potential = distances.potential(plainMetric(0), targets);
    if (!potential) return DECLINED;
    // How far an earlier query took the search must not decide the order of ties.
    potential.aim(targets);
    if (this.kept?.tree.digraph !== digraph) this.kept = { tree: new TargetTree(digraph, weights[0]) };
    const { limits } = this.context;
    const { tree } = this.kept;
    tree.restart(potential, targets.nodes);
    const spurs = this.isSimple ? (this.kept.spurs ??= new SpurSearch(tree, limits)) : undefined;
    return this.inGraph(new Sidetracks(tree, empty, most, limits, spurs).paths(), digraph, task);
  }

  private *inGraph(paths: Iterable<RankedPath>, { graphArc }: Digraph, { query, start }: SearchTask): Generator<Found> {
    const { graph } = this.context;
    const { derivation } = this.step;
    for (const { cost, arcs } of paths) {
      const walk = { start, arcs: graphArc ? arcs.map((arc) => graphArc[arc]) : arcs };
      const isWhole = derivation.model.cost.type === "int";
      yield foundOn(graph, walk, isWhole ? cost : replayOf(graph, derivation, query).costOf(walk));
    }
  }
}
