import type { PairSearch } from "../../digraph/digraph.js";
import { BOUND_SLACK, widened } from "../../digraph/tolerances.js";
import type { InProduct } from "../../plan/strategy/strategy.js";
import type { Connector } from "../codegen/product-code.js";
import type { SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../core/engine.js";
import { type Found, foundOn } from "../core/found.js";
import { decliningIfPartsMatter, ProductView } from "../product/product-view.js";
import { replayOf } from "../product/replay.js";

/** Answers a spec that is exactly a shortest path in the product graph: by bidirectional Dijkstra, or from a hierarchy. */
export class PointToPoint implements Engine {
  protected readonly view: ProductView;

  constructor(
    private readonly context: SearchContext,
    private readonly step: InProduct,
  ) {
    this.view = new ProductView(context, step);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    return decliningIfPartsMatter(() => this.find(task));
  }

  private find(task: SearchTask): Found | undefined | Declined {
    const { query, start, end } = task;
    const { derivation } = this.step;
    const { graph, stats } = this.context;
    this.view.bind(query);
    const pairs = this.view.pairSearch();
    if (!pairs) return DECLINED;
    const { steps } = pairs;
    const isWhole = derivation.model.cost.type === "int";
    const most = this.view.maxWeight(task);
    const chain = this.search(pairs, this.view.connector(query), task, isWhole ? most : widened(most, BOUND_SLACK));
    stats.labels += pairs.steps - steps;
    if (!chain || chain === DECLINED) return chain;
    if (isWhole || derivation.program.mayBeRough)
      return { cost: chain.cost, start, end, path: () => ({ start, arcs: chain.arcs() }) };
    // A sum of reals depends on its order, so it is added up from the start, as every other engine does.
    const walk = { start, arcs: chain.arcs() };
    return foundOn(graph, walk, replayOf(graph, derivation, query).costOf(walk));
  }

  /** Undefined if there is no path within `most`. */
  protected search(
    pairs: PairSearch,
    connector: Connector,
    { start, end }: SearchTask,
    most: number,
  ): Chain | undefined | Declined {
    const empty = connector.start(start);
    if (!empty) return undefined;
    const sources = { nodes: [empty.node], offsets: [empty.cost] };
    const cost = pairs.distance(sources, this.view.acceptedAt(connector, end, empty.flags), most);
    return cost < Infinity ? { cost, arcs: () => pairs.path().arcs } : undefined;
  }
}

export interface Chain {
  readonly cost: number;
  /** Call it before the pair search is used for anything else. */
  arcs(): number[];
}
