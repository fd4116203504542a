import { createRequire } from "node:module";
import { OpqError } from "../errors.js";
import { shareGraph, type SharedGraph } from "../graph/storage.js";
import type { Graph } from "../graph/graph.js";
import { serializePlan } from "../plan/plan-file.js";
import type { Plan } from "../plan/plan.js";
import type { Executor } from "./scheduler.js";
import { positionInBatch } from "./shard.js";
import type { Job } from "./tasks.js";

export interface WorkerData {
  readonly graph: SharedGraph;
  readonly plan: string;
  readonly job: Job;
}

export interface Workers {
  /** Calls an export of worker.ts. `when` and `mend` complete the message if the thread dies. */
  run<Result>(task: unknown, when: string, mend: string, name?: string): Promise<Result>;
  close(): Promise<void>;
}

export async function startWorkers(threads: number, workerData?: WorkerData): Promise<Workers> {
  const { Piscina } = await import("piscina");
  const filename = createRequire(import.meta.url).resolve("#worker");
  const pool = new Piscina({ filename, workerData, minThreads: threads, maxThreads: threads, recordTiming: false });
  let death: Error | undefined;
  pool.on("error", (error: Error) => (death ??= error));
  return {
    async run(task, when, mend, name = "default") {
      try {
        if (death) throw death;
        return await pool.run(task, { name });
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw new OpqError(`a worker thread died ${when} (${cause}); if memory ran out, ${mend}`);
      }
    },
    close: () => pool.destroy(),
  };
}

/** Worker threads that share one copy of the graph and the index. */
export async function startPool(graph: Graph, plan: Plan, job: Job, threads: number): Promise<Executor> {
  const { run, close } = await startWorkers(threads, { graph: shareGraph(graph), plan: serializePlan(plan), job });
  const width = job.pairs?.targets.length || 1;
  const queryAt = (first: number): number => positionInBatch(Math.floor(first / width), job.shard) * width + 1;
  return {
    threads,
    run: (task) => run(task, `at query ${queryAt(task.first)} or soon after`, "lower -j or --max-memory"),
    close,
  };
}
