import { UsageError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import type { Output } from "../../../io/output.js";
import { PartialFile } from "../../../io/partial-file.js";
import { writeDocument } from "../../../output/document.js";
import { showsPaths, type Style } from "../../../output/formats.js";
import { snapKindOf, type SnapOptions } from "../../../places/locator.js";
import { isPoint } from "../../../places/places.js";
import type { Plan } from "../../../plan/plan.js";
import { allot } from "../../../search/core/allotment.js";
import type { SearchStats, SolverOptions } from "../../../search/core/answers.js";
import { addStats, emptyStats } from "../../../search/core/stats.js";
import { adaptIndex } from "../../../search/indexing/adapt-index.js";
import { checkIndex } from "../../../search/indexing/check-index.js";
import { planForIndex } from "../../../search/indexing/plan-for-index.js";
import { checkSolverOptions, rankingFlag } from "../../../search/options.js";
import { AreaFiles } from "../../queries/area-files.js";
import { Binder } from "../../queries/binder.js";
import { idsAmong, type LocatedPairs, locatePairs } from "../../queries/located-pairs.js";
import type { Pairs } from "../../queries/pairs.js";
import type { QueryRows } from "../../queries/rows.js";
import { type Executor, runInOrder } from "../../run/scheduler.js";
import {
  addFaults,
  type Faults,
  type Job,
  type Shard,
  type SourceTree,
  type Task,
  type TaskResult,
} from "../../run/tasks.js";
import { PositionWarnings } from "../../run/warnings.js";
import { checksumOfPairs, checksumOfRows, hex, identityOf } from "../../shards/identity.js";
import { Journal, type Key } from "../../shards/journal.js";
import { checkShard, formatOfJob, isInShard, ShardOutput } from "../../shards/shard.js";
import type { Trailer } from "../../shards/trailer.js";
import { AutoIndex, type IndexListener } from "./auto-index.js";
import { Runner } from "./runner.js";
import { checkTreeSize, writeTrees } from "./trees.js";
import { startPool } from "./workers.js";

export interface BatchOptions extends SolverOptions, SnapOptions {
  /** By default, answers as JSON Lines. */
  readonly style?: Style;
  /** Values of parameters as they would be typed. A query's own values win. */
  readonly defines?: ReadonlyMap<string, string>;
  /** Leaves out the answers whose status is `none`. The others keep their numbers. */
  readonly reachable?: boolean;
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

export interface BatchReport extends SearchStats {
  queries: number;
  /** Time spent on searching and formatting, summed over the threads. */
  workSeconds: number;
  threads: number;
  readonly faults: Faults;
}

/** What has been read of the whole batch's queries. */
interface Tally extends Record<"units" | "width" | "checksum", number> {
  /** The number of queries to answer here, once it is known. */
  total?: number;
}

/** Keeps answers that an automatic index may have shaped apart from those without. */
const OWN_INDEX = { index: "auto" };

/** About what it costs to start a pool. */
const POOL_AFTER_SECONDS = 0.1;

/** Answers the queries and writes the answers in their order, as they become ready. The bytes do not depend on `threads`. */
export async function runBatch(
  graph: Graph,
  plan: Plan,
  asked: QueryRows | Pairs,
  output: Output,
  options: BatchOptions = {},
): Promise<BatchReport> {
  return runIndexingBatch(graph, plan, asked, output, options);
}

/** Like `runBatch`. Given a listener, a long batch with no index builds one for itself. */
export async function runIndexingBatch(
  graph: Graph,
  plan: Plan,
  asked: QueryRows | Pairs,
  output: Output,
  options: BatchOptions,
  listener?: IndexListener,
): Promise<BatchReport> {
  const { threads = allot(graph, options.index).threads, poolAfterSeconds: afterSeconds = POOL_AFTER_SECONDS } =
    options;
  const { onWarning = () => {} } = options;
  const warnings = new PositionWarnings(plan, onWarning);
  const areaFiles = new AreaFiles(plan.parameters);
  const defines = await areaFiles.inDefines(graph, options.defines);
  const common = createJob(graph, plan, asked, { ...options, defines });
  const binder = new Binder(graph, plan, common);
  const queries = "rows" in asked ? asked : locatePairs(asked, binder, warnings.onFarPosition);
  const own = "rows" in queries ? askingOfRows(queries, common, plan) : askingOfPairs(plan, queries, common, binder);
  const job: Job = { ...common, ...own, checksRows: output instanceof PartialFile };
  if (job.pairs && job.cutsEdges) warnings.onPartEdges();
  const format = formatOfJob(
    graph,
    job,
    plan.objectives.map(({ text }) => text),
  );
  if (format.warning) onWarning(format.warning);
  const shardOutput = job.shard && new ShardOutput(output, format);
  const report = { ...emptyStats(), queries: 0, workSeconds: 0, threads: 1, faults: { count: 0, examples: [] } };
  const tally: Tally = { units: 0, width: 1, checksum: 0 };
  const trees: SourceTree[] = [];
  const allPairs = "rows" in queries ? undefined : queries;
  const auto = listener && !options.index ? new AutoIndex(graph, plan, job, threads, allPairs, listener) : undefined;
  // A picture is written only at the end, so there is nothing to go on from.
  const journal =
    output instanceof PartialFile && !format.compose
      ? new Journal(output, { ...keyOf(plan, job), ...(auto?.mayShow && OWN_INDEX) }, format)
      : undefined;
  await writeDocument(shardOutput ?? output, format, async (emit) => {
    const deliver = async (result: TaskResult): Promise<void> => {
      addResult(report, result);
      result.warnings?.forEach(warnings.onFarPosition);
      if (result.cutsEdges) warnings.onPartEdges();
      for (const tree of result.trees) trees.push(tree);
      options.onProgress?.(report.queries, tally.total);
      await emit(result.entries);
      journal?.record(result);
    };
    const all = tasksOf("rows" in queries ? areaFiles.inRows(queries) : queries, job, tally, auto);
    const remaining = options.resume && journal ? await journal.resume(all, deliver, onWarning) : all;
    const answer = async (tasks: AsyncIterator<Task>, job: Job, threads: number): Promise<void> => {
      const used = await runInOrder({
        tasks,
        grain: job.pairs?.targets.length || 1,
        local: onThisThread(graph, plan, job),
        pool: threads > 1 ? { start: () => startPool(graph, plan, job, threads), afterSeconds } : undefined,
        deliver,
      });
      report.threads = Math.max(report.threads, used);
    };
    await answer(auto?.tasksBefore(remaining) ?? remaining, job, threads);
    if (!auto?.isDue) return;
    const index = await auto.build();
    const indexed = { ...job, solver: { ...job.solver, index } };
    await answer(auto.tasksAfter(remaining), indexed, options.threads ?? allot(graph, index).threads);
  });
  if (job.shard) {
    const trailer = trailerOf(plan, job, job.shard, tally, report.faults);
    await shardOutput?.trailer({ ...trailer, ...(auto?.showsWithin(tally.units) && OWN_INDEX) });
  }
  if (options.tree && job.pairs) await writeTrees(options.tree, graph, job.pairs, trees, !!options.epsilon);
  return report;
}

/** Also finds what would spoil every answer, before anything is written. */
function createJob(graph: Graph, plan: Plan, queries: QueryRows | Pairs, options: BatchOptions): Job {
  const { style = { print: "answers", format: "ndjson" }, defines, reachable, shard } = options;
  const { timeoutSeconds, maxMemoryBytes, index, maxCost, epsilon, k, allOptimal, verify, bestFound } = options;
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
    ...snapping,
  };
}

function askingOfRows(queries: QueryRows, { snap, defines }: Job, plan: Plan): Partial<Job> {
  const { file, hasIds, rows, firstRow = Array.isArray(rows) ? rows[0]?.[0] : undefined } = queries;
  const fallbacks = plan.parameters.map(({ name, default: planned }) => defines?.get(name) ?? planned);
  const cells = [...(firstRow?.slice(3) ?? []), ...fallbacks];
  const hasPosition = cells.some((cell) => isPoint(cell) || /@\s*[-+.\d]/.test(String(cell)));
  return { file, hasIds, cutsEdges: snap === "edge" && hasPosition };
}

function askingOfPairs(plan: Plan, all: LocatedPairs, { shard, keepTrees }: Job, binder: Binder): Partial<Job> {
  const isOwn = (_: unknown, i: number): boolean => !shard || isInShard(i, shard);
  const pairs = { ...all, sources: all.sources.filter(isOwn), sourceEnds: all.sourceEnds?.filter(isOwn) };
  if (keepTrees) checkTreeSize(pairs);
  const places = [all.sourceEnds, all.targetEnds, ...binder.values().places];
  const cutsEdges = places.some((list) => list?.some(({ position }) => position));
  const [{ isMaximized }] = plan.objectives;
  return { isMaximized, pairs, shape: [pairs.sources.length, pairs.targets.length], cutsEdges, ...idsAmong(all) };
}

async function* tasksOf(
  queries: QueryRows | LocatedPairs,
  { shard, shape = [0, 0] }: Job,
  tally: Tally,
  auto?: AutoIndex,
): AsyncGenerator<Task> {
  if (!("rows" in queries)) {
    tally.units = queries.sources.length;
    tally.width = queries.targets.length;
    tally.checksum = checksumOfPairs(queries);
    tally.total = shape[0] * shape[1];
    return yield { first: 0, count: tally.total };
  }
  let first = 0;
  for await (const read of queries.rows) {
    const rows = shard ? read.filter((_, i) => isInShard(tally.units + i, shard)) : read;
    if (shard) tally.checksum = checksumOfRows(read, tally.checksum);
    auto?.sampleFrom(read, tally.units);
    tally.units += read.length;
    yield { first, count: rows.length, rows };
    first += rows.length;
  }
  tally.total = first;
}

function trailerOf(plan: Plan, job: Job, { part, of }: Shard, tally: Tally, faults: Faults): Omit<Trailer, "bytes"> {
  const { units, width, checksum } = tally;
  const format = job.style.format as Trailer["format"];
  return { part, of, format, ...identityOf(plan, job), queries: hex(checksum), units, width, faults: faults.count };
}

function keyOf(plan: Plan, job: Job): Key {
  const { pairs, file, hasIds, shard } = job;
  // The name of the file is part of the messages about its rows.
  const queries = JSON.stringify(pairs ? checksumOfPairs(pairs) : [file, !!hasIds]);
  return { ...identityOf(plan, job), shard: shard ? `${shard.part}/${shard.of}` : "", queries };
}

function onThisThread(graph: Graph, plan: Plan, job: Job): Executor {
  let runner: Runner | undefined;
  return {
    threads: 1,
    async run(task) {
      // Between tasks, output is flushed and signals are seen.
      await new Promise(setImmediate);
      runner ??= new Runner(graph, plan, job);
      return runner.run(task);
    },
    close: async () => (runner = undefined),
  };
}

function addResult(report: BatchReport, { done, seconds, stats, faults }: TaskResult): void {
  report.queries += done;
  report.workSeconds += seconds;
  addStats(report, stats);
  addFaults(report.faults, faults);
}
