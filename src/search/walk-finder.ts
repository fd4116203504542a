import { type Derivation, findsFrontAtOnce } from "../plan/derive.js";
import { FROM, namesOf } from "../spec/core.js";
import type { Query } from "./answers.js";
import { type Finder, type Found, foundAt, type FoundMany, type Outcome, outcomesOf, type Wanted } from "./found.js";
import { Front } from "./objectives/front.js";
import { BestPath, type Goal } from "./goals.js";
import type { Aids, Kernel } from "./kernel/load.js";
import type { LabelStore } from "./stores/label-store.js";
import { DECLINED, NetworkSearch } from "./guided/network-search.js";
import { Pump } from "./objectives/pump.js";
import { Replay } from "./replay.js";
import { type Trail, treeOfTrail } from "./trail.js";
import type { Workshop } from "./workshop.js";

/** With an index, up to this many targets are quicker one by one than by a search of the whole graph. */
const FEW_TARGETS = { legs: 128, guided: 8 };

/** Finds walks: in the network where that helps, and otherwise with the plain kernel. */
export class WalkFinder implements Finder {
  private readonly network?: NetworkSearch;
  /** Whether the same nodes are accepted from every source, so that a sweep can keep its selection. */
  private readonly acceptsAlike: boolean;
  private kernel?: () => Kernel;
  private replay?: Replay;
  private findsFront?: boolean;

  constructor(
    private readonly workshop: Workshop,
    private readonly derivation: Derivation,
  ) {
    this.network = derivation.guidance && new NetworkSearch(workshop, derivation, derivation.guidance);
    this.acceptsAlike = !namesOf("parameter", [derivation.model.accept]).includes(FROM);
  }

  find(query: Query, start: number, end: number): Found | undefined {
    const found = this.network ? this.network.search(query, start, end) : DECLINED;
    if (found !== DECLINED) return found;
    const goal = new BestPath(end, this.workshop.options.maxCost);
    const pump = this.pumpFor(query);
    const best = foundAt(this.search(query, start, goal, { pump }), goal.node, goal.bound, start);
    if (best) pump?.check(best, goal.node);
    return best;
  }

  findFront(query: Query, start: number, end: number): Outcome[] | undefined {
    if (!(this.findsFront ??= findsFrontAtOnce(this.derivation))) return undefined;
    const guided = this.network?.searchFront(query, start, end);
    if (guided) return guided;
    const front = new Front(this.derivation.model.later.length);
    return outcomesOf(front, this.search(query, start, new BestPath(end), { front }), start);
  }

  findRanked(query: Query, start: number, end: number, wanted: Wanted): Iterable<Found> | undefined {
    return this.network?.searchRanked(query, start, end, wanted);
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const costs = this.workshop.options.costOnly && this.acceptsAlike && this.network?.costsFrom(query, start, targets);
    if (costs) return this.fromCosts(query, start, targets, costs);
    const few = this.network?.index && FEW_TARGETS[this.derivation.guidance?.legs ? "legs" : "guided"];
    return few && targets.length <= few ? undefined : this.searchMany(query, start, targets);
  }

  private loadedKernel(): Kernel {
    return (this.kernel ??= this.workshop.kernel(this.derivation))();
  }

  private search(query: Query, start: number, goal: Goal, aids: Aids): Trail {
    const kernel = this.loadedKernel();
    this.workshop.stats.labels += kernel.search(query, start, goal, this.workshop.budget, aids);
    return kernel.trail;
  }

  private pumpFor(query: Query): Pump | undefined {
    const { derivation } = this;
    const replay = (): Replay => (this.replay ??= new Replay(this.workshop.graph, derivation)).bind(query);
    return (
      derivation.descent && new Pump(this.loadedKernel().trail as LabelStore, derivation, derivation.descent, replay)
    );
  }

  private searchMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const goal = this.workshop.manyTargets();
    goal.want(targets, this.workshop.options.maxCost);
    const pump = this.pumpFor(query);
    const trail = this.search(query, start, goal, { pump });
    // Which targets an endless cycle affects is a question for each of them.
    if (pump?.isUsed) return undefined;
    const costs = this.workshop.fanCosts(targets.length);
    for (let i = 0; i < targets.length; i++) costs[i] = goal.nodes[targets[i]] < 0 ? NaN : goal.costs[targets[i]];
    return {
      costs,
      found: (i) => foundAt(trail, goal.nodes[targets[i]], goal.costs[targets[i]], start),
      tree: () =>
        treeOfTrail(
          trail,
          targets.map((target, i) => (Number.isNaN(costs[i]) ? -1 : goal.nodes[target])),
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
