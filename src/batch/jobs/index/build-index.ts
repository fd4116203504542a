import type { Digraph, Weights } from "../../../digraph/digraph.js";
import { OpqError } from "../../../errors.js";
import { inSharedMemory } from "../../../graph/arrays.js";
import type { Graph } from "../../../graph/graph.js";
import { buildHierarchy, type BuildOptions } from "../../../hierarchy/build.js";
import { customizeHierarchy } from "../../../hierarchy/customize.js";
import { type Hierarchy, withoutPaths } from "../../../hierarchy/hierarchy.js";
import type { Index } from "../../../hierarchy/index-file.js";
import { machineResources } from "../../../io/resources.js";
import { isBottleneckKey } from "../../../plan/derivation/bottleneck.js";
import { type Plan, planIdentity } from "../../../plan/plan.js";
import { type IndexPlan, planIndex } from "../../../search/indexing/index-plan.js";
import { startWorkers } from "../../run/pool.js";
import { type LikeOptions, reuseIndex } from "./reuse-index.js";

type Useful = Exclude<IndexPlan, { reason: string }>;

export interface IndexOptions extends LikeOptions {
  /** How many hierarchies to build at once; by default, one per core. */
  readonly threads?: number;
  /** Counts nodes, over all hierarchies. */
  readonly onProgress?: (done: number, total: number) => void;
  /** With fewer arcs than this in all, the work is done on the calling thread. */
  readonly poolFromArcs?: number;
}

/** One hierarchy for a worker to build. */
export interface Contraction {
  readonly digraph: Digraph;
  readonly weights: Weights;
  readonly isBottleneck: boolean;
  /** Where the worker keeps its count of finished nodes. */
  readonly done: Int32Array;
}

/** About as many as are contracted in the time that it takes to start a pool. */
const POOL_FROM_ARCS = 20_000;
/** A core is denser than the graph, so one of this many nodes, and over half of all, is slower to search than the graph. */
const LARGE_CORE = 1000;
const PROGRESS_MILLISECONDS = 100;

/** Precomputes what speeds the plan up. The result does not depend on `threads`. */
export async function buildIndex(graph: Graph, plan: Plan, options: IndexOptions = {}): Promise<Index> {
  const indexPlan = indexPlanFor(graph, plan);
  if ("reason" in indexPlan) return assemble(plan, indexPlan, []);
  const reused = reuseIndex(indexPlan, options);
  const rest = remaining(indexPlan, reused);
  const arcs = rest.digraph.head.length * rest.metrics.length;
  const isTiny = rest.metrics.length === 0 || arcs < (options.poolFromArcs ?? POOL_FROM_ARCS);
  // Even one hierarchy goes to a worker, so that this thread is free to report progress.
  return assemble(
    plan,
    indexPlan,
    merged(indexPlan, reused, isTiny ? contractHere(rest) : await contractInPool(rest, options)),
  );
}

/** The same index as `buildIndex` gives, built on the calling thread. */
export function buildIndexSync(graph: Graph, plan: Plan, options: BuildOptions & LikeOptions = {}): Index {
  const indexPlan = indexPlanFor(graph, plan);
  if ("reason" in indexPlan) return assemble(plan, indexPlan, []);
  const reused = reuseIndex(indexPlan, options);
  return assemble(
    plan,
    indexPlan,
    merged(indexPlan, reused, contractHere(remaining(indexPlan, reused), options), options),
  );
}

function remaining(indexPlan: Useful, reused: readonly (Hierarchy | undefined)[]): Useful {
  return { ...indexPlan, metrics: indexPlan.metrics.filter(({ isRung }, i) => !reused[i] && !isRung) };
}

/** Rungs are contracted in the order of the first hierarchy, which takes a tenth of the time. */
function merged(
  { digraph, metrics }: Useful,
  reused: readonly (Hierarchy | undefined)[],
  built: Hierarchy[],
  options?: BuildOptions,
): Hierarchy[] {
  const all: Hierarchy[] = [];
  for (const [i, { isRung, weights }] of metrics.entries()) {
    const own = isRung && !reused[i] ? weights() : undefined;
    const rung = own && (customizeHierarchy(all[0], digraph, own) ?? buildHierarchy(digraph, own, options));
    all.push(reused[i] ?? (rung ? inSharedMemory(withoutPaths(rung)) : built.shift()!));
  }
  return all;
}

function indexPlanFor(graph: Graph, plan: Plan): IndexPlan {
  if (plan.schema.fingerprint === graph.schema.fingerprint) return planIndex(graph, plan);
  throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
}

function assemble(plan: Plan, indexPlan: IndexPlan, built: readonly Hierarchy[]): Index {
  const owners = { graph: plan.schema.fingerprint, plan: planIdentity(plan) };
  const empty = (reason: string): Index => ({ ...owners, key: "", hierarchies: new Map(), reason });
  if ("reason" in indexPlan) return empty(indexPlan.reason);
  if (built[0].nodeCount - built[0].coreStart > Math.max(LARGE_CORE, built[0].nodeCount / 2)) {
    return empty("most of this graph is too tangled to contract, and searches without an index are quicker on it");
  }
  return {
    ...owners,
    key: indexPlan.key,
    ...(indexPlan.dodges && { dodges: indexPlan.dodges }),
    ...(Object.keys(indexPlan.tables).length > 0 && { aids: indexPlan.tables }),
    hierarchies: new Map(indexPlan.metrics.map(({ name }, i) => [name, i === 0 ? built[i] : withoutPaths(built[i])])),
  };
}

function contractHere({ key, digraph, metrics }: Useful, options?: BuildOptions): Hierarchy[] {
  return metrics.map((metric) =>
    inSharedMemory(buildHierarchy(digraph, metric.weights(), options, isBottleneckKey(key))),
  );
}

async function contractInPool(indexPlan: Useful, options: IndexOptions): Promise<Hierarchy[]> {
  const { metrics } = indexPlan;
  const isBottleneck = isBottleneckKey(indexPlan.key);
  const { nodeCount, firstOut, head, firstIn, tail, inArc, graphArc } = indexPlan.digraph;
  const digraph = inSharedMemory({ nodeCount, firstOut, head, firstIn, tail, inArc, graphArc });
  const threads = Math.min(options.threads ?? machineResources().cores, metrics.length);
  const done = new Int32Array(new SharedArrayBuffer(metrics.length * Int32Array.BYTES_PER_ELEMENT));
  const doneInAll = (): number => done.reduce((sum, count) => sum + count, 0);
  const report = (): void => options.onProgress?.(doneInAll(), nodeCount * metrics.length);
  const built: Hierarchy[] = [];
  const workers = await startWorkers(threads);
  const timer = setInterval(report, PROGRESS_MILLISECONDS);
  let next = 0;
  // Each metric's weights are made only when a thread is free for them.
  const keepThreadBusy = async (): Promise<void> => {
    for (let i = next++; i < metrics.length; i = next++) {
      const task: Contraction = inSharedMemory({
        digraph,
        weights: metrics[i].weights(),
        isBottleneck,
        done: done.subarray(i),
      });
      built[i] = await workers.run<Hierarchy>(task, "while building the index", "lower -j", "contract");
      done[i] = nodeCount;
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, keepThreadBusy));
    report();
    return built;
  } finally {
    clearInterval(timer);
    await workers.close();
  }
}
