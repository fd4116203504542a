import { workerData } from "node:worker_threads";
import { inSharedMemory } from "../graph/arrays.js";
import { adoptGraph, type SharedGraph } from "../graph/storage.js";
import { buildHierarchy } from "../hierarchy/build.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { parsePlan } from "../plan/plan-file.js";
import { Runner } from "./jobs/answers/runner.js";
import type { WorkerData } from "./jobs/answers/workers.js";
import type { ClosureJob } from "./jobs/closure/closure-rows.js";
import { ClosureText } from "./jobs/closure/closure-text.js";
import type { Contraction } from "./jobs/index/build-index.js";
import type { Task, TaskResult } from "./run/tasks.js";

let runner: Runner | undefined;

/** The result is copied: once a thread has handed over a buffer, V8 checks its every access to a typed array. */
export default function runTask(task: Task): TaskResult {
  runner ??= createRunner(workerData as WorkerData);
  return runner.run(task);
}

export function prepare(): void {
  runner ??= createRunner(workerData as WorkerData);
}

export function contract({ digraph, weights, isBottleneck, done }: Contraction): Hierarchy {
  return inSharedMemory(buildHierarchy(digraph, weights, { onProgress: (count) => (done[0] = count) }, isBottleneck));
}

function createRunner({ graph: shared, plan, job }: WorkerData): Runner {
  const graph = adoptGraph(shared);
  return new Runner(graph, parsePlan(plan, "plan", graph.schema), job);
}

let closure: ClosureText | undefined;

export function closureRows({ graph, job, task }: { graph: SharedGraph; job: ClosureJob; task: Task }): TaskResult {
  closure ??= new ClosureText(adoptGraph(graph), job);
  return closure.run(task);
}
