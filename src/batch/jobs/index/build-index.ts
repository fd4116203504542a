import type { Digraph, Weights } from "../../../digraph/digraph.js";
import { OpqError } from "../../../errors.js";
import { inSharedMemory, sharedArray, sharedCopy } from "../../../graph/arrays.js";
import type { Graph } from "../../../graph/graph.js";
import { buildHierarchy, type BuildOptions } from "../../../hierarchy/build.js";
import { customizeHierarchy } from "../../../hierarchy/customize.js";
import { type Hierarchy, withoutPaths } from "../../../hierarchy/hierarchy.js";
import type { Index } from "../../../hierarchy/index-file.js";
import { buildParetoHierarchy, type ParetoInput } from "../../../hierarchy/pareto/build.js";
import type { ParetoHierarchy } from "../../../hierarchy/pareto-hierarchy.js";
import { machineResources } from "../../../io/resources.js";
import { isBottleneckKey } from "../../../plan/derivation/bottleneck.js";
import { type Plan, planIdentity } from "../../../plan/plan.js";
import { type IndexPlan, planIndex } from "../../../search/indexing/index-plan.js";
import { startWorkers } from "../../run/pool.js";
import { type LikeOptions, paretoLike, reuseIndex, type Useful } from "./reuse-index.js";

interface Built {
  readonly hierarchies: Hierarchy[];
  readonly pareto?: ParetoHierarchy;
}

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

export interface ParetoContraction extends Pick<Contraction, "done"> {
  readonly input: ParetoInput;
}

/** About as many as are contracted in the time that it takes to start a pool. */
const POOL_FROM_ARCS = 20_000;
/** A core is denser than the graph, so one of this many nodes, and over half of all, is slower to search than the graph. */
const LARGE_CORE = 1000;
const PROGRESS_MILLISECONDS = 100;

/** Precomputes what speeds the plan up. The result does not depend on `threads`. */
export async function buildIndex(graph: Graph, plan: Plan, options: IndexOptions = {}): Promise<Index> {
  const indexPlan = indexPlanFor(graph, plan);
  if ("reason" in indexPlan) return assemble(plan, indexPlan, { hierarchies: [] });
  const reused = reuseIndex(indexPlan, options);
  const rest = remaining(indexPlan, reused, options);
  const arcs = rest.digraph.head.length * (rest.metrics.length + (rest.pareto ? 1 : 0));
  // Even one hierarchy goes to a worker, so that this thread is free to report progress.
  const isTiny = arcs === 0 || arcs < (options.poolFromArcs ?? POOL_FROM_ARCS);
  const { hierarchies, pareto } = isTiny ? contractHere(rest) : await contractInPool(rest, options);
  return assemble(plan, indexPlan, { hierarchies: merged(indexPlan, reused, hierarchies), pareto });
}

/** The same index as `buildIndex` gives, built on the calling thread. */
export function buildIndexSync(graph: Graph, plan: Plan, options: BuildOptions & LikeOptions = {}): Index {
  const indexPlan = indexPlanFor(graph, plan);
  if ("reason" in indexPlan) return assemble(plan, indexPlan, { hierarchies: [] });
  const reused = reuseIndex(indexPlan, options);
  const { hierarchies, pareto } = contractHere(remaining(indexPlan, reused, options), options);
  return assemble(plan, indexPlan, { hierarchies: merged(indexPlan, reused, hierarchies, options), pareto });
}

function remaining(indexPlan: Useful, reused: readonly (Hierarchy | undefined)[], options: LikeOptions): Useful {
  return {
    ...indexPlan,
    pareto: paretoLike(indexPlan, options),
    metrics: indexPlan.metrics.filter(({ isRung }, i) => !reused[i] && !isRung),
  };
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

function assemble(plan: Plan, indexPlan: IndexPlan, { hierarchies: built, pareto }: Built): Index {
  const owners = { graph: plan.schema.fingerprint, plan: planIdentity(plan) };
  const empty = (reason: string): Index => ({ ...owners, key: "", hierarchies: new Map(), reason });
  if ("reason" in indexPlan) return empty(indexPlan.reason);
  const { nodeCount } = built[0];
  const isTangled = ({ coreStart }: { coreStart: number }): boolean =>
    nodeCount - coreStart > Math.max(LARGE_CORE, nodeCount / 2);
  if (isTangled(built[0])) {
    return empty("most of this graph is too tangled to contract, and searches without an index are quicker on it");
  }
  return {
    ...owners,
    key: indexPlan.key,
    ...(pareto && !isTangled(pareto) && { pareto }),
    ...(indexPlan.dodges && { dodges: indexPlan.dodges }),
    ...(Object.keys(indexPlan.tables).length > 0 && { aids: indexPlan.tables }),
    hierarchies: new Map(indexPlan.metrics.map(({ name }, i) => [name, i === 0 ? built[i] : withoutPaths(built[i])])),
  };
}

function contractHere({ key, digraph, metrics, pareto }: Useful, options?: BuildOptions): Built {
  return {
    hierarchies: metrics.map((metric) =>
      inSharedMemory(buildHierarchy(digraph, metric.weights(), options, isBottleneckKey(key))),
    ),
    pareto: pareto && buildParetoHierarchy(pareto, options),
  };
}

async function contractInPool(indexPlan: Useful, options: IndexOptions): Promise<Built> {
  const { metrics, pareto } = indexPlan;
  const isBottleneck = isBottleneckKey(indexPlan.key);
  const { nodeCount, firstOut, head, firstIn, tail, inArc, graphArc } = indexPlan.digraph;
  const digraph = inSharedMemory({ nodeCount, firstOut, head, firstIn, tail, inArc, graphArc });
  const built: { hierarchies: Hierarchy[]; pareto?: ParetoHierarchy } = { hierarchies: [] };
  const run = <Result>(task: Contraction | ParetoContraction, name: string): Promise<Result> =>
    workers.run<Result>(task, "while building the index", "lower -j", name);
  // Each metric's weights are made only when a thread is free for them.
  const jobs = metrics.map(({ weights }, i) => async (done: Int32Array): Promise<void> => {
    built.hierarchies[i] = await run(inSharedMemory({ digraph, weights: weights(), isBottleneck, done }), "contract");
  });
  // The longest job goes first.
  if (pareto)
    jobs.unshift(async (done) => {
      const input = { ...pareto, digraph, columns: pareto.columns.map(sharedCopy) };
      built.pareto = await run({ input, done }, "contractByCriteria");
    });
  const threads = Math.min(options.threads ?? machineResources().cores, jobs.length);
  const done = sharedArray(Int32Array, jobs.length);
  const doneInAll = (): number => done.reduce((sum, count) => sum + count, 0);
  const report = (): void => options.onProgress?.(doneInAll(), nodeCount * jobs.length);
  const workers = await startWorkers(threads);
  const timer = setInterval(report, PROGRESS_MILLISECONDS);
  let next = 0;
  const keepThreadBusy = async (): Promise<void> => {
    for (let i = next++; i < jobs.length; i = next++) {
      await jobs[i](done.subarray(i));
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
