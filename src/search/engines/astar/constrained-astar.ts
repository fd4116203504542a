import { type Limit, mostWithin } from "../../../plan/derivation/limits.js";
import { type Stages, stagesOf } from "../../../plan/derivation/stages.js";
import type { AStarStep } from "../../../plan/strategy/strategy.js";
import { generateConstants } from "../../codegen/generate.js";
import {
  type ArcTestFactory,
  generateArcTest,
  generateQueryWalker,
  type QueryWalkerFactory,
} from "../../codegen/query-code.js";
import { sharedModule } from "../../codegen/shared-module.js";
import { FREE, type Query } from "../../core/answers.js";
import { perContext, type SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, decliningOnFault, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundAt, foundOn, foundOnFront } from "../../core/found.js";
import { ParetoFront } from "../../core/front.js";
import { LruCache } from "../../core/lru-cache.js";
import { terminalsAt } from "../../product/product-graph.js";
import { decliningIfPartsMatter, ProductView } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { type Kernel, kernelLoader } from "../kernel/load.js";
import { BoundRows } from "./bounds/bound-rows.js";
import { type Bounds, Heuristic } from "./bounds/heuristic.js";
import { LabelSearch } from "./bounds/label-search.js";
import { type Aim, TargetBounds } from "./bounds/target-bounds.js";
import { CorridorSchedule } from "./corridor/schedule.js";
import { searchFront } from "./front-schedule.js";
import { NO_RUNGS, RungFinder } from "./query-rungs.js";
import { isShutIn } from "./shut-in.js";

/** A query that needs more than one label for this many nodes of the product graph gains from a corridor. */
const NODES_PER_TRIAL_LABEL = 3;
const KEPT_BOUND_ROWS = 2;
const boundRows = perContext(() => new LruCache<BoundRows>(KEPT_BOUND_ROWS));

/** A* on labels, with bounds from the product graph. */
export class ConstrainedAStar implements Engine {
  private readonly view: ProductView;
  private readonly kernel: () => Kernel;
  private readonly limits: readonly Limit[];
  private readonly valuesOfLimits: (query: Query) => number[];
  private readonly stages: Stages;
  private readonly rungs?: RungFinder;
  private readonly arcTestFor?: ArcTestFactory;
  private walkerFor?: QueryWalkerFactory;

  constructor(
    private readonly context: SearchContext,
    private readonly step: AStarStep,
  ) {
    const { derivation, kernel, relaxation } = step;
    this.view = new ProductView(context, step);
    this.kernel = kernelLoader(context, derivation, kernel);
    this.limits = kernel.limits ?? [];
    this.valuesOfLimits = sharedModule(
      context,
      generateConstants(
        derivation,
        this.limits.map(({ most }) => most),
      ),
    );
    this.stages = stagesOf(derivation, relaxation.stops);
    this.rungs = step.ladders.length > 0 ? new RungFinder(context.graph, step, this.view.index()) : undefined;
    // Bounds that know the parameters see for themselves what they close.
    const arcTest = relaxation.product.shared ? undefined : generateArcTest(derivation);
    this.arcTestFor = arcTest && sharedModule(context, arcTest);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    return decliningIfPartsMatter(() => {
      if (this.isRuledOut(task)) return undefined;
      const begun = this.begin(task);
      if (!begun) return DECLINED;
      const [search] = begun;
      const best = this.solve(...begun);
      if (this.step.maxLabels !== undefined && search.heuristic.isExhausted) {
        // The index did its part, so the user needs no warning.
        this.context.hasReadIndex ||= this.step.isIndexed;
        return DECLINED;
      }
      const { node, bound } = search.incumbent;
      const found = foundAt(search.kernel.predecessors, node, bound, task.start);
      if (!found || (best && best.cost < found.cost)) return best;
      if (!this.step.kernel.approximation?.costBits) return found;
      // The search rounded its costs up.
      const { graph } = this.context;
      const walk = found.path();
      return foundOn(graph, walk, replayOf(graph, this.step.derivation, task.query).costOf(walk));
    });
  }

  findFront(task: SearchTask): Found[] | Declined {
    return decliningIfPartsMatter(() => {
      const [search, bounds] = this.begin(task) ?? [];
      if (!search || !bounds) return DECLINED;
      searchFront(search, bounds, this.step.isLagrangian);
      return foundOnFront(search.front as ParetoFront, search.kernel.predecessors, task.start);
    });
  }

  /** Gives the best path that was found beside the search. */
  private solve(search: LabelSearch, bounds: TargetBounds): Found | undefined {
    const { context, step } = this;
    const { derivation, pricing, isLagrangian, maxLabels } = step;
    const needsOrigins = this.limits.length > 0 || bounds.hasClock;
    const origins = needsOrigins ? search.origins(bounds.first()) : [];
    if (!origins) return undefined;
    if (needsOrigins) bounds.setClock(origins[0]);
    if (maxLabels !== undefined) return void search.within(bounds.all(), maxLabels);
    if (this.limits.length === 0) return void search.finish(bounds.all());
    const indexed = (): Bounds => bounds.all(isLagrangian ? bounds.bestIndexed(origins[0]) : []);
    if (!pricing) return void search.finish(indexed());
    // The index has prices for one limit at a time. Where that is all there is, they mostly do.
    const hasAllPrices = isLagrangian && this.limits.length === 1 && bounds.indexedFor(0).length > 0;
    if (hasAllPrices && search.within(indexed(), search.nodeCount / NODES_PER_TRIAL_LABEL)) return undefined;
    const walkerFor = (this.walkerFor ??= sharedModule(context, generateQueryWalker(derivation, pricing)));
    const schedule = new CorridorSchedule(context, step, search, bounds);
    schedule.run(() => walkerFor(search.task.query), origins, this.stages.lasting);
    return schedule.best;
  }

  private isRuledOut({ query, start, end }: SearchTask): boolean {
    const { arcTestFor, context } = this;
    return (
      !!arcTestFor &&
      start !== FREE &&
      decliningOnFault(() => isShutIn(context.graph, start, end, arcTestFor(query))) === true
    );
  }

  /** Undefined if there is no product graph. */
  private begin(task: SearchTask): [LabelSearch, TargetBounds] | undefined {
    const { context, view } = this;
    const { derivation, relaxation, kernel } = this.step;
    view.bind(task.query);
    const distances = view.distances();
    if (!distances) return undefined;
    distances.beginQuery();
    const aim = this.aimOf(task);
    const bounds = new TargetBounds(
      relaxation,
      distances,
      view.potentials(distances),
      aim,
      this.rungs?.rungsFor(task.query) ?? NO_RUNGS,
    );
    const { positions, states } = relaxation.product.layout;
    const nodeCount = positions * states;
    const rows = boundRows(context).get(`${nodeCount}`, () => new BoundRows(nodeCount));
    const isWhole = derivation.model.cost.type === "int";
    const heuristic = new Heuristic(Float64Array.from(aim.most), isWhole, view.maxWeight(task), rows);
    const newFront = (): ParetoFront | undefined => this.newFront(heuristic, aim.most);
    const greed = kernel.approximation?.greed ?? 1;
    return [new LabelSearch(context, this.kernel(), heuristic, task, nodeCount, greed, newFront), bounds];
  }

  private aimOf({ query, end }: SearchTask): Aim {
    const { view, limits, stages } = this;
    const connector = view.connector(query);
    return {
      targets: terminalsAt(view.nodesAt(end).filter((node) => connector.mayAccept(node))),
      stops: connector.stops().map((vertex, i) => ({ vertex, nodes: view.nodesAt(vertex), after: stages.after[i] })),
      most: this.valuesOfLimits(query).map((value, i) => mostWithin(limits[i], value)),
    };
  }

  /** With two objectives, each path that is found puts a limit on the second, and that limit can have a multiplier. */
  private newFront(heuristic: Heuristic, most: readonly number[]): ParetoFront | undefined {
    const { length } = this.step.derivation.model.later;
    if (length === 0) return undefined;
    const [limit] = this.step.relaxation.limits;
    if (length > 1 || limit?.objective !== 0) return new ParetoFront(length);
    heuristic.most[0] = most[0];
    return new ParetoFront(1, ([second]) => (heuristic.most[0] = mostWithin({ ...limit, isStrict: true }, second)));
  }
}
