import { OpqError, UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { checkIndex } from "../hierarchy/index-file.js";
import { guidedEngine } from "../plan/strategy/kernel.js";
import { networkUse } from "../plan/strategy/walks.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import {
  type Answer,
  type Failure,
  type OneToMany,
  type Query,
  type SearchStats,
  type Solver,
  type SolverOptions,
} from "./core/answers.js";
import { BestSearch } from "./goals/lexicographic.js";
import { QueryFault, Unbounded } from "./core/limits.js";
import { ofAnswers, ofFailure } from "./one-to-many.js";
import { generateKernel } from "./codegen/generate.js";
import { ParetoSearch } from "./goals/pareto.js";
import { RankedSearch } from "./goals/k-best.js";
import { NONE, Reporter } from "./reporter.js";
import { SearchContext } from "./core/context.js";

function failureOf(error: unknown): Failure {
  if (error instanceof Unbounded) return { status: "unbounded" };
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

/** Picks the search for the plan's goal, and turns faults into answers. */
class PlanSolver implements Solver {
  readonly stats: SearchStats;
  private readonly search: BestSearch | ParetoSearch | RankedSearch;
  private readonly reporter: Reporter;

  constructor(private readonly context: SearchContext) {
    const { plan, options, stats } = context;
    this.stats = stats;
    this.search = new (plan.isPareto ? ParetoSearch : rankingFlag(options) ? RankedSearch : BestSearch)(
      context,
      plan.cases,
    );
    this.reporter = new Reporter(plan, options);
  }

  solve(query: Query): Answer[] {
    const { search, reporter } = this;
    this.context.limits.restart();
    try {
      if (search instanceof BestSearch) return [reporter.answer(search.find(query))];
      const { outcomes, fault } =
        search instanceof RankedSearch ? search.find(query) : { outcomes: search.find(query) };
      const answers = reporter.ranked(outcomes);
      return fault ? [...answers, failureOf(fault)] : answers.length > 0 ? answers : [NONE];
    } catch (error) {
      return [failureOf(error)];
    }
  }

  solveFrom(query: Query, targets: Int32Array): OneToMany {
    const oneByOne = (): OneToMany => ofAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    if (targets.length < 2 || !(this.search instanceof BestSearch)) return oneByOne();
    this.context.limits.restart();
    try {
      const many = this.search.findMany({ ...query, to: targets[0] }, targets);
      return many ? this.reporter.many(many) : oneByOne();
    } catch (error) {
      const failure = failureOf(error);
      // A fault on the way to one target need not concern the others.
      return failure.status === "limit" ? ofFailure(failure, targets.length) : oneByOne();
    }
  }
}

/** The flag that asks for several paths, if one does. */
export function rankingFlag({ k, allOptimal }: SolverOptions): string | undefined {
  return allOptimal ? "--all-optimal" : k !== undefined ? "--k" : undefined;
}

function checkRanking({ isPareto }: Plan, options: SolverOptions): void {
  const flag = rankingFlag(options);
  const { k = 1, epsilon } = options;
  if (!flag) return;
  if (!Number.isSafeInteger(k) || k < 1) throw new UsageError(`found ${k} for --k, expected a whole number from 1`);
  if (isPareto) throw new UsageError(`${flag} ranks paths, but a pareto goal has no order; use minimize or maximize`);
  if (epsilon) throw new UsageError(`${flag} lists paths in their exact order; leave out --epsilon`);
}

/** Refuses options that mean nothing for the plan's goal. */
export function checkSolverOptions(plan: Plan, options: SolverOptions): void {
  checkRanking(plan, options);
  const [{ objectives }, { maxCost, epsilon }] = [plan, options];
  const flag = maxCost !== undefined ? "--max-cost" : epsilon ? "--epsilon" : undefined;
  if (flag && (objectives.length > 1 || objectives[0].isMaximized)) {
    throw new UsageError(`${flag} needs a goal that minimizes one objective; state a bound after s.t. instead`);
  }
}

export function createSolver(graph: Graph, plan: Plan, options: SolverOptions = {}): Solver {
  if (plan.schema.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
  }
  checkSolverOptions(plan, options);
  if (options.index) checkIndex(options.index, plan);
  return new PlanSolver(new SearchContext(graph, plan, options));
}

/** The source of the plan's search: the one that follows bounds, if a query with a target does. */
export function emitKernel(plan: Plan): string {
  const derivation = usualDerivation(plan);
  const { relaxation, engine } = derivation;
  const use = relaxation && networkUse(derivation, relaxation, false, plan.options.without);
  if (!use?.bounds || use.legs) return generateKernel(derivation).code;
  return generateKernel({ ...derivation, engine: guidedEngine(engine) }, relaxation).code;
}
