import { reachable } from "../../../digraph/reachable.js";
import type { KernelStep } from "../../../plan/strategy/strategy.js";
import type { LabelStore } from "../../codegen/stores/label-store.js";
import { FREE } from "../../core/answers.js";
import { costsBuffer, incumbentsOf, type SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundAt, type FoundMany, foundOnFront } from "../../core/found.js";
import { ParetoFront } from "../../core/front.js";
import { BestPath, type Incumbent } from "../../core/incumbent.js";
import { pathTreeOf, type PredecessorTree } from "../../core/predecessors.js";
import { type Replay, replayOf } from "../../product/replay.js";
import { CycleDetector } from "./cycle-detector.js";
import { type Kernel, type KernelHooks, kernelLoader } from "./load.js";

/** One target that no feasible path reaches keeps an endless search going, so past this each is asked for alone. */
const TRIAL_BYTES = { least: 2 ** 23, perVertex: 2048 };

/** Runs the search that is generated for a derivation, with no bounds. It takes any spec. */
export class KernelEngine implements Engine {
  private readonly kernel: () => Kernel;

  constructor(
    private readonly context: SearchContext,
    private readonly step: KernelStep,
  ) {
    this.kernel = kernelLoader(context, step.derivation, step.kernel);
  }

  findBest(task: SearchTask): Found | undefined {
    const incumbent = new BestPath(task.end, task.maxCost);
    const cycles = this.cycleDetector(task);
    const best = foundAt(
      this.search(task, incumbent, { cycles, leadsToTarget: this.leadingTo([task.end]) }),
      incumbent.node,
      incumbent.bound,
      task.start,
    );
    if (best) cycles?.check(best, incumbent.node);
    return best;
  }

  findFront(task: SearchTask): Found[] {
    const front = new ParetoFront(this.step.derivation.model.later.length);
    return foundOnFront(
      front,
      this.search(task, new BestPath(task.end), { front, leadsToTarget: this.leadingTo([task.end]) }),
      task.start,
    );
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const { graph, limits } = this.context;
    const { mayBeEndless } = this.step.kernel;
    // A search goes on until it has reached every target, so it must not wait for one that no path leads to.
    const isReached = mayBeEndless && task.start !== FREE && reachable(graph, [task.start], "forward");
    const wanted = isReached ? targets.filter((target) => isReached[target]) : targets;
    const incumbent = incumbentsOf(this.context);
    incumbent.want(wanted, task.maxCost);
    const cycles = this.cycleDetector(task);
    const search = (): PredecessorTree =>
      this.search(task, incumbent, { cycles, leadsToTarget: this.leadingTo(wanted) });
    const trialBytes = TRIAL_BYTES.least + TRIAL_BYTES.perVertex * graph.schema.vertexCount;
    const predecessors = mayBeEndless ? limits.within(trialBytes, search) : search();
    // Which targets an endless cycle affects is a question for each of them.
    if (cycles?.isUsed) return DECLINED;
    const { nodes } = incumbent;
    const costs = costsBuffer(this.context, targets.length);
    for (let i = 0; i < targets.length; i++) costs[i] = nodes[targets[i]] < 0 ? NaN : incumbent.costs[targets[i]];
    return {
      costs,
      found: (i) => foundAt(predecessors, nodes[targets[i]], incumbent.costs[targets[i]], task.start),
      tree: () =>
        pathTreeOf(
          predecessors,
          targets.map((target, i) => (Number.isNaN(costs[i]) ? -1 : nodes[target])),
        ),
    };
  }

  private search({ query, start }: SearchTask, incumbent: Incumbent, hooks: KernelHooks): PredecessorTree {
    const kernel = this.kernel();
    this.context.stats.labels += kernel.search(query, start, incumbent, this.context.limits, hooks);
    return kernel.predecessors;
  }

  private leadingTo(targets: readonly number[] | Int32Array): Uint8Array | undefined {
    const applies = this.step.kernel.mayBeEndless && targets[0] !== FREE;
    return applies ? reachable(this.context.graph, targets, "backward") : undefined;
  }

  private cycleDetector({ query }: SearchTask): CycleDetector | undefined {
    const { derivation } = this.step;
    const { cycleEffect } = derivation;
    const replay = (): Replay => replayOf(this.context.graph, derivation, query);
    return cycleEffect && new CycleDetector(this.kernel().predecessors as LabelStore, derivation, cycleEffect, replay);
  }
}
