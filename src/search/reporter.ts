import type { Plan } from "../plan/plan.js";
import type { Answer, Cost, OneToMany, SolverOptions } from "./core/answers.js";
import { costsOf, type Found, type FoundMany, PathTooLong } from "./core/found.js";
import { treeOfAnswers } from "./one-to-many.js";

export const NONE: Answer = { status: "none" };

/** Turns what searches find into answers in the user's terms. */
export class Reporter {
  private readonly maxCost: number;
  /** Searches minimize, so they give the negative of what is maximized. */
  private readonly signs: readonly number[];

  constructor(
    { objectives }: Plan,
    private readonly options: SolverOptions,
  ) {
    this.maxCost = options.maxCost ?? Infinity;
    this.signs = objectives.map(({ isMaximized }) => (isMaximized ? -1 : 1));
  }

  answer(found: Found | undefined): Answer {
    if (!found || found.cost > this.maxCost) return NONE;
    const { signs } = this;
    const cost = found.later ? costsOf(found).map((cost, i) => signs[i] * cost + 0) : signs[0] * found.cost + 0;
    const answer = this.withPath(found, cost);
    return this.options.epsilon && answer.status === "ok" ? { ...answer, approximate: true } : answer;
  }

  ranked(paths: readonly Found[]): Answer[] {
    return paths.map((found, i) => ({ ...this.answer(found), rank: i + 1 }));
  }

  many(many: FoundMany): OneToMany {
    const { costs } = many;
    const [sign] = this.signs;
    for (let i = 0; i < costs.length; i++) costs[i] = costs[i] > this.maxCost ? NaN : sign * costs[i] + 0;
    const answer = (i: number): Answer => {
      const found = Number.isNaN(costs[i]) ? undefined : many.found(i);
      return this.answer(found && { ...found, cost: sign * costs[i] });
    };
    return {
      costs,
      answers: (i) => [answer(i)],
      tree: many.tree ?? (() => treeOfAnswers(Array.from(costs, (_, i) => answer(i)))),
    };
  }

  private withPath(found: Found, cost: Cost): Answer {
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
