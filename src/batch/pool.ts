import { createRequire } from "node:module";
import { OpqError } from "../errors.js";
import { shareGraph, type SharedGraph } from "../graph/storage.js";
import type { Graph } from "../graph/graph.js";
import { serializePlan } from "../plan/plan-file.js";
import type { Plan } from "../plan/plan.js";
import type { Executor } from "./scheduler.js";
import type { Job, TaskResult } from "./tasks.js";

export interface WorkerData {
  readonly graph: SharedGraph;
  readonly plan: string;
  readonly job: Job;
}

/** Worker threads that share one copy of the graph. */
export async function startPool(graph: Graph, plan: Plan, job: Job, threads: number): Promise<Executor> {
  const { Piscina } = await import("piscina");
  const workerData: WorkerData = { graph: shareGraph(graph), plan: serializePlan(plan), job };
  const filename = createRequire(import.meta.url).resolve("#worker");
  const pool = new Piscina({ filename, workerData, minThreads: threads, maxThreads: threads, recordTiming: false });
  let death: Error | undefined;
  pool.on("error", (error: Error) => (death ??= error));
  return {
    threads,
    async run(task) {
      try {
        if (death) throw death;
        return (await pool.run(task)) as TaskResult;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw new OpqError(
          `a worker thread died at query ${task.first + 1} or soon after (${cause}); if memory ran out, lower -j or --max-memory`,
        );
      }
    },
    close: () => pool.destroy(),
  };
}
