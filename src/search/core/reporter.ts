import { TIE, widened } from "../../digraph/tolerances.js";
import { floorScaled } from "../../graph/decimals.js";
import type { Graph, Split } from "../../graph/graph.js";
import type { PartEdges } from "../../graph/positions.js";
import type { Plan } from "../../plan/plan.js";
import type { Answer, Cost, OneToMany, Path, SolverOptions, Unfinished } from "./answers.js";
import { carrierOf, costsOf, type Found, type FoundMany, foundOn, PathTooLong, type Walk } from "./found.js";
import { treeOfAnswers } from "./one-to-many.js";
import type { Progress } from "./progress.js";
import { type Summand, summandsOf, totalsAlong } from "./summands.js";

export const NONE: Answer = { status: "none" };

/** Turns what searches find into answers in the user's terms. */
export class Reporter {
  /** The most that a search's cost may be, in its own terms. */
  readonly maxCost: number;
  /** Searches minimize and count whole units, so their costs are divided by these, which are negative for what is maximized. */
  private readonly divisors: readonly number[];
  private readonly summands: readonly Summand[];

  constructor(
    private readonly graph: Graph,
    plan: Plan,
    private readonly options: SolverOptions,
  ) {
    const { maxCost = Infinity } = options;
    const [divisor] = plan.divisors;
    this.summands = summandsOf(graph.split?.whole ?? graph, options.totals);
    this.maxCost =
      plan.cases[0].objective.type === "int" ? floorScaled(maxCost, divisor) : widened(maxCost * divisor, TIE);
    this.divisors = plan.objectives.map(({ isMaximized }, i) => (isMaximized ? -1 : 1) * plan.divisors[i]);
  }

  inUsersTerms(cost: number, objective: number): number {
    return cost / this.divisors[objective] + 0;
  }

  answer(found: Found | undefined): Answer {
    if (!found || found.cost > this.maxCost) return NONE;
    return this.marked(this.withPath(found, this.costOf(found)));
  }

  /** A `limit`, with what the query had by then. */
  unfinished(message: string, { best, bound }: Progress): Unfinished {
    const [cost, ...later] = best?.costs ?? [];
    const found = best && cost <= this.maxCost && foundOn(this.graph, best.walk, cost);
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

  /** For a path in the whole graph, whose ends may lie on edges. */
  cutAnswer(found: Found, cuts: PartEdges): Answer {
    if (found.cost > this.maxCost) return NONE;
    const { summands, options } = this;
    const walk = !options.costOnly || summands.length > 0 ? { ...found.path(), ...cuts } : undefined;
    const path = this.withoutPath(found, this.costOf(found), walk && this.totalsAlong(undefined, walk));
    return this.marked(options.costOnly ? path : { ...path, ...walk });
  }

  many(many: FoundMany): OneToMany {
    const { maxCost, divisors, summands, options } = this;
    const { costs } = many;
    const [divisor] = divisors;
    const isVector = divisors.length > 1;
    if (!isVector && (divisor !== 1 || maxCost < Infinity || costs.includes(0)))
      for (let i = 0; i < costs.length; i++) costs[i] = costs[i] > maxCost ? NaN : costs[i] / divisor + 0;
    const carrier = carrierOf(many, this.graph);
    const isCarried = carrier && (options.costOnly || options.loadsFlows);
    const totals = isCarried ? summands.map((summand) => summand.valuesOf(carrier.sums(summand))) : undefined;
    const answer = (i: number): Answer => {
      const found = Number.isNaN(costs[i]) ? undefined : many.found(i);
      if (!found) return NONE;
      const cost = isVector ? this.costOf(found) : costs[i];
      if (!totals) return this.marked(this.withPath(found, cost));
      const own =
        summands.length > 0 ? Object.fromEntries(summands.map(({ name }, k) => [name, totals[k][i]])) : undefined;
      return this.marked(this.withoutPath(found, cost, own));
    };
    return {
      // The costs of several objectives are only in the answers.
      costs: isVector ? costs.map(() => NaN) : costs,
      answers: (i) => [answer(i)],
      tree: many.tree ?? (() => treeOfAnswers(Array.from(costs, (_, i) => answer(i)))),
      totals,
      load:
        carrier &&
        ((demand, flows) =>
          carrier.load(
            demand.map((amount, i) => (Number.isNaN(costs[i]) ? 0 : amount)),
            flows,
          )),
    };
  }

  private costOf(found: Found): Cost {
    return found.later ? costsOf(found).map((cost, i) => this.inUsersTerms(cost, i)) : this.inUsersTerms(found.cost, 0);
  }

  private marked(path: Path): Path {
    return this.options.epsilon ? { ...path, approximate: true } : path;
  }

  private totalsAlong(split: Split | undefined, walk: Walk & PartEdges): Path["totals"] {
    return this.summands.length > 0 ? totalsAlong(this.summands, split, walk) : undefined;
  }

  private withoutPath(found: Found, cost: Cost, totals?: Path["totals"]): Path {
    const path: Path = { status: "ok", cost, start: found.start ?? found.path().start, end: found.end };
    return totals ? { ...path, totals } : path;
  }

  private withPath(found: Found, cost: Cost): Path {
    const { end, start } = found;
    const { costOnly } = this.options;
    if (costOnly && this.summands.length === 0) return this.withoutPath(found, cost);
    try {
      const walk = found.path();
      const totals = this.totalsAlong(this.graph.split, walk);
      if (costOnly) return this.withoutPath(found, cost, totals);
      const path: Path = { status: "ok", cost, start: walk.start, end, arcs: walk.arcs };
      return totals ? { ...path, totals } : path;
    } catch (error) {
      if (!(error instanceof PathTooLong) || start === undefined) throw error;
      return { status: "ok", cost, start, end, message: error.message };
    }
  }
}
