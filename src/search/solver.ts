import { OpqError } from "../errors.js";
import { isCountOf } from "../graph/decimals.js";
import type { Graph } from "../graph/graph.js";
import { type NormalCases, normalCasesOf } from "../plan/normal-cases.js";
import { compilePlan, inDoubles, type Plan } from "../plan/plan.js";
import type { QueryShape } from "../plan/strategy/strategy.js";
import { backwardStep, outwardStep, type TableShape } from "../plan/strategy/whole-tables.js";
import { PARAMETER_UNIT, scaledParameters } from "../spec/decimals.js";
import type { Answer, Failure, OneToMany, Query, SearchStats, Solver, SolverOptions } from "./core/answers.js";
import { SearchContext } from "./core/context.js";
import { type Declined, DECLINED, decliningOnFault, type Fallbacks, type SearchTask, settled } from "./core/engine.js";
import { undominated, type Walk } from "./core/found.js";
import { tiesOf } from "./core/front.js";
import { Overflow, QueryFault, Unbounded } from "./core/limits.js";
import { LruCache } from "./core/lru-cache.js";
import { ofAnswers } from "./core/one-to-many.js";
import { NONE, Reporter } from "./core/reporter.js";
import { addCount } from "./core/stats.js";
import { atHandIn, Dispatcher, type Prepared } from "./dispatcher.js";
import { listBest, mostRanked } from "./goals/k-best.js";
import { adaptIndex } from "./indexing/adapt-index.js";
import { checkIndex } from "./indexing/check-index.js";
import { checkSolverOptions, isAskedAtOnce, mayGoBackward, wantedOf } from "./options.js";
import { rootContext } from "./root-context.js";
import { type SolverOfParts, SplittingSolver } from "./splitting/splitting-solver.js";
import { BackwardLabels } from "./tables/backward-labels.js";
import { OutwardLabels } from "./tables/outward-labels.js";
import type { Inward, Outward, TableSolver, Terminus } from "./tables/table-solver.js";
import { Verifier } from "./verifier.js";

function failureOf(error: unknown): Failure {
  if (error instanceof Unbounded) return { status: "unbounded" };
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

/** Runs each query's strategy, turns faults into answers, and counts which engine answered. */
class PlanSolver implements SolverOfParts {
  readonly stats: SearchStats;
  private readonly normal: NormalCases;
  private readonly dispatcher: Dispatcher;
  /** For the queries that the normal form does not serve. */
  private readonly asWritten: Dispatcher;
  private readonly reporter: Reporter;
  private readonly verifier: Verifier;
  private readonly wants: QueryShape["wants"];
  private readonly ties: readonly number[];
  /** The positions of the parameters that are counted in whole units. */
  private readonly scaled: readonly number[];
  private prepared?: Prepared;
  private doubles?: SolverOfParts;
  private readonly outwards = new LruCache<OutwardLabels | undefined>(1);

  constructor(private readonly context: SearchContext) {
    const { graph, plan, options, stats } = context;
    this.stats = stats;
    this.normal = normalCasesOf(plan);
    this.dispatcher = new Dispatcher(context, this.normal.cases);
    this.asWritten = new Dispatcher(context, plan.cases);
    this.reporter = new Reporter(graph, plan, options);
    this.verifier = new Verifier(graph, plan, this.reporter, !!options.verify);
    this.wants = wantedOf(plan, options);
    this.ties = tiesOf(plan.cases[0]);
    this.scaled = scaledParameters(plan.cases);
  }

  solve(query: Query): Answer[] {
    if (!this.fitsUnits(query)) return this.inDoubles().solve(query);
    const { context } = this;
    let answers: Answer[];
    try {
      answers = this.answer(this.begin(this.wants, query), this.taskOf(query));
    } catch (error) {
      if (this.isForDoubles(error)) return this.inDoubles().solve(query);
      answers = [this.withProgress(failureOf(error))];
    }
    this.count(1);
    if (context.outranReplay && !context.options.verify) return answers;
    return answers.map((answer) => this.verifier.checked(answer, query));
  }

  solveFrom(query: Query, targets: Int32Array): OneToMany {
    if (!this.fitsUnits(query)) return this.inDoubles().solveFrom(query, targets);
    const many = isAskedAtOnce(this.wants, targets.length)
      ? this.atOnce({ ...query, to: targets[0] }, targets)
      : DECLINED;
    if (many === DECLINED) return ofAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    this.count(targets.length);
    if (!this.context.options.verify) return many;
    return {
      ...many,
      answers: (i) => many.answers(i).map((answer) => this.verifier.checked(answer, { ...query, to: targets[i] })),
    };
  }

  costsToPositions(query: Query, targets: Int32Array): OneToMany | undefined {
    const applies = this.fitsUnits(query) && isAskedAtOnce(this.wants, targets.length);
    const many = applies ? this.atOnce({ ...query, to: targets[0] }, targets) : DECLINED;
    if (many === DECLINED) return undefined;
    this.count(targets.length);
    return many;
  }

  inward(query: Query, targets: readonly Terminus[], table: TableShape): Inward | undefined {
    if (!this.fitsUnits(query)) return this.inDoubles().inward(query, targets, table);
    const { context, reporter } = this;
    if (!mayGoBackward(context.plan, context.options)) return undefined;
    const inward = decliningOnFault(() => {
      const step = backwardStep(this.dispatcherFor(query).problemFor(query), table, atHandIn(context));
      const wanted = Math.min(table.nearest ?? Infinity, targets.length);
      return step && new BackwardLabels(context, step, reporter, query, targets, wanted);
    });
    return inward === DECLINED ? undefined : inward;
  }

  outward(query: Query): Outward | undefined {
    if (!this.fitsUnits(query)) return this.inDoubles().outward(query);
    const { context, reporter } = this;
    // The sources of one table share their values, and so their code.
    const search = this.outwards.get(String(query.parameters.filter((value) => typeof value === "number")), () => {
      const step = outwardStep(this.dispatcherFor(query).problemFor(query), atHandIn(context));
      return step && new OutwardLabels(context, step, reporter);
    });
    return search?.search(query);
  }

  private withProgress(failure: Failure): Answer {
    const { options, progress } = this.context;
    const isWanted = options.bestFound && failure.status === "limit";
    return isWanted ? this.reporter.unfinished(failure.message, progress) : failure;
  }

  private atOnce(query: Query, targets: Int32Array): OneToMany | Declined {
    try {
      const many = this.begin("many", query, targets.length).findMany(this.taskOf(query), targets);
      return many === DECLINED ? many : this.reporter.many(many);
    } catch (error) {
      // A fault on the way to one target need not concern the others. Any other error is thrown again.
      failureOf(error);
      return DECLINED;
    }
  }

  private answer(engine: Fallbacks, task: SearchTask): Answer[] {
    const { reporter } = this;
    if (this.wants === "best") return [reporter.answer(settled(engine.findBest(task)))];
    const { paths, fault } =
      this.wants === "front"
        ? { paths: undominated(settled(engine.findFront(task)), this.ties) }
        : this.rank(engine, task);
    if (this.isForDoubles(fault)) throw fault;
    const answers = reporter.ranked(paths);
    return fault ? [...answers, failureOf(fault)] : answers.length > 0 ? answers : [NONE];
  }

  private rank(engine: Fallbacks, task: SearchTask): ReturnType<typeof listBest> {
    const { context } = this;
    const inOrder = settled(engine.findRanked(task, mostRanked(context.options)));
    // Paths are found as they are asked for, and the searches for them must not take the credit.
    const name = context.engine;
    const listed = listBest(inOrder, context.options, task.maxCost, this.ties);
    context.engine = name;
    return listed;
  }

  private fitsUnits({ parameters }: Query): boolean {
    return this.scaled.every((i) => isCountOf(parameters[i] as number, PARAMETER_UNIT));
  }

  /** A sum of decimals that is too large to be exact is a double, not an error. */
  private isForDoubles(error: unknown): boolean {
    return error instanceof Overflow && this.context.plan.inDoubles !== undefined;
  }

  private inDoubles(): SolverOfParts {
    if (this.doubles) return this.doubles;
    const { context } = this;
    const { graph, options } = context;
    const plan = inDoubles(context.plan) as Plan;
    const index = options.index && adaptIndex(options.index, context.whole.graph, plan, context.plan);
    return (this.doubles = new PlanSolver(new SearchContext(graph, plan, { ...options, index }, context)));
  }

  private taskOf(query: Query): SearchTask {
    return { query, start: query.from, end: query.to, maxCost: this.reporter.maxCost };
  }

  private begin(wants: QueryShape["wants"], query: Query, targetCount?: number): Fallbacks {
    const { context } = this;
    context.limits.restart();
    const judge = wants === "best" ? (walk: Walk) => this.verifier.costsOf(walk, query) : undefined;
    context.progress.restart(judge, context.options.bestFound);
    context.hasReadIndex = false;
    this.prepared = undefined;
    return (this.prepared = this.dispatcherFor(query).prepare(wants, query, targetCount)).engine;
  }

  private dispatcherFor({ parameters }: Query): Dispatcher {
    return this.normal.fits(parameters) ? this.dispatcher : this.asWritten;
  }

  private count(queries: number): void {
    const { context, prepared, stats } = this;
    if (!prepared) return;
    addCount(stats.engines, context.engine, queries);
    if (context.options.index && !context.hasReadIndex) addCount(stats.unindexed, prepared.whyUnindexed(), queries);
  }
}

/** Parts are shorter than edges and new vertices have empty cells, so the spec is analysed afresh. */
function solverOfParts(split: Graph, whole: SearchContext): SolverOfParts {
  const plan = compilePlan(split.schema, whole.plan.source, whole.plan.options);
  return new PlanSolver(new SearchContext(split, plan, whole.options, whole));
}

export function createSolver(graph: Graph, plan: Plan, options: SolverOptions = {}): Solver {
  return createTableSolver(graph, plan, options);
}

export function createTableSolver(graph: Graph, plan: Plan, options: SolverOptions): TableSolver {
  if (plan.schema.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
  }
  checkSolverOptions(plan, options);
  if (options.index) checkIndex(options.index, plan);
  const context = rootContext(graph, plan, options);
  return new SplittingSolver(
    context.graph,
    plan,
    new PlanSolver(context),
    (split) => solverOfParts(split, context),
    options.totals,
  );
}
