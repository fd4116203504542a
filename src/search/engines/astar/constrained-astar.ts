import { approximationOf, type Approximation } from "../../../plan/derivation/approximation.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import { guidedEngine } from "../../../plan/strategy/kernel.js";
import type { Relaxation } from "../../../plan/derivation/relaxation.js";
import type { Limit } from "../../../plan/derivation/limits.js";
import type { Query } from "../../core/answers.js";
import type { Distances } from "../../product/distances.js";
import { type Found, foundAt, type Outcome, outcomesOf } from "../../core/found.js";
import { ParetoFront } from "../../core/front.js";
import { BestPath } from "../../core/incumbent.js";
import { Heuristic } from "./heuristic.js";
import type { Kernel } from "../kernel/load.js";
import { Replay } from "../../product/replay.js";
import { type Aim, BoundSchedule } from "./bound-schedule.js";
import type { PredecessorTree } from "../../core/predecessors.js";
import type { SearchContext } from "../../core/context.js";

/** Greed can lead a search astray, so it gets this many steps for each node before the search goes on without it. */
const GREEDY_STEPS_PER_NODE = 2;

function mostWithin({ usage, isStrict }: Limit, value: number): number {
  return usage.type === "real" ? value : isStrict ? Math.ceil(value) - 1 : Math.floor(value);
}

/** A* on labels, tried again with more bounds for as long as it reaches its expansion limit. */
export class GuidedSearch {
  private readonly kernel: () => Kernel;
  private readonly approximation?: Approximation;
  private replay?: Replay;

  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
    private readonly relaxation: Relaxation,
    private readonly maxCost: number,
  ) {
    // Whether any path is within the most that may be paid is an exact question.
    const { epsilon = 0, maxCost: most = Infinity } = context.options;
    this.approximation = most === Infinity ? approximationOf(derivation, epsilon) : undefined;
    this.kernel = context.kernel(
      { ...derivation, engine: guidedEngine(derivation.engine), approximation: this.approximation },
      relaxation,
    );
  }

  search(query: Query, start: number, end: number, distances: Distances, aim: Aim): Found | undefined {
    const { incumbent, trail } = this.run(query, start, end, distances, aim);
    const found = foundAt(trail, incumbent.node, incumbent.bound, start);
    if (!found || !this.approximation?.costBits) return found;
    // The search rounded its costs up.
    const path = found.path();
    return {
      ...found,
      cost: (this.replay ??= new Replay(this.context.graph, this.derivation)).bind(query).costOf(path),
      path: () => path,
    };
  }

  searchFront(query: Query, start: number, end: number, distances: Distances, aim: Aim): Outcome[] {
    const { front, trail } = this.run(query, start, end, distances, aim);
    return outcomesOf(front as ParetoFront, trail, start);
  }

  private run(
    query: Query,
    start: number,
    end: number,
    distances: Distances,
    aim: Aim,
  ): { incumbent: BestPath; front?: ParetoFront; trail: PredecessorTree } {
    const { context, derivation, relaxation } = this;
    const most = aim.limits.map((value, i) => mostWithin(relaxation.limits[i], value));
    const heuristic = new Heuristic(
      Float64Array.from(most),
      derivation.model.cost.type === "int",
      this.maxCost,
      context.boundRows(relaxation),
    );
    const kernel = this.kernel();
    for (heuristic.expansionLimit of this.expansionLimits(
      heuristic,
      new BoundSchedule(heuristic, relaxation, distances, aim, context.uses("lagrangian")),
    )) {
      const incumbent = new BestPath(end, context.options.maxCost);
      const front = (heuristic.front = this.newFront(heuristic, most));
      heuristic.beginSearch();
      const steps = kernel.search(query, start, incumbent, context.limits, { heuristic, front });
      context.stats.labels += steps < 0 ? ~steps : steps;
      if (steps >= 0) return { incumbent, front, trail: kernel.trail };
    }
    throw new Error("the last stage of a search has no expansionLimit to run out of");
  }

  /** With two objectives, each path that is found puts a limit on the second, and that limit can have a multiplier. */
  private newFront(heuristic: Heuristic, most: readonly number[]): ParetoFront | undefined {
    const { length } = this.derivation.model.later;
    if (length === 0) return undefined;
    const [limit] = this.relaxation.limits;
    if (length > 1 || limit?.objective !== 0) return new ParetoFront(length);
    heuristic.most[0] = most[0];
    return new ParetoFront(1, ([second]) => (heuristic.most[0] = mostWithin({ ...limit, isStrict: true }, second)));
  }

  private *expansionLimits(heuristic: Heuristic, stages: BoundSchedule): Generator<number> {
    const { positions, states } = this.relaxation.product.layout;
    heuristic.greed = this.approximation?.greed ?? 1;
    yield* stages.expansionLimits();
    if (heuristic.greed > 1) yield Math.min(2 ** 30, GREEDY_STEPS_PER_NODE * positions * states);
    heuristic.greed = 1;
    yield -1;
  }
}
