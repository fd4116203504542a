import { buildIndex } from "../batch/jobs/index/build-index.js";
import { UsageError } from "../errors.js";
import { explainPlan } from "../explain/explain.js";
import { labelWarnings } from "../explain/label-warnings.js";
import type { Graph } from "../graph/graph.js";
import { type Index, indexChunks, readIndex } from "../hierarchy/index-file.js";
import type { Source } from "../io/input.js";
import { findShownColumns, type Route } from "../output/core/route.js";
import { defaultSpec } from "../plan/default-spec.js";
import { compilePlan, createPlan, type Plan } from "../plan/plan.js";
import type { SolverOptions } from "../search/core/answers.js";
import { LruCache } from "../search/core/lru-cache.js";
import { checkIndex } from "../search/indexing/check-index.js";
import { checkSolverOptions } from "../search/options.js";
import { findMatrix } from "./matrix.js";
import { type AnyOptionTable, checkOptions, expecting } from "./option-check.js";
import type { Words } from "./option-words.js";
import { definesOf, literalsOf } from "./parameter-values.js";
import type {
  CostRequest,
  MatrixRequest,
  PathfinderOptions,
  RouteRequest,
  RoutesRequest,
  WorkOptions,
} from "./requests.js";
import {
  costResult,
  type CostResult,
  type IndexResult,
  type MatrixResult,
  routeResult,
  type RouteResult,
  routesResult,
  type RoutesResult,
} from "./results.js";
import { type Answerer, createAnswerer, type RouterOptions } from "./router.js";
import { saveChunks } from "./save.js";
import { Translator } from "./translator.js";
import * as known from "./option-tables.js";

/** Answers one spec on one graph. A bad request throws `OpqError`; what a search finds or fails to find is a result. */
export interface Pathfinder {
  /** The best path. */
  route(request: RouteRequest): RouteResult;
  /** The `k` best paths, all that tie for best, alternatives, or a Pareto front. */
  routes(request: RoutesRequest): RoutesResult;
  /** The best path's cost, which is quicker to find than the path. */
  cost(request: CostRequest): CostResult;
  /** The cost from each source to each target. */
  matrix(request?: MatrixRequest): Promise<MatrixResult>;
  /** Precomputes what speeds this spec up, and uses it from then on. No cost changes. */
  buildIndex(options?: WorkOptions): Promise<IndexResult>;
  /** Writes the index in use, all or nothing. */
  saveIndex(file: string): Promise<void>;
  /** Uses an index that was saved for this graph and spec, here or by opq-index. */
  openIndex(source: Source): Promise<IndexResult>;
  /** How the spec is searched, in words. */
  explain(): string;
}

const WORDS: Words = { "-D": "parameters", "--explain": "explain()", "opq-plan --explain": "explain()" };
/** Each holds arrays as large as the graph, and takes a while to make. */
const SOLVERS_KEPT = 4;

const A_GRAPH = expecting("a graph from loadGraph or graphFromRecords", (value) => "firstOut" in Object(value));
const A_SPEC = expecting("its text", (value) => value === undefined || typeof value === "string");
const AN_END = expecting("a vertex id or a position, or null for a free end", (value) => value !== undefined);

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

class PlanPathfinder implements Pathfinder {
  private answerers = new LruCache<Answerer>(SOLVERS_KEPT);
  private index?: Index;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly defaults: RouterOptions,
    private readonly translator: Translator,
  ) {}

  route(request: RouteRequest): RouteResult {
    this.refuseFront("route");
    return routeResult(this.answer("route", request, known.ROUTE_REQUEST)[0]);
  }

  routes(request: RoutesRequest): RoutesResult {
    return routesResult(this.answer("routes", request, known.ROUTES_REQUEST));
  }

  cost(request: CostRequest): CostResult {
    this.refuseFront("cost");
    return costResult(this.answer("cost", request, known.COST_REQUEST, { costOnly: true })[0]);
  }

  async matrix(request: MatrixRequest = {}): Promise<MatrixResult> {
    checkOptions("matrix", request, known.MATRIX_REQUEST);
    const { graph, plan, translator, index } = this;
    const { sources, targets, parameters, ...rest } = request;
    const result = await translator.guard(() => {
      const defines = definesOf(plan.parameters, parameters);
      const options = { ...this.defaults, ...withoutUndefined(rest), defines, index };
      return findMatrix(graph, plan, { sources, targets }, options);
    });
    return translator.answers([result])[0];
  }

  async buildIndex(options?: WorkOptions): Promise<IndexResult> {
    checkOptions("buildIndex", options, known.WORK);
    return this.translator.guard(async () => this.use(await buildIndex(this.graph, this.plan, options)));
  }

  async saveIndex(file: string): Promise<void> {
    if (!this.index) throw new UsageError("there is no index to save; await `buildIndex` first");
    await saveChunks("saveIndex", file, indexChunks(this.index));
  }

  async openIndex(source: Source): Promise<IndexResult> {
    return new Translator([source], WORDS).guard(async () => this.use(await readIndex(source)));
  }

  explain(): string {
    return this.translator.text(explainPlan(this.plan, this.graph, { index: this.index }));
  }

  private use(index: Index): IndexResult {
    checkIndex(index, this.plan);
    this.index = index;
    this.answerers = new LruCache(SOLVERS_KEPT);
    const { reason } = index;
    return reason === undefined ? { status: "ok" } : { status: "empty", message: this.translator.message(reason) };
  }

  private refuseFront(method: string): void {
    if (this.plan.isPareto)
      throw new UsageError(`a pareto goal has no one best path; use \`routes\`, not \`${method}\``);
  }

  private answer(method: string, request: RoutesRequest, table: AnyOptionTable, fixed?: SolverOptions): Route[] {
    checkOptions(method, request, table);
    // An end that is missing by accident must not pass for a free one.
    AN_END(request?.from, `\`from\` of ${method}`);
    AN_END(request.to, `\`to\` of ${method}`);
    const { from, to, parameters: values, with: columns, ...options } = request;
    const routes = this.translator.guard(() => {
      const parameters = Object.fromEntries(literalsOf(this.plan.parameters, values));
      const shown = columns ? findShownColumns(this.graph, columns) : [];
      const answer = this.answererFor({ ...this.defaults, ...withoutUndefined(options), ...fixed });
      return answer({ from: from ?? undefined, to: to ?? undefined, parameters }, shown);
    });
    return this.translator.answers(routes);
  }

  private answererFor(options: RouterOptions): Answerer {
    const key = Object.entries({ ...options, onWarning: undefined })
      .sort()
      .join();
    return this.answerers.get(key, () => createAnswerer(this.graph, this.plan, { ...options, index: this.index }));
  }
}

/** Checks a spec against the graph. With no spec, the graph's weight column is minimized. Make one and reuse it. */
export function createPathfinder(graph: Graph, spec?: string, options: PathfinderOptions = {}): Pathfinder {
  checkOptions("createPathfinder", options, known.PATHFINDER);
  A_GRAPH(graph, "the graph of createPathfinder");
  A_SPEC(spec, "the spec of createPathfinder");
  const { parameters, without, onWarning, ...defaults } = withoutUndefined(options);
  const translator = new Translator([graph], WORDS);
  return translator.guard(() => {
    const { schema } = graph;
    // As a spec's file is read, so that an index of the tools fits.
    const text = spec?.replace(/^\uFEFF/, "").replace(/\r*\n|\r/g, "\n");
    const source = text === undefined ? defaultSpec(schema) : { text, file: "spec" };
    const defines = parameters && definesOf(compilePlan(schema, source, {}).parameters, parameters);
    const plan = createPlan(schema, source, { defines, without });
    checkSolverOptions(plan, defaults);
    if (onWarning) for (const warning of labelWarnings(graph, plan)) onWarning(translator.message(warning));
    return new PlanPathfinder(
      graph,
      plan,
      { ...defaults, onWarning: onWarning && translator.listener(onWarning) },
      translator,
    );
  });
}
