import type { Limit } from "../../../plan/derivation/limits.js";
import type { AStarStep } from "../../../plan/strategy/strategy.js";
import { perContext, type SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundAt, foundOn, foundOnFront } from "../../core/found.js";
import { ParetoFront } from "../../core/front.js";
import { BestPath } from "../../core/incumbent.js";
import { LruCache } from "../../core/lru-cache.js";
import type { PredecessorTree } from "../../core/predecessors.js";
import { terminalsAt } from "../../product/product-graph.js";
import { decliningIfPartsMatter, ProductView } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { type Kernel, kernelLoader } from "../kernel/load.js";
import { BoundRows } from "./bound-rows.js";
import { type Aim, BoundSchedule } from "./bound-schedule.js";
import { Heuristic } from "./heuristic.js";

/** Greed can lead a search astray, so it gets this many steps for each node before the search goes on without it. */
const GREEDY_STEPS_PER_NODE = 2;

function mostWithin({ usage, isStrict }: Limit, value: number): number {
  return usage.type === "real" ? value : isStrict ? Math.ceil(value) - 1 : Math.floor(value);
}

interface Run {
  readonly incumbent: BestPath;
  readonly front?: ParetoFront;
  readonly predecessors: PredecessorTree;
}

const KEPT_BOUND_ROWS = 2;
const boundRows = perContext(() => new LruCache<BoundRows>(KEPT_BOUND_ROWS));

/** A* on labels, tried again with more bounds each time that it reaches its expansion limit. */
export class ConstrainedAStar implements Engine {
  private readonly view: ProductView;
  private readonly kernel: () => Kernel;

  constructor(
    private readonly context: SearchContext,
    private readonly step: AStarStep,
  ) {
    this.view = new ProductView(context, step);
    this.kernel = kernelLoader(context, step.derivation, step.kernel);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    const run = this.run(task);
    if (run === DECLINED) return run;
    const found = foundAt(run.predecessors, run.incumbent.node, run.incumbent.bound, task.start);
    if (!found || !this.step.kernel.approximation?.costBits) return found;
    // The search rounded its costs up.
    const { graph } = this.context;
    const walk = found.path();
    return foundOn(graph, walk, replayOf(graph, this.step.derivation, task.query).costOf(walk));
  }

  findFront(task: SearchTask): Found[] | Declined {
    const run = this.run(task);
    return run === DECLINED ? run : foundOnFront(run.front as ParetoFront, run.predecessors, task.start);
  }

  private run(task: SearchTask): Run | Declined {
    const { context, view } = this;
    const { derivation, relaxation, isLagrangian } = this.step;
    const distances = view.distances();
    const potentials = distances && decliningIfPartsMatter(() => view.potentials(distances));
    if (!distances || !potentials || potentials === DECLINED) return DECLINED;
    const aim = this.aimOf(task);
    const most = aim.limits.map((value, i) => mostWithin(relaxation.limits[i], value));
    const { positions, states } = relaxation.product.layout;
    const rows = boundRows(context).get(`${positions * states}`, () => new BoundRows(positions * states));
    const isWhole = derivation.model.cost.type === "int";
    const heuristic = new Heuristic(Float64Array.from(most), isWhole, view.maxWeight(task), rows);
    const schedule = new BoundSchedule(heuristic, relaxation, distances, potentials, aim, isLagrangian);
    const kernel = this.kernel();
    for (heuristic.expansionLimit of this.expansionLimits(heuristic, schedule)) {
      const incumbent = new BestPath(task.end, task.maxCost);
      const front = (heuristic.front = this.newFront(heuristic, most));
      heuristic.beginSearch();
      context.stats.labels += kernel.search(task.query, task.start, incumbent, context.limits, { heuristic, front });
      if (!heuristic.isExhausted) return { incumbent, front, predecessors: kernel.predecessors };
    }
    throw new Error("the last search of a schedule has no expansion limit");
  }

  private aimOf({ query, end }: SearchTask): Aim {
    const { view } = this;
    const connector = view.connector(query);
    const targets = terminalsAt(view.nodesAt(end).filter((node) => connector.mayAccept(node)));
    return { targets, stops: connector.stops().map((vertex) => view.nodesAt(vertex)), limits: connector.limits() };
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

  private *expansionLimits(heuristic: Heuristic, schedule: BoundSchedule): Generator<number> {
    const { positions, states } = this.step.relaxation.product.layout;
    heuristic.greed = this.step.kernel.approximation?.greed ?? 1;
    yield* schedule.expansionLimits();
    if (heuristic.greed > 1) yield Math.min(2 ** 30, GREEDY_STEPS_PER_NODE * positions * states);
    heuristic.greed = 1;
    yield -1;
  }
}
