import { workerData } from "node:worker_threads";
import { inSharedMemory } from "../graph/arrays.js";
import type { Graph } from "../graph/graph.js";
import { adoptGraph, type SharedGraph } from "../graph/storage.js";
import { buildHierarchy } from "../hierarchy/build.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { buildParetoHierarchy } from "../hierarchy/pareto/build.js";
import type { ParetoHierarchy } from "../hierarchy/pareto-hierarchy.js";
import { parsePlan } from "../plan/plan-file.js";
import type { Plan } from "../plan/plan.js";
import { Runner } from "./jobs/answers/runner.js";
import type { WorkerData } from "./jobs/answers/workers.js";
import type { ClosureJob } from "./jobs/closure/closure-rows.js";
import { ClosureText } from "./jobs/closure/closure-text.js";
import { type FlowJob, FlowRunner } from "./jobs/flows/flow-runner.js";
import type { Contraction, ParetoContraction } from "./jobs/index/build-index.js";
import type { Job, Task, TaskResult } from "./run/tasks.js";

let runner: Runner | undefined;

/** The result is copied: once a thread has handed over a buffer, V8 checks its every access to a typed array. */
export default function runTask(task: Task): TaskResult {
  runner ??= new Runner(...opened<Job>(workerData));
  return runner.run(task);
}

export function prepare(): void {
  runner ??= new Runner(...opened<Job>(workerData));
}

export function contract({ digraph, weights, isBottleneck, done }: Contraction): Hierarchy {
  return inSharedMemory(buildHierarchy(digraph, weights, { onProgress: (count) => (done[0] = count) }, isBottleneck));
}

export function contractByCriteria({ input, done }: ParetoContraction): ParetoHierarchy {
  return buildParetoHierarchy(input, { onProgress: (count) => (done[0] = count) });
}

function opened<Work>({ graph: shared, plan, job }: WorkerData<Work>): [Graph, Plan, Work] {
  const graph = adoptGraph(shared);
  return [graph, parsePlan(plan, "plan", graph.schema), job];
}

let flows: FlowRunner | undefined;

export function loadFlows(task: Task): TaskResult {
  flows ??= new FlowRunner(...opened<FlowJob>(workerData));
  return flows.run(task);
}

let closure: ClosureText | undefined;

export function closureRows({ graph, job, task }: { graph: SharedGraph; job: ClosureJob; task: Task }): TaskResult {
  closure ??= new ClosureText(adoptGraph(graph), job);
  return closure.run(task);
}
