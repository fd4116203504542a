// Turns a batch's options into the job that its tasks share.
import { UsageError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import type { Output } from "../../../io/output.js";
import { type Asking, showsPaths, type Style } from "../../../output/formats.js";
import { snapKindOf, type SnapOptions } from "../../../places/locator.js";
import { isPoint } from "../../../places/places.js";
import type { Plan } from "../../../plan/plan.js";
import type { SolverOptions } from "../../../search/core/answers.js";
import { totalledColumn } from "../../../search/core/summands.js";
import { adaptIndex } from "../../../search/indexing/adapt-index.js";
import { checkIndex } from "../../../search/indexing/check-index.js";
import { planForIndex } from "../../../search/indexing/plan-for-index.js";
import { checkSolverOptions, rankingFlag } from "../../../search/options.js";
import type { Binder } from "../../queries/binder.js";
import { idsAmong, type LocatedPairs } from "../../queries/located-pairs.js";
import type { Pairs } from "../../queries/pairs.js";
import type { QueryRows } from "../../queries/rows.js";
import type { Job, Shard } from "../../run/tasks.js";
import { checkShard, isInShard } from "../../shards/shard.js";
import { checkTreeSize } from "./trees.js";

export interface BatchOptions extends SolverOptions, SnapOptions {
  /** By default, answers as JSON Lines. */
  readonly style?: Style;
  /** Values of parameters as they would be typed. A query's own values win. */
  readonly defines?: ReadonlyMap<string, string>;
  /** Leaves out the answers whose status is `none`. The others keep their numbers. */
  readonly reachable?: boolean;
  /** Of all pairs, answers only those of each source with its nearest targets, this many at most. */
  readonly nearest?: number;
  /** Answers only this part of the queries, for `mergeShards`. */
  readonly shard?: Shard;
  /** Goes on from what a stopped run finished, if the output is from `openResumableOutput`. */
  readonly resume?: boolean;
  /** Told of doubtful positions, and why finished work could not be used. */
  readonly onWarning?: (message: string) => void;
  /** By default, one per core. */
  readonly threads?: number;
  /** How long to work on the calling thread before starting others. */
  readonly poolAfterSeconds?: number;
  /** Where to store the paths of all pairs. */
  readonly tree?: Output;
  readonly onProgress?: (done: number, total?: number) => void;
}

function checkNearest(plan: Plan, queries: QueryRows | Pairs, style: Style, options: BatchOptions): void {
  const { nearest, tree } = options;
  if (nearest === undefined) return;
  if ("rows" in queries) throw new UsageError("--nearest needs --all-pairs");
  if (!Number.isSafeInteger(nearest) || nearest < 1)
    throw new UsageError(`found ${nearest} for --nearest, expected a whole number from 1`);
  const listing = plan.isPareto ? "a pareto goal" : rankingFlag(options);
  if (listing) throw new UsageError(`--nearest ranks targets, and ${listing} ranks paths; leave out one of the two`);
  if (tree || style.format === "npy")
    throw new UsageError(`${tree ? "--tree" : "--format npy"} has a place for every pair; leave it out, or --nearest`);
}

function checkOptions(plan: Plan, queries: QueryRows | Pairs, style: Style, options: BatchOptions): void {
  const { shard, reachable, bestFound, index } = options;
  checkNearest(plan, queries, style, options);
  for (const name of options.totals ?? []) totalledColumn(plan.schema, name);
  if (options.resume && style.format === "parquet")
    throw new UsageError("a Parquet file cannot be resumed; leave out --resume, or use --format tsv");
  checkSolverOptions(plan, options);
  if (shard) checkShard(shard, style);
  if (options.resume && options.tree) {
    throw new UsageError("--tree is held in memory until the end, so it cannot be resumed; leave out one of the two");
  }
  const ranking = rankingFlag(options);
  if (ranking && (options.tree || style.format === "npy")) {
    const holder = options.tree ? "--tree" : "--format npy";
    throw new UsageError(`${holder} has room for one answer for each pair; leave it out, or ${ranking}`);
  }
  if (bestFound && (options.tree || style.format === "npy")) {
    const holder = options.tree ? "--tree" : "--format npy";
    throw new UsageError(`${holder} has no room for the bounds of --best-found; leave out one of the two`);
  }
  if (reachable && style.format === "npy") {
    throw new UsageError("--format npy has a cell for every pair; leave out --reachable, or use --format tsv");
  }
  if (style.format === "npy" && plan.objectives.length > 1) {
    throw new UsageError(
      "--format npy has one number for each pair, and the goal has several objectives; use --format tsv",
    );
  }
  if (index) checkIndex(index, plan);
}

function costTypeOf({ objectives, cases, divisors, inDoubles }: Plan): Asking["costType"] {
  if (objectives.length > 1) return "text";
  return cases[0].objective.type === "int" && divisors[0] === 1 && !inDoubles ? "int" : "real";
}

/** Also finds what would spoil every answer, before anything is written. */
export function createJob(graph: Graph, plan: Plan, queries: QueryRows | Pairs, options: BatchOptions): Job {
  const { style = { print: "answers", format: "ndjson" }, defines, reachable, shard } = options;
  const { timeoutSeconds, maxMemoryBytes, index, maxCost, epsilon, k, allOptimal, verify, bestFound } = options;
  checkOptions(plan, queries, style, options);
  const totals = options.totals?.length ? [...new Set(options.totals)] : undefined;
  const printPaths = !options.costOnly && showsPaths(style);
  const keepTrees = options.tree !== undefined && !("rows" in queries);
  const solver = {
    costOnly: !printPaths && !keepTrees,
    timeoutSeconds,
    maxMemoryBytes,
    index: index && adaptIndex(index, graph, planForIndex(plan, index)),
    maxCost,
    epsilon,
    k,
    allOptimal,
    alternatives: options.alternatives,
    overlap: options.overlap,
    verify,
    bestFound,
    totals,
    isBrief: "rows" in queries && Array.isArray(queries.rows) && queries.rows.flat().length === 1,
  };
  const snapping = { snap: snapKindOf(graph, options), maxSnap: options.maxSnap };
  const hasEpsilon = epsilon !== undefined;
  return {
    style,
    solver,
    shard,
    defines,
    printPaths,
    reachable,
    keepTrees,
    hasEpsilon,
    hasBounds: bestFound,
    nearest: options.nearest,
    hasRanks: options.nearest !== undefined,
    totals,
    costType: costTypeOf(plan),
    ...snapping,
  };
}

export function askingOfRows(queries: QueryRows, { snap, defines }: Job, plan: Plan): Partial<Job> {
  const { file, hasIds, rows, firstRow = Array.isArray(rows) ? rows[0]?.[0] : undefined } = queries;
  const fallbacks = plan.parameters.map(({ name, default: planned }) => defines?.get(name) ?? planned);
  const cells = [...(firstRow?.slice(3) ?? []), ...fallbacks];
  const hasPosition = cells.some((cell) => isPoint(cell) || /@\s*[-+.\d]/.test(String(cell)));
  return { file, hasIds, cutsEdges: snap === "edge" && hasPosition };
}

export function askingOfPairs(plan: Plan, all: LocatedPairs, { shard, keepTrees }: Job, binder: Binder): Partial<Job> {
  const isOwn = (_: unknown, i: number): boolean => !shard || isInShard(i, shard);
  const pairs = { ...all, sources: all.sources.filter(isOwn), sourceEnds: all.sourceEnds?.filter(isOwn) };
  if (keepTrees) checkTreeSize(pairs);
  const places = [all.sourceEnds, all.targetEnds, ...binder.values().places];
  const cutsEdges = places.some((list) => list?.some(({ position }) => position));
  const [{ isMaximized }] = plan.objectives;
  const shape = [pairs.sources.length, pairs.targets.length] as const;
  return { isMaximized, pairs, shape, sourceCount: all.sources.length, cutsEdges, ...idsAmong(all) };
}
