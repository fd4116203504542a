import type { SearchContext } from "../../../core/context.js";
import type { SearchTask } from "../../../core/engine.js";
import type { ParetoFront } from "../../../core/front.js";
import { BestPath } from "../../../core/incumbent.js";
import type { Kernel } from "../../kernel/load.js";
import type { Bounds, Heuristic, Origin, Refiner } from "./heuristic.js";

/** Greed can lead a search astray, so it gets this many steps for each node before the search goes on without it. */
const GREEDY_STEPS_PER_NODE = 2;

/** Runs the kernel for one query, each time with the bounds that it has been given by then. */
export class LabelSearch {
  /** What the last run found. */
  incumbent: BestPath;
  front?: ParetoFront;

  constructor(
    private readonly context: SearchContext,
    readonly kernel: Kernel,
    readonly heuristic: Heuristic,
    readonly task: SearchTask,
    readonly nodeCount: number,
    private readonly greed: number,
    private readonly newFront: () => ParetoFront | undefined,
  ) {
    this.incumbent = new BestPath(task.end);
  }

  /** The empty paths that may become feasible. Undefined if there is no need to extend any. */
  origins(bounds: Bounds): readonly Origin[] | undefined {
    return this.within(bounds, 0) ? undefined : this.heuristic.origins;
  }

  /** Whether the search ended within so many steps; -1 is no limit. */
  within(
    bounds: Bounds,
    expansionLimit: number,
    maxCost = this.task.maxCost,
    greed = this.greed,
    refiner?: Refiner,
  ): boolean {
    const { context, heuristic, task } = this;
    this.incumbent = new BestPath(task.end, maxCost);
    const front = (this.front = heuristic.front = this.newFront());
    heuristic.greed = greed;
    heuristic.beginSearch(bounds, expansionLimit, refiner);
    context.stats.labels += this.kernel.search(task.query, task.start, this.incumbent, context.limits, {
      heuristic,
      front,
    });
    return !heuristic.isExhausted;
  }

  finish(bounds: Bounds, maxCost?: number, refiner?: Refiner): void {
    if (this.greed === 1 || !this.within(bounds, GREEDY_STEPS_PER_NODE * this.nodeCount, maxCost))
      this.within(bounds, -1, maxCost, 1, refiner);
  }
}
