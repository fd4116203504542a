import type { Derivation } from "../plan/derive.js";
import { expressionsOf } from "../plan/model.js";
import { FROM, namesOf, TO } from "../spec/core.js";
import { type Answer, type Fan, FREE, type Query } from "./answers.js";
import { fanOfAnswers } from "./fans.js";
import { type Found, foundAt } from "./found.js";
import { BestPath, type Goal } from "./goals.js";
import { generateConstants } from "./kernel/generate.js";
import type { Kernel } from "./kernel/load.js";
import { evaluate } from "./kernel/module.js";
import { NOWHERE, OVERFLOW } from "./kernel/runtime.js";
import { DECLINED, NetworkSearch } from "./network-search.js";
import { type Trail, treeOfTrail } from "./trail.js";
import type { Workshop } from "./workshop.js";

const NONE: Answer[] = [{ status: "none" }];

/** With an index, up to this many targets are quicker one by one than by a search of the whole graph. */
const FEW_TARGETS = { legs: 128, guided: 8 };

function agreedVertex(pins: readonly number[], first: number, end: number): number {
  let agreed = FREE;
  for (let i = first; i < end; i++) {
    if (pins[i] !== FREE) agreed = agreed === FREE || agreed === pins[i] ? pins[i] : NOWHERE;
  }
  return agreed;
}

/** Answers the queries of one derivation, each by the quickest search that suits it. Faults are thrown. */
export class Strategy {
  /** The vertices that the start is pinned to, then those for the end. */
  private readonly pins: (query: Query) => number[];
  /** Whether `to` does nothing but pin the end, so that one search serves all targets. */
  private readonly servesManyTargets: boolean;
  private readonly readsFrom: boolean;
  private readonly network?: NetworkSearch;
  private kernel?: () => Kernel;

  constructor(
    private readonly workshop: Workshop,
    private readonly derivation: Derivation,
  ) {
    const { model, guidance } = derivation;
    const { startsAt, endsAt } = model;
    this.pins = evaluate(generateConstants(derivation, [...startsAt, ...endsAt]), workshop.graph);
    const readsTo = namesOf("parameter", [...expressionsOf(model), ...startsAt]).includes(TO);
    this.servesManyTargets = !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO;
    this.readsFrom = namesOf("parameter", [model.accept]).includes(FROM);
    this.network = guidance && new NetworkSearch(workshop, derivation, guidance);
  }

  solve(query: Query): Answer[] {
    const { start, end } = this.endsOf(query);
    if (start === NOWHERE || end === NOWHERE) return NONE;
    this.workshop.stats.searches++;
    const found = this.network ? this.network.search(query, start, end) : DECLINED;
    if (found !== DECLINED) return this.answersOf(found, start);
    const goal = new BestPath(end, this.workshop.options.maxCost);
    return this.answersOf(foundAt(this.search(query, start, goal), goal.node, goal.bound), start);
  }

  /** Undefined if the targets are better asked for one by one. `query.to` must be one of them. */
  solveFrom(query: Query, targets: Int32Array): Fan | undefined {
    const { start } = this.endsOf(query);
    if (!this.servesManyTargets || start === NOWHERE) return undefined;
    const swept = this.workshop.options.costOnly && !this.readsFrom && this.network?.costsFrom(query, start, targets);
    const few = this.network?.index && FEW_TARGETS[this.derivation.guidance?.legs ? "legs" : "guided"];
    if (!swept && few && targets.length <= few) return undefined;
    this.workshop.stats.searches++;
    return swept ? this.fanOfCosts(swept, start, targets) : this.searchMany(query, start, targets);
  }

  private endsOf(query: Query): { start: number; end: number } {
    const vertices = this.pins(query);
    const split = this.derivation.model.startsAt.length;
    return { start: agreedVertex(vertices, 0, split), end: agreedVertex(vertices, split, vertices.length) };
  }

  private search(query: Query, start: number, goal: Goal): Trail {
    const { workshop } = this;
    const kernel = (this.kernel ??= workshop.kernel(this.derivation))();
    workshop.budget.restart();
    workshop.stats.labels += kernel.search(query, start, goal, workshop.budget);
    return kernel.trail;
  }

  private searchMany(query: Query, start: number, targets: Int32Array): Fan {
    const goal = this.workshop.manyTargets();
    goal.want(targets, this.workshop.options.maxCost);
    const trail = this.search(query, start, goal);
    const costs = this.workshop.fanCosts(targets.length);
    for (let i = 0; i < targets.length; i++)
      costs[i] = goal.nodes[targets[i]] < 0 ? NaN : this.reported(goal.costs[targets[i]]);
    return {
      costs,
      answers: (i) => this.answersOf(foundAt(trail, goal.nodes[targets[i]], goal.costs[targets[i]]), start),
      tree: () =>
        treeOfTrail(
          trail,
          targets.map((target, i) => (Number.isNaN(costs[i]) ? -1 : goal.nodes[target])),
        ),
    };
  }

  private fanOfCosts(costs: Float64Array, start: number, targets: Int32Array): Fan {
    const unreported = new Map<number, number>();
    for (let i = 0; i < costs.length; i++) {
      const cost = costs[i];
      costs[i] = cost === Infinity ? NaN : this.reported(cost);
      if (cost > Number.MAX_SAFE_INTEGER && cost < Infinity) unreported.set(i, cost);
    }
    const answers = (i: number): Answer[] => {
      const cost = unreported.get(i) ?? costs[i];
      return this.answersOf(
        Number.isNaN(cost) ? undefined : { cost, end: targets[i], path: () => ({ start, arcs: [] }) },
        start,
      );
    };
    return { costs, answers, tree: () => fanOfAnswers([]).tree() };
  }

  private isExact(cost: number): boolean {
    if (!Number.isFinite(cost)) return this.derivation.mayBeInfinite;
    return this.workshop.plan.objectiveType === "real" || Math.abs(cost) <= Number.MAX_SAFE_INTEGER;
  }

  private isWanted(cost: number): boolean {
    return cost <= (this.workshop.options.maxCost ?? Infinity);
  }

  /** The cost as a fan lists it. */
  private reported(cost: number): number {
    return this.isWanted(cost) && this.isExact(cost) ? cost + 0 : NaN;
  }

  private answersOf(found: Found | undefined, pinnedStart: number): Answer[] {
    if (!found || !this.isWanted(found.cost)) return NONE;
    const { plan, options } = this.workshop;
    if (!this.isExact(found.cost)) {
      return [
        { status: "error", message: `the cost ${plan.objectiveType === "int" ? OVERFLOW : "is too large for a real"}` },
      ];
    }
    const [cost, { end }] = [found.cost + 0, found];
    if (options.costOnly)
      return [{ status: "ok", cost, start: pinnedStart === FREE ? found.path().start : pinnedStart, end }];
    const { start, arcs } = found.path();
    return [{ status: "ok", cost, start, end, arcs }];
  }
}
