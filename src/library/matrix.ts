import { runBatch } from "../batch/jobs/answers/batch.js";
import type { BatchOptions } from "../batch/jobs/answers/job.js";
import { Binder } from "../batch/queries/binder.js";
import { locatePairs } from "../batch/queries/located-pairs.js";
import { listPairs } from "../batch/queries/pairs.js";
import type { Faults } from "../batch/run/tasks.js";
import { OpqError, UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Output } from "../io/output.js";
import { npyHeader } from "../output/npy.js";
import type { Plan } from "../plan/plan.js";
import type { MatrixRequest } from "./requests.js";
import type { Matrix, MatrixResult } from "./results.js";

type Sides = Pick<MatrixRequest, "sources" | "targets">;

function allocate(height: number, width: number): Float64Array {
  try {
    return new Float64Array(height * width);
  } catch {
    const mend = "name fewer `sources` or `targets`, or write it to a file with `runBatch`";
    throw new OpqError(`a matrix of ${height} by ${width} does not fit in memory; ${mend}`);
  }
}

/** Takes the bytes of a .npy file, and keeps those after its header. */
function outputInto({ buffer }: Float64Array, headerBytes: number): Output {
  let position = -headerBytes;
  return {
    async write(chunk) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      const body = bytes.subarray(Math.max(0, -position));
      new Uint8Array(buffer, Math.max(0, position), body.length).set(body);
      position += bytes.length;
    },
    commit: async () => {},
    discard: () => {},
  };
}

function describeFaults({ count, examples: [first] }: Faults, { sources, targets }: Matrix): string {
  const located = first.replace(/^query (\d+)/, (_, query: string) => {
    const cell = Number(query) - 1;
    const ends = [sources[Math.floor(cell / targets.length)], targets[cell % targets.length]];
    return `from ${ends.map((id) => JSON.stringify(id)).join(" to ")}`;
  });
  return `no answer for ${count} of ${sources.length * targets.length} pairs; ${located}`;
}

/** Runs the same batch as the tools do, so it has their threads and their searches from one source to many targets. */
export async function findMatrix(graph: Graph, plan: Plan, sides: Sides, options: BatchOptions): Promise<MatrixResult> {
  if (plan.objectives.length > 1) {
    throw new UsageError("a matrix has one number for each pair, and the goal has several objectives; keep one");
  }
  const pairs = await listPairs(
    graph,
    sides.sources && { ids: sides.sources },
    sides.targets && { ids: sides.targets },
  );
  const [height, width] = [pairs.sources.length, pairs.targets.length];
  const cells = allocate(height, width);
  const header = npyHeader([height, width]);
  const style = { print: "answers", format: "npy" } as const;
  const { faults } = await runBatch(graph, plan, pairs, outputInto(cells, header.length), { ...options, style });
  const { sources, targets, sourceEnds, targetEnds } = locatePairs(pairs, new Binder(graph, plan, options), () => {});
  const matrix = {
    sources: Array.from(sources, (vertex, i) => sourceEnds?.[i].fault?.given ?? graph.ids.id(vertex)),
    targets: Array.from(targets, (vertex, i) => targetEnds?.[i].fault?.given ?? graph.ids.id(vertex)),
    costs: Array.from({ length: height }, (_, row) => cells.subarray(row * width, (row + 1) * width)),
  };
  if (faults.count === 0) return { status: "ok", ...matrix };
  return { status: "incomplete", message: describeFaults(faults, matrix), ...matrix };
}
