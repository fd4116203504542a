import type { Derivation } from "../plan/derive.js";
import { FROM, namesOf } from "../spec/core.js";
import type { Query } from "./answers.js";
import { type Finder, type Found, foundAt, type FoundMany } from "./found.js";
import { BestPath, type Goal } from "./goals.js";
import type { Kernel } from "./kernel/load.js";
import { DECLINED, NetworkSearch } from "./network-search.js";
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
    return foundAt(this.search(query, start, goal), goal.node, goal.bound, start);
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const costs = this.workshop.options.costOnly && this.acceptsAlike && this.network?.costsFrom(query, start, targets);
    if (costs) return this.fromCosts(query, start, targets, costs);
    const few = this.network?.index && FEW_TARGETS[this.derivation.guidance?.legs ? "legs" : "guided"];
    return few && targets.length <= few ? undefined : this.searchMany(query, start, targets);
  }

  private search(query: Query, start: number, goal: Goal): Trail {
    const { workshop } = this;
    const kernel = (this.kernel ??= workshop.kernel(this.derivation))();
    workshop.stats.labels += kernel.search(query, start, goal, workshop.budget);
    return kernel.trail;
  }

  private searchMany(query: Query, start: number, targets: Int32Array): FoundMany {
    const goal = this.workshop.manyTargets();
    goal.want(targets, this.workshop.options.maxCost);
    const trail = this.search(query, start, goal);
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
