// The options that the library knows. A flag whose name in camel case is listed here needs no entry in option-words.ts.
import type { ClosureOptions } from "../algebra/closure.js";
import type { BatchOptions } from "../batch/jobs/answers/job.js";
import type { WriteClosureOptions } from "../batch/jobs/closure/closure.js";
import type { buildIndexSync, IndexOptions } from "../batch/jobs/index/build-index.js";
import type { LikeOptions } from "../batch/jobs/index/reuse-index.js";
import type { openQueries } from "../batch/queries/queries.js";
import type { MergeOptions } from "../batch/shards/merge.js";
import type { ExplainOptions } from "../explain/explain.js";
import { INPUT_FORMATS, type LoadOptions, OSM_PROFILES } from "../formats/core/options.js";
import type { GraphRecords } from "../graph/records.js";
import type { TextOptions } from "../io/encoding.js";
import type { InputOptions } from "../io/input.js";
import type { PathStyle } from "../output/formats.js";
import { SNAP_KINDS, type SnapOptions } from "../places/locator.js";
import { SPEED_UPS } from "../plan/derivation/speed-ups.js";
import type { PlanOptions } from "../plan/plan.js";
import type { SolverOptions } from "../search/core/answers.js";
import {
  AN_OBJECT,
  checkOptions,
  expecting,
  listOf,
  numberThat,
  oneOf,
  type OptionTable,
  type ValueCheck,
} from "./option-check.js";
import type {
  CostRequest,
  MatrixRequest,
  PathfinderOptions,
  RouteRequest,
  RoutesRequest,
  SearchOptions,
  WorkOptions,
} from "./requests.js";
import type { RouterOptions } from "./router.js";

const A_COUNT = numberThat("a whole number from 1", (value) => Number.isSafeInteger(value) && value >= 1);
const A_LIMIT = numberThat("a number above 0", (value) => value > 0);
const A_FUNCTION = expecting("a function", (value) => typeof value === "function");
const ENDPOINTS = expecting("an array of vertex ids or positions", Array.isArray);
export const SPEED_UP_NAMES = listOf(oneOf(SPEED_UPS));

const SNAP: OptionTable<SnapOptions> = {
  snap: oneOf(SNAP_KINDS),
  maxSnap: numberThat("a number of metres from 0", (value) => value >= 0),
};

const SEARCH: OptionTable<SearchOptions> = {
  ...SNAP,
  parameters: AN_OBJECT,
  maxCost: numberThat("a number", (value) => !Number.isNaN(value)),
  epsilon: numberThat("a number from 0", (value) => Number.isFinite(value) && value >= 0),
  timeoutSeconds: A_LIMIT,
  maxMemoryBytes: A_LIMIT,
};

export const WORK: OptionTable<WorkOptions> = { threads: A_COUNT, onProgress: A_FUNCTION };

export const PATHFINDER: OptionTable<PathfinderOptions> = { ...SEARCH, without: SPEED_UP_NAMES, onWarning: A_FUNCTION };

export const COST_REQUEST: OptionTable<CostRequest> = {
  from: true,
  to: true,
  ...SEARCH,
  bestFound: expecting("true or false", (value) => typeof value === "boolean"),
};

export const ROUTE_REQUEST: OptionTable<RouteRequest> = {
  ...COST_REQUEST,
  with: listOf(expecting("a column's name", (value) => typeof value === "string")),
};

export const ROUTES_REQUEST: OptionTable<RoutesRequest> = {
  ...ROUTE_REQUEST,
  k: A_COUNT,
  allOptimal: expecting("true or false", (value) => typeof value === "boolean"),
  alternatives: A_COUNT,
  overlap: numberThat("a number from 0 to 1", (value) => value >= 0 && value <= 1),
};

export const MATRIX_REQUEST: OptionTable<MatrixRequest> = {
  sources: ENDPOINTS,
  targets: ENDPOINTS,
  ...SEARCH,
  ...WORK,
};

export const TEXT: OptionTable<TextOptions> = { encoding: true, onWarning: true };

export const INPUT: OptionTable<InputOptions> = { ...TEXT, member: true, maxExpansion: true };

export const LOAD: OptionTable<LoadOptions> = {
  ...INPUT,
  format: oneOf(INPUT_FORMATS),
  attr: true,
  coords: true,
  vertices: true,
  turns: true,
  join: true,
  elevation: true,
  edgeId: true,
  undirected: true,
  oneway: true,
  split: true,
  tolerance: numberThat("a number of metres from 0", (value) => Number.isFinite(value) && value >= 0),
  measures: listOf(expecting("a column's name", (value) => typeof value === "string")),
  fromColumn: true,
  toColumn: true,
  columns: true,
  header: true,
  separator: true,
  skip: true,
  decimal: true,
  textColumns: true,
  idColumn: true,
  profile: oneOf(OSM_PROFILES),
  tags: true,
  uTurns: true,
  onProgress: true,
};

export const RECORDS: OptionTable<GraphRecords> = { edges: true, vertices: true, turns: true, undirected: true };

export const QUERY_FILE: OptionTable<Parameters<typeof openQueries>[4]> = { encoding: true, decimal: true };

export const PLAN: OptionTable<PlanOptions> = { defines: true, without: SPEED_UP_NAMES };

export const SOLVER: OptionTable<SolverOptions> = {
  costOnly: true,
  maxCost: true,
  index: true,
  epsilon: true,
  k: true,
  allOptimal: true,
  alternatives: true,
  overlap: true,
  timeoutSeconds: true,
  maxMemoryBytes: true,
  bestFound: true,
  maxSteps: true,
  isBrief: true,
  verify: true,
  store: true,
  modeMethod: true,
  headStart: true,
  prefersWasm: true,
  totals: listOf(expecting("a column's name", (value) => typeof value === "string")),
  loadsFlows: true,
};

export const ROUTER: OptionTable<RouterOptions> = { ...SOLVER, ...SNAP, with: true, onWarning: true };

export const EXPLAIN: OptionTable<ExplainOptions> = {
  ...SOLVER,
  hasFrom: true,
  hasTo: true,
  targetCount: true,
  sourceCount: true,
  nearest: true,
  defines: true,
};

export const STYLE: OptionTable<PathStyle> = { print: true, format: true, with: true, groupBy: true };

const A_STYLE: ValueCheck = (style, place) => checkOptions(place, style, STYLE);

/** What a batch takes beyond a solver's options, and a router can ignore without changing a cost. */
export const BATCH_RUN: OptionTable<Omit<BatchOptions, keyof SolverOptions | keyof SnapOptions | "defines">> = {
  style: A_STYLE,
  reachable: true,
  nearest: true,
  shard: true,
  resume: true,
  onWarning: true,
  threads: true,
  poolAfterSeconds: true,
  tree: true,
  onProgress: true,
};

export const BATCH: OptionTable<BatchOptions> = { ...SOLVER, ...SNAP, ...BATCH_RUN, defines: true };

export const MERGE: OptionTable<MergeOptions> = { onBinary: true, onWarning: true };

const LIKE: OptionTable<LikeOptions> = {
  like: expecting("an index", (value) => (value as LikeOptions["like"] | null)?.hierarchies instanceof Map),
  onWarning: true,
};

export const INDEX: OptionTable<IndexOptions> = { ...LIKE, threads: true, onProgress: true, poolFromArcs: true };

export const HIERARCHY: OptionTable<Parameters<typeof buildIndexSync>[2]> = {
  ...LIKE,
  onProgress: true,
  witnessArcs: true,
  pairsPerNode: true,
  growth: true,
  workPerArc: true,
  coreNodes: true,
};

export const CLOSURE: OptionTable<ClosureOptions> = { plus: true, weight: true, maxMemoryBytes: true };

export const WRITE_CLOSURE: OptionTable<WriteClosureOptions> = {
  weights: true,
  from: true,
  plus: true,
  k: true,
  format: true,
  maxLength: true,
  maxMemoryBytes: true,
  threads: true,
  poolAfterSeconds: true,
};

export const OPTION_NAMES: ReadonlySet<string> = new Set(
  [PATHFINDER, ROUTES_REQUEST, MATRIX_REQUEST, LOAD, PLAN, BATCH, STYLE, INDEX, CLOSURE, WRITE_CLOSURE].flatMap(
    Object.keys,
  ),
);
