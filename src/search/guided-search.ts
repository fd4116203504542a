import { approximationOf, type Approximation } from "../plan/approximation.js";
import type { Derivation } from "../plan/derive.js";
import { guidedEngine } from "../plan/engine.js";
import type { Guidance } from "../plan/guidance.js";
import type { Query } from "./answers.js";
import type { Distances } from "./distances.js";
import { type Found, foundAt } from "./found.js";
import { BestPath } from "./goals.js";
import { Guide } from "./guide.js";
import type { Kernel } from "./kernel/load.js";
import { Machine } from "./machine.js";
import { type Aim, Stages } from "./stages.js";
import type { Workshop } from "./workshop.js";

/** Greed can lead a search astray, so it gets this many steps for each node before the search goes on without it. */
const GREEDY_STEPS_PER_NODE = 2;

/** A* on labels, tried again with more bounds for as long as it runs out of allowance. */
export class GuidedSearch {
  private readonly kernel: () => Kernel;
  private readonly approximation?: Approximation;
  private machine?: Machine;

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
      { ...derivation, engine: guidedEngine(derivation.engine), costBits: this.approximation?.costBits },
      guidance,
    );
  }

  search(query: Query, start: number, end: number, distances: Distances, aim: Aim): Found | undefined {
    const { workshop, derivation, guidance } = this;
    const most = aim.limits.map((value, i) => {
      const { usage, isStrict } = guidance.limits[i];
      return usage.type === "real" ? value : isStrict ? Math.ceil(value) - 1 : Math.floor(value);
    });
    const guide = new Guide(most, derivation.model.cost.type === "int", this.maxCost);
    const kernel = this.kernel();
    for (guide.allowance of this.allowances(
      guide,
      new Stages(guide, guidance, distances, aim, workshop.uses("lagrangian")),
    )) {
      const goal = new BestPath(end, workshop.options.maxCost);
      const steps = kernel.search(query, start, goal, workshop.budget, guide);
      workshop.stats.labels += steps < 0 ? ~steps : steps;
      if (steps < 0) continue;
      const found = foundAt(kernel.trail, goal.node, goal.bound, start);
      return found && this.approximation?.costBits ? this.withTrueCost(query, found) : found;
    }
    throw new Error("the last stage of a search has no allowance to run out of");
  }

  private *allowances(guide: Guide, stages: Stages): Generator<number> {
    const { positions, states } = this.guidance.network.layout;
    guide.greed = this.approximation?.greed ?? 1;
    yield* stages.allowances();
    if (guide.greed > 1) yield Math.min(2 ** 30, GREEDY_STEPS_PER_NODE * positions * states);
    guide.greed = 1;
    yield -1;
  }

  /** The search rounded its costs up. */
  private withTrueCost(query: Query, found: Found): Found {
    const { graph } = this.workshop;
    const machine = (this.machine ??= new Machine(graph, this.derivation));
    const path = found.path();
    machine.bind(query);
    let [vertex, state] = [path.start, machine.start(path.start)];
    for (const arc of path.arcs) [vertex, state] = [graph.head[arc], machine.step(state, machine.cost, vertex, arc)];
    return { ...found, cost: machine.cost, path: () => path };
  }
}
