import { type BatchReport, runIndexingBatch } from "../batch/jobs/answers/batch.js";
import type { FlowOptions } from "../batch/jobs/flows/flows.js";
import { listPairs, type Pairs, type Side } from "../batch/queries/pairs.js";
import { openQueries } from "../batch/queries/queries.js";
import { type QueryRows, rowOfRequest } from "../batch/queries/rows.js";
import { type ExplainOptions, explainPlan } from "../explain/explain.js";
import type { Graph } from "../graph/graph.js";
import { readGraph } from "../graph/storage.js";
import { type Index, readIndex } from "../hierarchy/index-file.js";
import type { Output } from "../io/output.js";
import { ownPeakKibibytes } from "../io/resources.js";
import { readText } from "../io/text.js";
import { isBinary, showsPaths, type Style } from "../output/formats.js";
import { parsePlan } from "../plan/plan-file.js";
import type { Plan } from "../plan/plan.js";
import { reportFaults, tell, warn } from "./messages.js";
import { type ReportProgress, withProgress } from "./progress.js";
import { queryFile, type QueryFlags } from "./query-options.js";
import { inputOf, isTerminal, writeTo } from "./streams.js";
import { textOptions } from "./text-options.js";

interface Loaded {
  readonly graph: Graph;
  readonly index?: Index;
}

/** Reads the graph and the index that the flags name, both at once. If both are bad, the graph's fault is told. */
export async function readWithIndex(reading: Promise<Graph>, flags: Pick<QueryFlags, "index">): Promise<Loaded> {
  const index = flags.index === undefined ? undefined : readIndex(inputOf(flags.index));
  index?.catch(() => {});
  return { graph: await reading, index: await index };
}

/** For a tool that takes the outputs of opq-load, opq-plan and opq-index. */
export async function readStored(
  graphFile: string,
  planFile: string,
  flags: Pick<QueryFlags, "index">,
): Promise<Loaded & { readonly plan: Plan }> {
  const loaded = await readWithIndex(readGraph(inputOf(graphFile)), flags);
  const { text, file } = await readText(inputOf(planFile));
  return { ...loaded, plan: parsePlan(text, file, loaded.graph.schema) };
}

/** What `opq-run` and `opq` share: answers the queries that the flags name. */
export async function answerQueries(
  { graph, index }: Loaded,
  plan: Plan,
  flags: QueryFlags,
  style: Style,
  write = writeTo,
): Promise<void> {
  const started = performance.now();
  const options = {
    style,
    defines: flags.define,
    snap: flags.snap,
    maxSnap: flags.maxSnap,
    threads: flags.jobs,
    index,
    maxCost: flags.maxCost,
    epsilon: flags.epsilon,
    k: flags.k,
    allOptimal: flags.allOptimal,
    alternatives: flags.alternatives,
    overlap: flags.overlap,
    reachable: flags.reachable,
    nearest: flags.nearest,
    totals: flags.totals,
    shard: flags.shard,
    resume: flags.resume,
    onWarning: warn,
    costOnly: flags.costOnly,
    verify: flags.verify,
    bestFound: flags.bestFound,
    timeoutSeconds: flags.timeout,
    maxMemoryBytes: flags.maxMemory,
  };
  const report = await withQueries(graph, plan, flags, (queries) => {
    const explain = (index?: Index): void => {
      if (flags.explain)
        process.stderr.write(`${explainPlan(plan, graph, { ...options, index, ...knownOf(queries, flags, style) })}\n`);
    };
    explain(index);
    const onStart = (query: number): void => {
      if (flags.explain || process.stderr.isTTY)
        tell(`building an index for the queries from ${query} on; opq-index makes one to keep`);
    };
    const autoIndex = flags.autoIndex ? { onStart, onBuilt: explain } : undefined;
    return write(
      flags.output,
      (output) => {
        const run = (tree?: Output): Promise<BatchReport> =>
          withQueryProgress(flags, (onProgress) =>
            runIndexingBatch(graph, plan, queries, output, { ...options, tree, onProgress }, autoIndex),
          );
        return flags.tree === undefined ? run() : writeTo(flags.tree, run, { binary: true });
      },
      { binary: isBinary(style.format), resumable: true },
    );
  });
  reportFaults(report.faults);
  if (flags.stats) printStats(report, started);
}

/** The flags that the library knows by other names. */
export function searchOptionsOf(
  flags: Omit<QueryFlags, "maxCost">,
): Pick<FlowOptions, "defines" | "timeoutSeconds" | "maxMemoryBytes" | "text" | "onWarning"> {
  const { define: defines, timeout: timeoutSeconds, maxMemory: maxMemoryBytes } = flags;
  return {
    defines,
    timeoutSeconds,
    maxMemoryBytes,
    text: { ...textOptions(flags), decimal: flags.decimal },
    onWarning: warn,
  };
}

/** What the flags tell of the queries before any is read. */
function knownOf(queries: QueryRows | Pairs, flags: QueryFlags, style: Style): ExplainOptions {
  const costOnly = flags.tree === undefined && (flags.costOnly || !showsPaths(style));
  if ("targets" in queries)
    return { costOnly, targetCount: queries.targets.length, sourceCount: queries.sources.length };
  return queryFile(flags) === undefined ? { hasFrom: flags.from !== undefined, hasTo: flags.to !== undefined } : {};
}

async function withQueries<T>(
  graph: Graph,
  { parameters }: Plan,
  flags: QueryFlags,
  use: (queries: QueryRows | Pairs) => Promise<T>,
): Promise<T> {
  const { from, to } = flags;
  if (flags.allPairs)
    return use(await listPairs(graph, side(from, flags.sources), side(to, flags.targets), textOptions(flags)));
  const file = queryFile(flags);
  if (file === undefined) return use({ rows: [[rowOfRequest({ from, to }, parameters)]] });
  if (file === "-" && process.stdin.isTTY) tell("type a query on each line, as FROM TO, and Ctrl-D to end");
  const queries = await openQueries(inputOf(file), graph, parameters, warn, flags);
  return use(queries).finally(queries.close);
}

export function side(id: string | undefined, file: string | undefined): Side {
  if (id !== undefined) return { ids: [id] };
  return file === undefined ? undefined : { file: inputOf(file) };
}

/** Answers that scroll by on the terminal are their own progress, and a bar would garble them. */
function withQueryProgress<T>(flags: QueryFlags, work: (report?: ReportProgress) => Promise<T>): Promise<T> {
  return isTerminal(flags.output) ? work() : withProgress("queries", work);
}

export function printStats(report: BatchReport, started: number): void {
  const { queries, searches, labels, workSeconds, threads } = report;
  const mostFirst = (counts: Record<string, number>): [string, number][] =>
    Object.entries(counts).sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
  const engines = mostFirst(report.engines).map(([name, count]) => `${name}:${count}`);
  const fields = {
    queries,
    searches,
    labels,
    threads,
    startup_ms: started.toFixed(1),
    batch_ms: (performance.now() - started).toFixed(1),
    work_ms_per_query: ((workSeconds * 1000) / Math.max(queries, 1)).toFixed(4),
    peak_mb: Math.round((ownPeakKibibytes() ?? process.resourceUsage().maxRSS) / 1024),
    engine: engines.join() || "none",
  };
  tell(
    Object.entries(fields)
      .map(([name, value]) => `${name}=${value}`)
      .join(" "),
  );
  for (const [reason, count] of mostFirst(report.unindexed))
    tell(`the index was not used for ${count} ${count === 1 ? "query" : "queries"}: ${reason}`);
}
