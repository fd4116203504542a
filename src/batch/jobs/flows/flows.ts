import { OpqError, UsageError } from "../../../errors.js";
import type { DecimalMark } from "../../../formats/core/numbers.js";
import type { Graph } from "../../../graph/graph.js";
import { shareGraph } from "../../../graph/storage.js";
import { openInput, type Source } from "../../../io/input.js";
import type { Output } from "../../../io/output.js";
import { PartialFile } from "../../../io/partial-file.js";
import { type FlowFormat, flowWriter } from "../../../output/flows.js";
import { snapKindOf } from "../../../places/locator.js";
import { serializePlan } from "../../../plan/plan-file.js";
import type { Plan } from "../../../plan/plan.js";
import { allot } from "../../../search/core/allotment.js";
import type { SolverOptions } from "../../../search/core/answers.js";
import { addStats, emptyStats } from "../../../search/core/stats.js";
import { checkIndex } from "../../../search/indexing/check-index.js";
import { checkSolverOptions } from "../../../search/options.js";
import type { Parameter } from "../../../spec/core/parameters.js";
import { AreaFiles } from "../../queries/area-files.js";
import { Binder, type BindOptions } from "../../queries/binder.js";
import { openQueries } from "../../queries/queries.js";
import type { QueryRows } from "../../queries/rows.js";
import { isTripTable, tripRows } from "../../queries/tntp-trips.js";
import { startWorkers } from "../../run/pool.js";
import { type Executor, onThisThread, runInOrder } from "../../run/scheduler.js";
import { addFaults } from "../../run/tasks.js";
import { PositionWarnings } from "../../run/warnings.js";
import type { RunKey } from "../../shards/checked-log.js";
import { type Lost, writeFlowShard } from "../../shards/flow-shards.js";
import { identityOf } from "../../shards/identity.js";
import type { BatchReport } from "../answers/batch.js";
import type { BatchOptions } from "../answers/job.js";
import { labelsToIndex } from "../index/build-cost.js";
import { buildIndex } from "../index/build-index.js";
import { exactly } from "./amounts.js";
import { Checkpoints, type FlowProgress } from "./checkpoints.js";
import { checksumOfDemand, type Demand, DemandReader } from "./demand.js";
import { FLOW_TASK_SECONDS, type FlowJob, FlowRunner } from "./flow-runner.js";
import { FlowSums } from "./flow-sums.js";

export interface FlowOptions
  extends
    BindOptions,
    Pick<SolverOptions, "index" | "maxCost" | "timeoutSeconds" | "maxMemoryBytes">,
    Pick<BatchOptions, "shard" | "resume" | "onWarning" | "threads" | "poolAfterSeconds" | "onProgress"> {
  readonly format?: FlowFormat;
  /** The column that holds each query's demand. */
  readonly weight?: string;
  /** Whether a long run may build an index for itself. */
  readonly autoIndex?: boolean;
  readonly text?: { readonly encoding?: string; readonly decimal?: DecimalMark };
}

export interface FlowReport extends BatchReport {
  readonly lost: Lost;
}

const POOL_AFTER_SECONDS = 0.2;
/** With no more origins than these, an index leaves too little to gain. */
const FEW_ORIGINS = 128;

async function readDemand(
  graph: Graph,
  plan: Plan,
  source: Source,
  binder: Binder,
  options: FlowOptions,
  onFar: (message: string) => void,
): Promise<DemandReader> {
  const { onWarning = () => {}, text } = options;
  const { parameters } = plan;
  const input = await openInput(source, { ...text, onWarning });
  try {
    const isTrips = await isTripTable(input);
    const weight = isTrips ? "trips" : options.weight;
    const columns = weight === undefined ? parameters : [...parameters, { name: weight, type: "real" } as Parameter];
    const queries: QueryRows = isTrips
      ? { rows: tripRows(input, parameters.length, onWarning), file: input.name }
      : await openQueries(input, graph, columns, onWarning, text);
    const reader = new DemandReader(binder, parameters.length, weight, input.name, onFar);
    for await (const rows of new AreaFiles(parameters).inRows(queries).rows) for (const row of rows) reader.add(row);
    if (weight !== undefined && !reader.hasWeights && reader.rowCount > 0 && !isTrips)
      throw new OpqError(
        `found no column ${JSON.stringify(weight)} with numbers in it; give --weight the name in the header`,
        { file: input.name },
      );
    return reader;
  } finally {
    await input.close();
  }
}

/** An index may choose another path among equals, so this follows only from what every shard and resumed run reads. */
function paysForIndex(graph: Graph, plan: Plan, { groups }: Demand, maxMemoryBytes?: number): boolean {
  const origins = groups.table.length;
  return origins > FEW_ORIGINS && (origins * graph.schema.vertexCount) / 2 > labelsToIndex(graph, plan, maxMemoryBytes);
}

async function startFlowPool(graph: Graph, plan: Plan, job: FlowJob, threads: number): Promise<Executor> {
  const { run, close } = await startWorkers(threads, { graph: shareGraph(graph), plan: serializePlan(plan), job });
  return {
    threads,
    run: (task) => run(task, "while it loaded demand", "lower -j or --max-memory", "loadFlows"),
    close,
  };
}

/** Sends each query's demand along its optimal path, and writes the flow on each edge. The bytes do not depend on `threads`. */
export async function writeFlows(
  graph: Graph,
  plan: Plan,
  source: Source,
  output: Output,
  options: FlowOptions = {},
): Promise<FlowReport> {
  const { format = "tsv", shard, maxCost, timeoutSeconds, maxMemoryBytes, maxSnap, onWarning = () => {} } = options;
  if (plan.isPareto)
    throw new UsageError("demand takes one path, and a pareto goal lists several; use minimize or maximize");
  if (shard && format !== "tsv")
    throw new UsageError(`flows as ${format} cannot be merged; leave out --shard, or use --format tsv`);
  checkSolverOptions(plan, options);
  if (options.index) checkIndex(options.index, plan);
  const write = flowWriter(graph, format, onWarning);
  const defines = await new AreaFiles(plan.parameters).inDefines(graph, options.defines);
  const binding = { defines, snap: snapKindOf(graph, options), maxSnap };
  const warnings = new PositionWarnings(plan, onWarning);
  const reader = await readDemand(
    graph,
    plan,
    source,
    new Binder(graph, plan, binding),
    options,
    warnings.onFarPosition,
  );
  const demand = reader.finish();
  if (demand.tables.some(({ origins, destinations }) => [...origins, ...destinations].some(({ position }) => position)))
    warnings.onPartEdges();
  const buildsIndex = !options.index && options.autoIndex && paysForIndex(graph, plan, demand, maxMemoryBytes);
  const built = buildsIndex ? await buildIndex(graph, plan, { threads: 1 }) : undefined;
  const index = options.index ?? (built?.reason === undefined ? built : undefined);
  const solver = { index, maxCost, timeoutSeconds, maxMemoryBytes, loadsFlows: true };
  const job: FlowJob = { ...binding, demand, solver, shard };
  const identity = { ...identityOf(plan, { ...job, style: { print: "flows" } }), queries: checksumOfDemand(demand) };
  const { progress, report } = await loadAll(graph, plan, job, output, identity, options);
  // Every shard reads the bad rows, and the first tells of them.
  const faults = (shard?.part ?? 1) === 1 ? reader.faults : { count: 0, examples: [] };
  addFaults(faults, progress.faults);
  const { sums } = progress;
  const lost = { count: sums.lost.count, first: sums.lost.first, demand: exactly(sums.lost.counts, demand.places) };
  const flows = inEdgeOrder(graph, sums.arcs()).map((arc) => ({
    arc,
    flow: exactly(
      sums.planes.map((plane) => plane[arc]),
      demand.places,
    ),
  }));
  if (shard) await writeFlowShard(graph, flows, output, { ...shard, ...identity, faults: faults.count }, lost);
  else
    await write(
      flows.map(({ arc, flow }) => ({ arc, flow: Number(flow) })),
      output,
    );
  return { ...report, queries: reader.rowCount, faults, lost };
}

async function loadAll(
  graph: Graph,
  plan: Plan,
  job: FlowJob,
  output: Output,
  key: RunKey,
  options: FlowOptions,
): Promise<{ progress: FlowProgress; report: Omit<BatchReport, "queries" | "faults"> }> {
  const { threads = allot(graph, job.solver.index).threads, poolAfterSeconds: afterSeconds = POOL_AFTER_SECONDS } =
    options;
  const { demand, shard: { part, of } = { part: 1, of: 1 } } = job;
  const total = Math.max(0, Math.ceil((demand.groups.table.length - part + 1) / of));
  const sums = new FlowSums(demand.planes.map(() => new Float64Array(graph.schema.arcCount)));
  const progress: FlowProgress = { done: 0, sums, faults: { count: 0, examples: [] } };
  const checkpoints =
    output instanceof PartialFile ? new Checkpoints(output, { ...key, shard: `${part}/${of}` }, progress) : undefined;
  if (options.resume) checkpoints?.resume(options.onWarning ?? (() => {}));
  const report = { ...emptyStats(), workSeconds: 0, threads: 1 };
  report.threads = await runInOrder({
    tasks: [{ first: progress.done, count: total - progress.done }].values(),
    grain: 1,
    taskSeconds: FLOW_TASK_SECONDS,
    local: onThisThread(() => new FlowRunner(graph, plan, job)),
    pool: threads > 1 ? { start: () => startFlowPool(graph, plan, job, threads), afterSeconds } : undefined,
    async deliver({ done, seconds, entries, faults, stats }) {
      progress.done += done;
      sums.addPacked(entries);
      addFaults(progress.faults, faults);
      addStats(report, stats);
      report.workSeconds += seconds;
      options.onProgress?.(progress.done, total);
      if (progress.done < total) checkpoints?.record(seconds);
    },
  });
  return { progress, report };
}

function inEdgeOrder({ edgeNumber }: Graph, arcs: number[]): number[] {
  return arcs.sort((a, b) => edgeNumber[a] - edgeNumber[b] || a - b);
}
