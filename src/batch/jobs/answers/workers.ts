import type { Graph } from "../../../graph/graph.js";
import { type SharedGraph, shareGraph } from "../../../graph/storage.js";
import { serializePlan } from "../../../plan/plan-file.js";
import type { Plan } from "../../../plan/plan.js";
import { startWorkers } from "../../run/pool.js";
import type { Executor } from "../../run/scheduler.js";
import type { Job } from "../../run/tasks.js";
import { positionInBatch } from "../../shards/shard.js";

export interface WorkerData<Work> {
  readonly graph: SharedGraph;
  readonly plan: string;
  readonly job: Work;
}

/** Worker threads that share one copy of the graph and the index. They are ready when this returns. */
export async function startPool(graph: Graph, plan: Plan, job: Job, threads: number): Promise<Executor> {
  const { run, close } = await startWorkers(threads, { graph: shareGraph(graph), plan: serializePlan(plan), job });
  try {
    await Promise.all(Array.from({ length: threads }, () => run({}, "as it started", "lower -j", "prepare")));
  } catch (error) {
    await close();
    throw error;
  }
  const width = job.pairs?.targets.length || 1;
  const queryAt = (first: number): number => positionInBatch(Math.floor(first / width), job.shard) * width + 1;
  return {
    threads,
    run: (task) => run(task, `at query ${queryAt(task.first)} or soon after`, "lower -j or --max-memory"),
    close,
  };
}
