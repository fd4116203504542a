import type { Graph } from "../../../graph/graph.js";
import { AtomicFile, type Output } from "../../../io/output.js";
import { PartialFile } from "../../../io/partial-file.js";
import { recycle } from "../../../output/core/text-buffer.js";
import { writeDocument } from "../../../output/document.js";
import { assumedAtHand, type Plan, usualProblem } from "../../../plan/plan.js";
import { backwardStep } from "../../../plan/strategy/whole-tables.js";
import { allot } from "../../../search/core/allotment.js";
import type { SearchStats } from "../../../search/core/answers.js";
import { addStats, emptyStats } from "../../../search/core/stats.js";
import { indexAtHand } from "../../../search/dispatcher.js";
import { mayGoBackward } from "../../../search/options.js";
import { totalsIn } from "../../../search/product/totals.js";
import { AreaFiles } from "../../queries/area-files.js";
import { Binder } from "../../queries/binder.js";
import { type LocatedPairs, locatePairs } from "../../queries/located-pairs.js";
import type { Pairs } from "../../queries/pairs.js";
import { emptyTotalWarnings } from "../../queries/part-warnings.js";
import type { QueryRows } from "../../queries/rows.js";
import { onThisThread, runInOrder } from "../../run/scheduler.js";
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
import type { RunKey } from "../../shards/checked-log.js";
import { checksumOfPairs, checksumOfRows, hex, identityOf } from "../../shards/identity.js";
import { Journal } from "../../shards/journal.js";
import { formatOfJob, isInShard, ShardOutput } from "../../shards/shard.js";
import type { Trailer } from "../../shards/trailer.js";
import { AutoIndex, type IndexListener } from "./auto-index.js";
import { tableShapeOf } from "./backward-matrix.js";
import { askingOfPairs, askingOfRows, type BatchOptions, createJob } from "./job.js";
import { Runner } from "./runner.js";
import { writeTrees } from "./trees.js";
import { startPool } from "./workers.js";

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
  const warnings = new PositionWarnings(plan, onWarning, options.totals);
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
  emptyTotalWarnings(plan.schema, job.totals).forEach((message) => onWarning(message));
  const shardOutput = job.shard && new ShardOutput(output, format);
  const report = { ...emptyStats(), queries: 0, workSeconds: 0, threads: 1, faults: { count: 0, examples: [] } };
  const tally: Tally = { units: 0, width: 1, checksum: 0 };
  const trees: SourceTree[] = [];
  const allPairs = "rows" in queries ? undefined : queries;
  // One search serves all sources, and another thread would only repeat it.
  const isBackward = searchesBackward(graph, plan, job);
  let unreached = 0;
  const auto =
    listener && !options.index && !isBackward
      ? new AutoIndex(graph, plan, job, threads, allPairs, listener)
      : undefined;
  // A picture or a Parquet file does not hold the entries as they came, so there is nothing to go on from.
  const journal =
    output instanceof PartialFile && !format.compose && !format.table
      ? new Journal(output, { ...keyOf(plan, job), ...(auto?.mayShow && OWN_INDEX) }, format)
      : undefined;
  await writeDocument(shardOutput ?? output, format, async (emit) => {
    const deliver = async (result: TaskResult): Promise<void> => {
      addResult(report, result);
      unreached += result.unreached ?? 0;
      result.warnings?.forEach(warnings.onFarPosition);
      if (result.cutsEdges) warnings.onPartEdges();
      for (const tree of result.trees) trees.push(tree);
      options.onProgress?.(report.queries, tally.total);
      await emit(result.entries);
      journal?.record(result);
      if (output instanceof AtomicFile && !output.isHolding && !format.compose) recycle(result.entries);
    };
    const all = tasksOf("rows" in queries ? areaFiles.inRows(queries) : queries, job, tally, auto);
    const remaining = options.resume && journal ? await journal.resume(all, deliver, onWarning) : all;
    const answer = async (tasks: AsyncIterator<Task>, job: Job, threads: number): Promise<void> => {
      const used = await runInOrder({
        tasks,
        grain: job.pairs?.targets.length || 1,
        local: onThisThread(() => new Runner(graph, plan, job)),
        pool: threads > 1 ? { start: () => startPool(graph, plan, job, threads), afterSeconds } : undefined,
        deliver,
      });
      report.threads = Math.max(report.threads, used);
    };
    await answer(auto?.tasksBefore(remaining) ?? remaining, job, isBackward ? 1 : threads);
    if (!auto?.isDue) return;
    const index = await auto.build();
    const indexed = { ...job, solver: { ...job.solver, index } };
    await answer(auto.tasksAfter(remaining), indexed, options.threads ?? allot(graph, index).threads);
  });
  if (unreached > 0) onWarning(`no target can be reached from ${unreached} of the sources`);
  if (job.shard) {
    const trailer = trailerOf(plan, job, job.shard, tally, report.faults);
    await shardOutput?.trailer({ ...trailer, ...(auto?.showsWithin(tally.units) && OWN_INDEX) });
  }
  if (options.tree && job.pairs) await writeTrees(options.tree, graph, job.pairs, trees, !!options.epsilon);
  return report;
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

function searchesBackward(graph: Graph, plan: Plan, job: Job): boolean {
  const { pairs, solver, defines } = job;
  if (!pairs || !mayGoBackward(plan, solver)) return false;
  const atHand = { ...assumedAtHand(), ...indexAtHand(solver.index), totalOf: totalsIn(graph) };
  return backwardStep(usualProblem(plan, defines), tableShapeOf(job), atHand) !== undefined;
}

function trailerOf(plan: Plan, job: Job, { part, of }: Shard, tally: Tally, faults: Faults): Omit<Trailer, "bytes"> {
  const { units, width, checksum } = tally;
  const depth = job.totals && job.style.format === "npy" && { depth: 1 + job.totals.length };
  const format = job.style.format as Trailer["format"];
  return {
    part,
    of,
    format,
    ...identityOf(plan, job),
    queries: hex(checksum),
    units,
    width,
    ...depth,
    faults: faults.count,
  };
}

function keyOf(plan: Plan, job: Job): RunKey {
  const { pairs, file, hasIds, shard } = job;
  // The name of the file is part of the messages about its rows.
  const queries = JSON.stringify(pairs ? checksumOfPairs(pairs) : [file, !!hasIds]);
  return { ...identityOf(plan, job), shard: shard ? `${shard.part}/${shard.of}` : "", queries };
}

function addResult(report: BatchReport, { done, seconds, stats, faults }: TaskResult): void {
  report.queries += done;
  report.workSeconds += seconds;
  addStats(report, stats);
  addFaults(report.faults, faults);
}
