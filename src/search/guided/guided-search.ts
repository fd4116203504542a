import { approximationOf, type Approximation } from "../../plan/approximation.js";
import type { Derivation } from "../../plan/derive.js";
import { guidedEngine } from "../../plan/engine.js";
import type { Guidance } from "../../plan/guidance.js";
import type { Limit } from "../../plan/limits.js";
import type { Query } from "../answers.js";
import type { Distances } from "./distances.js";
import { type Found, foundAt, type Outcome, outcomesOf } from "../found.js";
import { Front } from "../objectives/front.js";
import { BestPath } from "../goals.js";
import { Guide } from "./guide.js";
import type { Kernel } from "../kernel/load.js";
import { Replay } from "../replay.js";
import { type Aim, Stages } from "./stages.js";
import type { Trail } from "../trail.js";
import type { Workshop } from "../workshop.js";

/** Greed can lead a search astray, so it gets this many steps for each node before the search goes on without it. */
const GREEDY_STEPS_PER_NODE = 2;

function mostWithin({ usage, isStrict }: Limit, value: number): number {
  return usage.type === "real" ? value : isStrict ? Math.ceil(value) - 1 : Math.floor(value);
}

/** A* on labels, tried again with more bounds for as long as it runs out of allowance. */
export class GuidedSearch {
  private readonly kernel: () => Kernel;
  private readonly approximation?: Approximation;
  private replay?: Replay;

  constructor(
    private readonly workshop: Workshop,
    private readonly derivation: Derivation,
    private readonly guidance: Guidance,
    private readonly maxCost: number,
  ) {
    // Whether any path is within the most that may be paid is an exact question.
    const { epsilon = 0, maxCost: most = Infinity } = workshop.options;
    this.approximation = most === Infinity ? approximationOf(derivation, epsilon) : undefined;
    this.kernel = workshop.kernel(
      { ...derivation, engine: guidedEngine(derivation.engine), approximation: this.approximation },
      guidance,
    );
  }

  search(query: Query, start: number, end: number, distances: Distances, aim: Aim): Found | undefined {
    const { goal, trail } = this.run(query, start, end, distances, aim);
    const found = foundAt(trail, goal.node, goal.bound, start);
    if (!found || !this.approximation?.costBits) return found;
    // The search rounded its costs up.
    const path = found.path();
    return {
      ...found,
      cost: (this.replay ??= new Replay(this.workshop.graph, this.derivation)).bind(query).costOf(path),
      path: () => path,
    };
  }

  searchFront(query: Query, start: number, end: number, distances: Distances, aim: Aim): Outcome[] {
    const { front, trail } = this.run(query, start, end, distances, aim);
    return outcomesOf(front as Front, trail, start);
  }

  private run(
    query: Query,
    start: number,
    end: number,
    distances: Distances,
    aim: Aim,
  ): { goal: BestPath; front?: Front; trail: Trail } {
    const { workshop, derivation, guidance } = this;
    const most = aim.limits.map((value, i) => mostWithin(guidance.limits[i], value));
    const guide = new Guide(
      Float64Array.from(most),
      derivation.model.cost.type === "int",
      this.maxCost,
      workshop.boundRows(guidance),
    );
    const kernel = this.kernel();
    for (guide.allowance of this.allowances(
      guide,
      new Stages(guide, guidance, distances, aim, workshop.uses("lagrangian")),
    )) {
      const goal = new BestPath(end, workshop.options.maxCost);
      const front = (guide.front = this.newFront(guide, most));
      guide.beginSearch();
      const steps = kernel.search(query, start, goal, workshop.budget, { guide, front });
      workshop.stats.labels += steps < 0 ? ~steps : steps;
      if (steps >= 0) return { goal, front, trail: kernel.trail };
    }
    throw new Error("the last stage of a search has no allowance to run out of");
  }

  /** With two objectives, each path that is found puts a limit on the second, and that limit can have a price. */
  private newFront(guide: Guide, most: readonly number[]): Front | undefined {
    const { length } = this.derivation.model.later;
    if (length === 0) return undefined;
    const [limit] = this.guidance.limits;
    if (length > 1 || limit?.objective !== 0) return new Front(length);
    guide.most[0] = most[0];
    return new Front(1, ([second]) => (guide.most[0] = mostWithin({ ...limit, isStrict: true }, second)));
  }

  private *allowances(guide: Guide, stages: Stages): Generator<number> {
    const { positions, states } = this.guidance.network.layout;
    guide.greed = this.approximation?.greed ?? 1;
    yield* stages.allowances();
    if (guide.greed > 1) yield Math.min(2 ** 30, GREEDY_STEPS_PER_NODE * positions * states);
    guide.greed = 1;
    yield -1;
  }
}
