import { OpqError, UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Plan } from "../plan/plan.js";
import type { QueryShape } from "../plan/strategy/strategy.js";
import type { Answer, Failure, OneToMany, Query, SearchStats, Solver, SolverOptions } from "./core/answers.js";
import { SearchContext } from "./core/context.js";
import { type Declined, DECLINED, type Fallbacks, settled, type SearchTask } from "./core/engine.js";
import { undominated } from "./core/found.js";
import { QueryFault, Unbounded } from "./core/limits.js";
import { addCount } from "./core/stats.js";
import { Dispatcher, type Prepared } from "./dispatcher.js";
import { listBest, mostRanked } from "./goals/k-best.js";
import { checkIndex } from "./indexing/check-index.js";
import { ofAnswers, ofFailure } from "./one-to-many.js";
import { NONE, Reporter } from "./reporter.js";

function failureOf(error: unknown): Failure {
  if (error instanceof Unbounded) return { status: "unbounded" };
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

/** What a query to one target asks for. */
export function wantedOf({ isPareto }: Plan, options: SolverOptions): QueryShape["wants"] {
  return isPareto ? "front" : rankingFlag(options) ? "ranked" : "best";
}

/** Whether a strategy for many targets is tried before that for each pair. */
export function isAskedAtOnce(wants: QueryShape["wants"], targetCount: number): boolean {
  return wants === "best" && targetCount > 1;
}

/** Runs each query's strategy, turns faults into answers, and counts which engine answered. */
class PlanSolver implements Solver {
  readonly stats: SearchStats;
  private readonly dispatcher: Dispatcher;
  private readonly reporter: Reporter;
  private readonly wants: QueryShape["wants"];
  private prepared?: Prepared;

  constructor(private readonly context: SearchContext) {
    const { plan, options, stats } = context;
    this.stats = stats;
    this.dispatcher = new Dispatcher(context, plan.cases);
    this.reporter = new Reporter(plan, options);
    this.wants = wantedOf(plan, options);
  }

  solve(query: Query): Answer[] {
    try {
      return this.answer(this.begin(this.wants, query), this.taskOf(query));
    } catch (error) {
      return [failureOf(error)];
    } finally {
      this.count(1);
    }
  }

  solveFrom(query: Query, targets: Int32Array): OneToMany {
    const many = isAskedAtOnce(this.wants, targets.length)
      ? this.atOnce({ ...query, to: targets[0] }, targets)
      : DECLINED;
    if (many === DECLINED) return ofAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    this.count(targets.length);
    return many;
  }

  private atOnce(query: Query, targets: Int32Array): OneToMany | Declined {
    try {
      const many = this.begin("many", query, targets.length).findMany(this.taskOf(query), targets);
      return many === DECLINED ? many : this.reporter.many(many);
    } catch (error) {
      const failure = failureOf(error);
      // A fault on the way to one target need not concern the others.
      return failure.status === "limit" ? ofFailure(failure, targets.length) : DECLINED;
    }
  }

  private answer(engine: Fallbacks, task: SearchTask): Answer[] {
    const { reporter } = this;
    if (this.wants === "best") return [reporter.answer(settled(engine.findBest(task)))];
    const { paths, fault } =
      this.wants === "front" ? { paths: undominated(settled(engine.findFront(task))) } : this.rank(engine, task);
    const answers = reporter.ranked(paths);
    return fault ? [...answers, failureOf(fault)] : answers.length > 0 ? answers : [NONE];
  }

  private rank(engine: Fallbacks, task: SearchTask): ReturnType<typeof listBest> {
    const { context } = this;
    const inOrder = settled(engine.findRanked(task, mostRanked(context.options)));
    // Paths are found as they are asked for, and the searches for them must not take the credit.
    const name = context.engine;
    const listed = listBest(inOrder, context.options);
    context.engine = name;
    return listed;
  }

  private taskOf(query: Query): SearchTask {
    return { query, start: query.from, end: query.to, maxCost: this.context.options.maxCost ?? Infinity };
  }

  private begin(wants: QueryShape["wants"], query: Query, targetCount?: number): Fallbacks {
    const { context } = this;
    context.limits.restart();
    context.hasReadIndex = false;
    this.prepared = undefined;
    return (this.prepared = this.dispatcher.prepare(wants, query, targetCount)).engine;
  }

  private count(queries: number): void {
    const { context, prepared, stats } = this;
    if (!prepared) return;
    addCount(stats.engines, context.engine, queries);
    if (context.options.index && !context.hasReadIndex) addCount(stats.unindexed, prepared.whyUnindexed(), queries);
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
