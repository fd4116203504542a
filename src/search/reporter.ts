import { TIE, widened } from "../digraph/tolerances.js";
import { floorScaled } from "../graph/decimals.js";
import type { Graph } from "../graph/graph.js";
import type { Plan } from "../plan/plan.js";
import type { Answer, Cost, OneToMany, Path, SolverOptions, Unfinished } from "./core/answers.js";
import { costsOf, type Found, type FoundMany, foundOn, PathTooLong } from "./core/found.js";
import { treeOfAnswers } from "./core/one-to-many.js";
import type { Progress } from "./core/progress.js";

export const NONE: Answer = { status: "none" };

/** Turns what searches find into answers in the user's terms. */
export class Reporter {
  /** The most that a search's cost may be, in its own terms. */
  readonly maxCost: number;
  /** Searches minimize and count whole units, so their costs are divided by these, which are negative for what is maximized. */
  private readonly divisors: readonly number[];

  constructor(
    plan: Plan,
    private readonly options: SolverOptions,
  ) {
    const { maxCost = Infinity } = options;
    const [divisor] = plan.divisors;
    this.maxCost =
      plan.cases[0].objective.type === "int" ? floorScaled(maxCost, divisor) : widened(maxCost * divisor, TIE);
    this.divisors = plan.objectives.map(({ isMaximized }, i) => (isMaximized ? -1 : 1) * plan.divisors[i]);
  }

  inUsersTerms(cost: number, objective: number): number {
    return cost / this.divisors[objective] + 0;
  }

  answer(found: Found | undefined): Answer {
    if (!found || found.cost > this.maxCost) return NONE;
    return this.withCost(found, this.costOf(found));
  }

  /** A `limit`, with what the query had by then. */
  unfinished(message: string, graph: Graph, { best, bound }: Progress): Unfinished {
    const [cost, ...later] = best?.costs ?? [];
    const found = best && cost <= this.maxCost && foundOn(graph, best.walk, cost);
    return {
      status: "limit",
      message,
      ...(found && { best: this.withPath(found, this.costOf(later.length > 0 ? { ...found, later } : found)) }),
      // A bound in doubles may be a last digit off.
      ...(Number.isFinite(bound) && { bound: this.inUsersTerms(Math.min(bound, cost ?? bound), 0) }),
    };
  }

  ranked(paths: readonly Found[]): Answer[] {
    return paths.map((found, i) => ({ ...this.answer(found), rank: i + 1 }));
  }

  many(many: FoundMany): OneToMany {
    const { costs } = many;
    if (this.divisors.length > 1) return this.manyVectors(many);
    const {
      maxCost,
      divisors: [divisor],
    } = this;
    for (let i = 0; i < costs.length; i++) costs[i] = costs[i] > maxCost ? NaN : costs[i] / divisor + 0;
    const answer = (i: number): Answer => {
      const found = Number.isNaN(costs[i]) ? undefined : many.found(i);
      return found ? this.withCost(found, costs[i]) : NONE;
    };
    return {
      costs,
      answers: (i) => [answer(i)],
      tree: many.tree ?? (() => treeOfAnswers(Array.from(costs, (_, i) => answer(i)))),
    };
  }

  /** The costs of several objectives are only in the answers. */
  private manyVectors(many: FoundMany): OneToMany {
    const answer = (i: number): Answer => (Number.isNaN(many.costs[i]) ? NONE : this.answer(many.found(i)));
    return {
      costs: many.costs.map(() => NaN),
      answers: (i) => [answer(i)],
      tree: many.tree ?? (() => treeOfAnswers(Array.from(many.costs, (_, i) => answer(i)))),
    };
  }

  private costOf(found: Found): Cost {
    return found.later ? costsOf(found).map((cost, i) => this.inUsersTerms(cost, i)) : this.inUsersTerms(found.cost, 0);
  }

  private withCost(found: Found, cost: Cost): Answer {
    const answer = this.withPath(found, cost);
    return this.options.epsilon ? { ...answer, approximate: true } : answer;
  }

  private withPath(found: Found, cost: Cost): Path {
    const { end, start } = found;
    if (this.options.costOnly) return { status: "ok", cost, start: start ?? found.path().start, end };
    try {
      const path = found.path();
      return { status: "ok", cost, start: path.start, end, arcs: path.arcs };
    } catch (error) {
      if (!(error instanceof PathTooLong) || start === undefined) throw error;
      return { status: "ok", cost, start, end, message: error.message };
    }
  }
}
