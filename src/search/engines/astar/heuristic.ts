import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import type { ParetoFront } from "../../core/front.js";
import type { BoundRows } from "./bound-rows.js";
import type { Bound } from "./bound.js";

/** A path that must keep `usage[limit]` within its limit still needs `bound` of it. */
interface ResourceBound {
  readonly limit: number;
  readonly bound: Bound;
  readonly rounding: number;
  /** Its position among the later objectives of a Pareto front; -1 for a limit of the spec. */
  readonly objective: number;
}

/** No feasible path beats the best one under `objective + multiplier * usage`, less the multiplier times what is left of the limit. */
interface LagrangianBound {
  readonly limit: number;
  readonly multiplier: number;
  readonly bound: Bound;
}

/** The empty path with the lowest estimate. Bounds are chosen for it. */
export interface Origin {
  readonly node: number;
  readonly pending: number;
  readonly usage: readonly number[];
  readonly estimate: number;
}

/** Tells A* the least cost at which each path can end. Bounds are added to it as a query proves hard. */
export class Heuristic {
  /** The kernel puts a path's usage of each limit here before it asks. */
  readonly usage: Float64Array;
  /** The search gives up after extending this many paths; -1 for never. */
  expansionLimit = -1;
  /** The kernel sets this when it does. */
  isExhausted = false;
  /** What is left to pay is taken this many times over. Above 1, the answer may cost that many times the best. */
  greed = 1;
  origin?: Origin;
  /** Paths that it will cover however they go on are dropped. */
  front?: ParetoFront;
  objective?: Bound;
  readonly resourceBounds: ResourceBound[] = [];
  readonly lagrangian: LagrangianBound[] = [];

  constructor(
    /** The most that each limit allows. */
    readonly most: Float64Array,
    private readonly isCostWhole: boolean,
    private readonly maxCost: number,
    private readonly rows: BoundRows,
  ) {
    this.usage = new Float64Array(most.length);
  }

  addResourceBound(limit: number, bound: Bound, isWhole: boolean, objective = -1): void {
    this.resourceBounds.push({ limit, bound, rounding: isWhole ? 0 : BOUND_SLACK, objective });
  }

  /** Takes up the bounds that have been added. A row holds the resource bounds, then the objective's bound and the Lagrangian ones. */
  beginSearch(): void {
    this.isExhausted = false;
    const { resourceBounds, objective, lagrangian } = this;
    this.rows.reset(
      [...resourceBounds, ...(objective ? [{ bound: objective }, ...lagrangian] : [])].map(({ bound }) => bound),
    );
  }

  /** Infinity if the path cannot become feasible. */
  estimate(node: number, cost: number, pending: number): number {
    const { usage, most, resourceBounds, lagrangian, objective, front, rows } = this;
    if (objective !== undefined && this.maxCost < Infinity && this.exceedsMaxCost(objective, node, cost, pending))
      return Infinity;
    let at = rows.rowAt(node, pending);
    const { values } = rows;
    let isRaised = false;
    for (let i = 0; i < resourceBounds.length; i++) {
      const { limit, rounding, objective: later } = resourceBounds[i];
      const need = values[at++];
      if (need === Infinity) return need;
      const least = need - rounding * (Math.abs(usage[limit]) + need);
      if (usage[limit] + least > most[limit]) return Infinity;
      if (later < 0 || front === undefined) continue;
      front.later[later] += least;
      isRaised = true;
    }
    if (isRaised && front?.covers()) return Infinity;
    if (objective === undefined) return cost;
    let rest = values[at++];
    if (rest === Infinity) return rest;
    let size = this.isCostWhole ? 0 : Math.abs(cost) + rest;
    for (let i = 0; i < lagrangian.length; i++) {
      const { limit, multiplier } = lagrangian[i];
      const value = values[at + i] - multiplier * (most[limit] - usage[limit]);
      if (!(value > rest)) continue;
      rest = value;
      size = Math.abs(cost) + values[at + i] + multiplier * (Math.abs(most[limit]) + Math.abs(usage[limit]));
    }
    const least = cost + rest - BOUND_SLACK * size;
    if (this.greed > 1) return cost + this.greed * (least - cost);
    return this.isCostWhole ? Math.ceil(least) : least;
  }

  /** Asks in such a way that a backward search need not go past the most that may be paid. */
  private exceedsMaxCost(objective: Bound, node: number, cost: number, pending: number): boolean {
    const enough = this.maxCost - cost + BOUND_SLACK * (Math.abs(this.maxCost) + Math.abs(cost));
    return objective.at(node, pending, enough) > enough;
  }

  estimateStart(node: number, cost: number, pending: number): number {
    const estimate = this.estimate(node, cost, pending);
    if (estimate < (this.origin?.estimate ?? Infinity))
      this.origin = { node, pending, usage: [...this.usage], estimate };
    return estimate;
  }
}
