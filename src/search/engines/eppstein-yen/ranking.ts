import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import type { RankingStep } from "../../../plan/strategy/strategy.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { plainMetric } from "../../product/distances.js";
import { decliningIfPartsMatter, ProductView } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { LazyDigraph } from "./lazy-digraph.js";
import { type RankedPath, Sidetracks } from "./sidetracks.js";
import { SpurSearch } from "./spur-search.js";
import { TargetTree } from "./target-tree.js";

/** Lists the best paths of a spec that is exactly a shortest path in the product graph, by Eppstein's or Yen's algorithm. */
export class Ranking implements Engine {
  private readonly view: ProductView;
  private tree?: TargetTree;
  private spurs?: SpurSearch;

  constructor(
    private readonly context: SearchContext,
    private readonly step: RankingStep,
  ) {
    this.view = new ProductView(context, step);
  }

  findRanked(task: SearchTask, most: number): Iterable<Found> | Declined {
    return decliningIfPartsMatter(() => this.rank(task, most));
  }

  private rank(task: SearchTask, most: number): Iterable<Found> | Declined {
    const { view, step } = this;
    const { graph, limits } = this.context;
    const distances = view.distances();
    // The tree is read off distances, so they must be exact.
    if (!distances || view.overlay()?.keepsWholeArcs(plainMetric(0), [], []) === false) return DECLINED;
    const connector = view.connector(task.query);
    const empty = connector.start(task.start);
    if (!empty) return [];
    const targets = view.acceptedAt(connector, task.end, empty.flags);
    distances.beginQuery();
    const potential = view.potentials(distances).potential(plainMetric(0), targets);
    if (!potential) return DECLINED;
    // How far an earlier query took the search must not decide the order of ties.
    potential.aim(targets);
    // Shares of doubles add up to the whole only roughly.
    const slack = graph.split && step.relaxation.weights[0].type === "real" ? BOUND_SLACK : 0;
    const tree = (this.tree ??= new TargetTree(new LazyDigraph(graph, step), slack));
    tree.restart(potential, targets.nodes);
    const spurs = step.engine === "yen" ? (this.spurs ??= new SpurSearch(tree, limits)) : undefined;
    const junctions = step.avoidsUTurns ? graph.junctions : undefined;
    return this.inGraph(new Sidetracks(tree, empty, most, limits, { spurs, junctions }).paths(), tree.digraph, task);
  }

  private *inGraph(
    paths: Iterable<RankedPath>,
    { graphArc }: LazyDigraph,
    { query, start }: SearchTask,
  ): Generator<Found> {
    const { graph } = this.context;
    const { derivation } = this.step;
    for (const { cost, arcs } of paths) {
      const walk = { start, arcs: arcs.map((arc) => graphArc[arc]) };
      const isWhole = derivation.model.cost.type === "int";
      yield foundOn(graph, walk, isWhole ? cost : replayOf(graph, derivation, query).costOf(walk));
    }
  }
}
