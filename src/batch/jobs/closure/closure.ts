import { DEFAULT_MAX_BYTES } from "../../../algebra/closure.js";
import type { Factor } from "../../../algebra/recipe.js";
import { OpqError, UsageError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { shareGraph } from "../../../graph/storage.js";
import type { Output } from "../../../io/output.js";
import { allot } from "../../../search/core/allotment.js";
import { vertexOf } from "../../queries/binder.js";
import type { ClosureJob } from "./closure-rows.js";
import { ClosureText } from "./closure-text.js";
import { startWorkers } from "../../run/pool.js";
import { runInOrder, type Executor } from "../../run/scheduler.js";
import type { Task } from "../../run/tasks.js";

export interface WriteClosureOptions {
  /** An edge column for each factor that reads weights. */
  readonly weights?: readonly string[];
  /** The id of the only source. */
  readonly from?: string | number;
  readonly plus?: boolean;
  /** The most words to list for a pair. */
  readonly k?: number;
  readonly format?: "tsv" | "matrix";
  /** The most characters in an expression. */
  readonly maxLength?: number;
  readonly maxMemoryBytes?: number;
  /** By default, one per core. */
  readonly threads?: number;
  /** How long to work on the calling thread before starting others. */
  readonly poolAfterSeconds?: number;
}

const LARGEST_MATRIX = 10_000;

function createJob(graph: Graph, factors: readonly Factor[], options: WriteClosureOptions): ClosureJob {
  const { weights = [], from, plus = false, k = Infinity, format = "tsv", maxLength = 1_000_000 } = options;
  const { vertexCount } = graph.schema;
  if (k !== Infinity && factors.at(-1) !== "shortest-words") {
    throw new UsageError("--k limits the lists of shortest-words; other semirings have one value for a pair");
  }
  if (format === "matrix" && from === undefined && vertexCount > LARGEST_MATRIX) {
    const found = `the graph has ${vertexCount} vertices, and --format matrix is for at most ${LARGEST_MATRIX}`;
    throw new OpqError(`${found}; keep to one row with --from, or use --format tsv`);
  }
  const source = from === undefined ? undefined : vertexOf(graph, from, "from");
  return {
    factors,
    weights,
    source,
    plus,
    k,
    format,
    maxLength,
    maxBytes: options.maxMemoryBytes ?? DEFAULT_MAX_BYTES,
  };
}

/** Writes the closure over a semiring, or a lexicographic product. The bytes do not depend on `threads`. */
export async function writeClosure(
  graph: Graph,
  factors: readonly Factor[],
  output: Output,
  options: WriteClosureOptions = {},
): Promise<void> {
  if (graph.schema.throughColumn !== undefined) {
    const mend = "use opq --all-pairs, or set <FIRST THRU NODE> to 1";
    throw new OpqError(`the graph has zones that no path may pass through, which a closure cannot honour; ${mend}`);
  }
  const job = createJob(graph, factors, options);
  const text = new ClosureText(graph, job);
  const { problem, listing, algebra } = text.recipe;
  const [first, end] = job.source === undefined ? [0, graph.schema.vertexCount] : [job.source, job.source + 1];
  // What is refused should be refused before any output. Finding words takes little time beside printing them.
  if (algebra.keepsOperands || (listing === "shortest-words" && job.k === Infinity)) {
    for (let source = first + 1; source < end; source++) text.rows(source);
  }
  const firstRow = first < end ? text.rows(first) : undefined;
  await output.write(text.header());
  // A row of words can be too long to hold, and a user's functions cannot be sent to a thread.
  const isShared = problem && !listing && !algebra.keepsOperands && factors.every((name) => typeof name === "string");
  for (let source = first; source < end; source++) {
    if (isShared && source > first) return writeOtherRows(graph, job, text, output, options);
    for (const chunk of text.chunks(source, source === first ? firstRow : undefined)) {
      await output.write(chunk);
      await new Promise(setImmediate);
    }
  }
}

async function writeOtherRows(
  graph: Graph,
  job: ClosureJob,
  text: ClosureText,
  output: Output,
  { threads = allot(graph).threads, poolAfterSeconds: afterSeconds = 0.1 }: WriteClosureOptions,
): Promise<void> {
  async function* tasks(): AsyncGenerator<Task> {
    yield { first: 1, count: graph.schema.vertexCount - 1 };
  }
  async function start(): Promise<Executor> {
    const { run, close } = await startWorkers(threads);
    const shared = { graph: shareGraph(graph), job };
    const mend = "lower -j or --max-memory";
    return { threads, close, run: (task) => run({ ...shared, task }, "in the closure", mend, "closureRows") };
  }
  await runInOrder({
    tasks: tasks(),
    grain: 1,
    local: { threads: 1, run: (task) => new Promise(setImmediate).then(() => text.run(task)), close: async () => {} },
    pool: threads > 1 ? { start, afterSeconds } : undefined,
    async deliver({ entries, faults }) {
      await output.write(entries);
      if (faults.count > 0) throw new OpqError(faults.examples[0]);
    },
  });
}
