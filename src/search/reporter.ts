import type { Derivation } from "../plan/derive.js";
import type { Plan } from "../plan/plan.js";
import type { Answer, Fan, SolverOptions } from "./answers.js";
import { treeOfAnswers } from "./fans.js";
import { type Found, type FoundMany, PathTooLong } from "./found.js";
import { OVERFLOW } from "./kernel/runtime.js";

const NONE: Answer = { status: "none" };

/** Turns what a search found into answers, so that no rounded or unwanted cost gets out. */
export class Reporter {
  private readonly maxCost: number;

  constructor(
    private readonly objectiveType: Plan["objectiveType"],
    private readonly options: SolverOptions,
  ) {
    this.maxCost = options.maxCost ?? Infinity;
  }

  answer(found: Found | undefined, derivation: Derivation): Answer {
    if (!found || found.cost > this.maxCost) return NONE;
    if (!this.isExact(found.cost, derivation)) {
      return {
        status: "error",
        message: `the cost ${this.objectiveType === "int" ? OVERFLOW : "is too large for a real"}`,
      };
    }
    const answer = this.withPath(found);
    return this.options.epsilon && answer.status === "ok" ? { ...answer, approximate: true } : answer;
  }

  fan(many: FoundMany, derivation: Derivation): Fan {
    const { costs } = many;
    const withheld = new Map<number, Answer>();
    for (let i = 0; i < costs.length; i++) {
      if (costs[i] > this.maxCost) costs[i] = NaN;
      if (Number.isNaN(costs[i]) || this.isExact(costs[i], derivation)) continue;
      withheld.set(i, this.answer(many.found(i), derivation));
      costs[i] = NaN;
    }
    const answer = (i: number): Answer =>
      Number.isNaN(costs[i]) ? (withheld.get(i) ?? NONE) : this.answer(many.found(i), derivation);
    return {
      costs,
      answers: (i) => [answer(i)],
      tree: many.tree ?? (() => treeOfAnswers(Array.from(costs, (_, i) => answer(i)))),
    };
  }

  private isExact(cost: number, { mayBeInfinite }: Derivation): boolean {
    if (Math.abs(cost) <= Number.MAX_SAFE_INTEGER) return true;
    return Number.isFinite(cost) ? this.objectiveType === "real" : mayBeInfinite;
  }

  private withPath(found: Found): Answer {
    const { end, start } = found;
    const cost = found.cost + 0;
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
