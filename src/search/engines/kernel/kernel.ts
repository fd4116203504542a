import { type Derivation, findsFrontAtOnce } from "../../../plan/derivation/derive.js";
import { FROM, namesOf } from "../../../spec/core/core.js";
import type { Query } from "../../core/answers.js";
import {
  type Finder,
  type Found,
  foundAt,
  type FoundMany,
  type Outcome,
  outcomesOf,
  type Wanted,
} from "../../core/found.js";
import { ParetoFront } from "../../core/front.js";
import { BestPath, type Incumbent } from "../../core/incumbent.js";
import type { KernelHooks, Kernel } from "./load.js";
import type { LabelStore } from "../../codegen/stores/label-store.js";
import { DECLINED, NetworkSearch } from "../point-to-point.js";
import { CycleDetector } from "./cycle-detector.js";
import { Replay } from "../../product/replay.js";
import { type PredecessorTree, pathTreeOf } from "../../core/predecessors.js";
import type { SearchContext } from "../../core/context.js";

/** With an index, up to this many targets are quicker one by one than by a search of the whole graph. */
const FEW_TARGETS = { legs: 128, guided: 8 };

/** Finds walks: in the product graph where that helps, and otherwise with the plain kernel. */
export class WalkFinder implements Finder {
  private readonly product?: NetworkSearch;
  /** Whether the same nodes are accepted from every source, so that a sweep can keep its selection. */
  private readonly acceptsAlike: boolean;
  private kernel?: () => Kernel;
  private replay?: Replay;
  private findsFront?: boolean;

  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
  ) {
    this.product = derivation.relaxation && new NetworkSearch(context, derivation, derivation.relaxation);
    this.acceptsAlike = !namesOf("parameter", [derivation.model.accept]).includes(FROM);
  }

  find(query: Query, start: number, end: number): Found | undefined {
    const found = this.product ? this.product.search(query, start, end) : DECLINED;
    if (found !== DECLINED) return found;
    const incumbent = new BestPath(end, this.context.options.maxCost);
    const cycles = this.pumpFor(query);
    const best = foundAt(this.search(query, start, incumbent, { cycles }), incumbent.node, incumbent.bound, start);
    if (best) cycles?.check(best, incumbent.node);
    return best;
  }

  findFront(query: Query, start: number, end: number): Outcome[] | undefined {
    if (!(this.findsFront ??= findsFrontAtOnce(this.derivation))) return undefined;
    const guided = this.product?.searchFront(query, start, end);
    if (guided) return guided;
    const front = new ParetoFront(this.derivation.model.later.length);
    return outcomesOf(front, this.search(query, start, new BestPath(end), { front }), start);
  }

  findRanked(query: Query, start: number, end: number, wanted: Wanted): Iterable<Found> | undefined {
    return this.product?.searchRanked(query, start, end, wanted);
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const costs = this.context.options.costOnly && this.acceptsAlike && this.product?.costsFrom(query, start, targets);
    if (costs) return this.fromCosts(query, start, targets, costs);
    const few = this.product?.index && FEW_TARGETS[this.derivation.relaxation?.legs ? "legs" : "guided"];
    return few && targets.length <= few ? undefined : this.searchMany(query, start, targets);
  }

  private loadedKernel(): Kernel {
    return (this.kernel ??= this.context.kernel(this.derivation))();
  }

  private search(query: Query, start: number, incumbent: Incumbent, aids: KernelHooks): PredecessorTree {
    const kernel = this.loadedKernel();
    this.context.stats.labels += kernel.search(query, start, incumbent, this.context.limits, aids);
    return kernel.trail;
  }

  private pumpFor(query: Query): CycleDetector | undefined {
    const { derivation } = this;
    const replay = (): Replay => (this.replay ??= new Replay(this.context.graph, derivation)).bind(query);
    return (
      derivation.cycleEffect &&
      new CycleDetector(this.loadedKernel().trail as LabelStore, derivation, derivation.cycleEffect, replay)
    );
  }

  private searchMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const incumbent = this.context.manyTargets();
    incumbent.want(targets, this.context.options.maxCost);
    const cycles = this.pumpFor(query);
    const trail = this.search(query, start, incumbent, { cycles });
    // Which targets an endless cycle affects is a question for each of them.
    if (cycles?.isUsed) return undefined;
    const costs = this.context.costsBuffer(targets.length);
    for (let i = 0; i < targets.length; i++)
      costs[i] = incumbent.nodes[targets[i]] < 0 ? NaN : incumbent.costs[targets[i]];
    return {
      costs,
      found: (i) => foundAt(trail, incumbent.nodes[targets[i]], incumbent.costs[targets[i]], start),
      tree: () =>
        pathTreeOf(
          trail,
          targets.map((target, i) => (Number.isNaN(costs[i]) ? -1 : incumbent.nodes[target])),
        ),
    };
  }

  private fromCosts(query: Query, start: number, targets: Int32Array, costs: Float64Array): FoundMany {
    for (let i = 0; i < costs.length; i++) if (costs[i] === Infinity) costs[i] = NaN;
    const path = (end: number): ReturnType<Found["path"]> =>
      (this.find({ ...query, to: end }, start, end) as Found).path();
    const found = (i: number): Found => ({ cost: costs[i], start, end: targets[i], path: () => path(targets[i]) });
    return { costs, found: (i) => (Number.isNaN(costs[i]) ? undefined : found(i)) };
  }
}
