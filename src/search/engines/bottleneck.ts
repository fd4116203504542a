import { BottleneckSearch } from "../../digraph/bottleneck.js";
import type { PairSearch } from "../../digraph/digraph.js";
import { HierarchyBottleneckSearch } from "../../hierarchy/bottleneck-search.js";
import type { InProduct } from "../../plan/strategy/strategy.js";
import type { SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../core/engine.js";
import type { Found } from "../core/found.js";
import { terminalsAt } from "../product/product-graph.js";
import { ProductView } from "../product/product-view.js";

/** One for each hierarchy or product graph, however many classes of parameters share it. */
const searches = new WeakMap<object, PairSearch>();

/** Answers a spec that is exactly a bottleneck path in the product graph. The graph must not be split. */
export class Bottleneck implements Engine {
  private readonly view: ProductView;

  constructor(
    private readonly context: SearchContext,
    step: InProduct,
  ) {
    this.view = new ProductView(context, step);
  }

  findBest({ query, start, end, maxCost }: SearchTask): Found | undefined | Declined {
    const [{ view }, pairs] = [this, this.pairSearch()];
    if (!pairs) return DECLINED;
    const connector = view.connector(query);
    const empty = connector.start(start);
    if (!empty) return undefined;
    const { steps } = pairs;
    const heaviest = pairs.distance(terminalsAt([empty.node]), view.acceptedAt(connector, end, empty.flags), maxCost);
    this.context.stats.labels += pairs.steps - steps;
    if (heaviest === Infinity) return undefined;
    return { cost: Math.max(empty.cost, heaviest), start, end, path: () => ({ start, arcs: pairs.path().arcs }) };
  }

  private pairSearch(): PairSearch | undefined {
    const distances = this.view.distances();
    if (!distances || searches.has(distances)) return distances && searches.get(distances);
    const { limits } = this.context;
    const search =
      "product" in distances
        ? new BottleneckSearch(distances.product.digraph, distances.product.weights[0], (steps) =>
            limits.check(0, steps),
          )
        : new HierarchyBottleneckSearch(distances.objective());
    searches.set(distances, search);
    return search;
  }
}
