import { BOUND_SLACK } from "../../../../digraph/tolerances.js";
import type { ParetoFront } from "../../../core/front.js";
import type { TimeWarp } from "../../../product/time-warp.js";
import type { BoundRows } from "./bound-rows.js";
import type { LowerBound } from "./bound.js";

/** A path that must keep `usage[limit]` within its limit still needs `bound` of it. */
export interface ResourceBound {
  readonly limit: number;
  readonly bound: LowerBound;
  readonly rounding: number;
  /** Its position among the later objectives of a Pareto front; -1 for a limit of the spec. */
  readonly objective: number;
}

/** No feasible path beats the best one with a price on each limit's usage, less the price of what is left of the limits. */
export interface LagrangianBound {
  /** By limit. */
  readonly prices: readonly number[];
  readonly bound: LowerBound;
}

/** The distance in the weights of a clock's rung, and the way to turn it into a time. */
export interface ClockBound {
  /** 0 if the cost is the clock; otherwise one more than the position of its limit. */
  readonly column: number;
  readonly bound: LowerBound;
  readonly warp: TimeWarp;
}

export interface Bounds {
  readonly objective?: LowerBound;
  readonly resources: readonly ResourceBound[];
  /** They count only beside a bound on the objective. */
  readonly lagrangian: readonly LagrangianBound[];
  readonly clock?: ClockBound;
}

/** An empty path that may yet become feasible. */
export interface Origin {
  readonly node: number;
  readonly pending: number;
  /** Its cost, then its usage of each limit. */
  readonly totals: readonly number[];
}

/** Gives a long search more bounds, without stopping it. */
export interface Refiner {
  /** The number of labels after which it is called next; -1 for never. */
  readonly nextLimit: number;
  /** Gets some of the paths that were estimated lately, and an estimate that no path beats. */
  refine(samples: readonly Origin[], floor: number): Bounds | undefined;
}

const SAMPLES = 24;

/** What is left of a limit, with room for rounding. It is finite, so that a price of 0 makes nothing of it. */
function leftOf(most: number, used: number): number {
  const left = most - used + 2 * BOUND_SLACK * (Math.abs(most) + Math.abs(used));
  return left < Number.MAX_VALUE ? left : Number.MAX_VALUE;
}

/** Tells A* the least cost at which each path can end. */
export class Heuristic {
  /** The kernel puts a path's usage of each limit here before it asks. */
  readonly usage: Float64Array;
  /** The search gives up after extending this many paths; -1 for never. */
  expansionLimit = -1;
  /** Set when it does. */
  isExhausted = false;
  /** What is left to pay is taken this many times over. Above 1, the answer may cost that many times the best. */
  greed = NaN;
  /** Set where many whole costs tie. A path that will use less of the limits then goes first. */
  breaksTies = false;
  /** How far apart the estimates that matter may lie, if that is known. Buckets can then take the place of a heap. */
  keyRange = Infinity;
  /** For the last path that was estimated: a fraction that does so, or 0. */
  tie = -0;
  /** Those of the last search. */
  origins: Origin[] = [];
  /** No path with a higher estimate is wanted. */
  cutoff = Infinity;
  private refiner: Refiner | undefined = undefined;
  private samples: Origin[] = [];
  private untilSample = -1;
  /** Paths that it will cover however they go on are dropped. */
  front: ParetoFront | undefined = undefined;
  private objective: LowerBound | undefined = undefined;
  private clock: ClockBound | undefined = undefined;
  private hasOneLimit = false;
  private needRounding = NaN;
  private resources: readonly ResourceBound[] = [];
  /** A row of prices for each Lagrangian bound. */
  private prices = new Float64Array(0);
  /** What the present path leaves of each limit. */
  private readonly left: Float64Array;

  constructor(
    /** The most that each limit allows. */
    readonly most: Float64Array,
    private readonly isCostWhole: boolean,
    private readonly maxCost: number,
    private readonly rows: BoundRows,
  ) {
    this.usage = new Float64Array(most.length);
    this.left = new Float64Array(most.length);
  }

  /** A refiner takes the place of the expansion limit. */
  beginSearch(bounds: Bounds, expansionLimit: number, refiner?: Refiner): void {
    this.isExhausted = false;
    this.origins = [];
    this.cutoff = Infinity;
    this.refiner = refiner;
    this.setLimit(refiner?.nextLimit ?? expansionLimit);
    this.setBounds(bounds);
  }

  /** The kernel calls this at the expansion limit, and gets the next. */
  passLimit(floor: number): number {
    const { refiner } = this;
    const bounds = refiner?.refine(this.samples, floor);
    if (bounds) this.setBounds(bounds);
    this.isExhausted = !refiner;
    return this.setLimit(refiner?.nextLimit ?? -1);
  }

  private setLimit(limit: number): number {
    this.samples = [];
    this.expansionLimit = Math.min(2 ** 30, Math.ceil(limit));
    this.untilSample = this.refiner ? Math.ceil(this.expansionLimit / SAMPLES) : -1;
    return this.expansionLimit;
  }

  /** A row holds the resource bounds, then the objective's bound and the Lagrangian ones. */
  private setBounds({ objective, resources, lagrangian, clock }: Bounds): void {
    this.objective = objective;
    this.resources = resources;
    this.clock = clock;
    this.prices = Float64Array.from(lagrangian.flatMap(({ prices }) => prices));
    const isPlain = this.greed === 1 && !this.breaksTies && !clock && this.maxCost === Infinity;
    // A front of two objectives keeps its limit just below the last point, so that limit covers all that the front does.
    this.hasOneLimit =
      isPlain && this.most.length === 1 && objective !== undefined && (this.front?.later.length ?? 1) === 1;
    this.needRounding = resources[0]?.rounding ?? 0;
    const first = clock?.column === 0 ? clock.bound : objective;
    this.rows.reset([...resources, ...(first ? [{ bound: first }, ...lagrangian] : [])].map(({ bound }) => bound));
  }

  /** Infinity if the path cannot become feasible. */
  estimate(node: number, cost: number, pending: number): number {
    return this.hasOneLimit ? this.underOneLimit(node, cost, pending) : this.underAnyLimits(node, cost, pending);
  }

  /** The usual case, in a third of the time. The limit may be the later objective of a front. */
  private underOneLimit(node: number, cost: number, pending: number): number {
    const { prices, rows } = this;
    let at = rows.rowAt(node, pending);
    const { values } = rows;
    const most = this.most[0];
    const used = this.usage[0];
    if (this.resources.length > 0) {
      const need = values[at++];
      if (need === Infinity || used + need - this.needRounding * (Math.abs(used) + Math.abs(need)) > most)
        return Infinity;
    }
    const plain = values[at++];
    const left = leftOf(most, used);
    let rest = plain;
    for (let i = 0; i < prices.length; i++) {
      const value = values[at + i] - prices[i] * left;
      if (value > rest) rest = value;
    }
    const least = cost + rest - BOUND_SLACK * (Math.abs(cost) + rest);
    if (!(least <= this.cutoff)) return Infinity;
    if (this.untilSample > 0 && --this.untilSample === 0) this.sample(node, cost, pending);
    return this.isCostWhole ? Math.max(cost + Math.floor(plain), Math.ceil(least)) : least;
  }

  private underAnyLimits(node: number, cost: number, pending: number): number {
    const { usage, most, resources, objective, front, rows } = this;
    if (objective !== undefined && this.maxCost < Infinity && this.exceedsMaxCost(objective, node, cost, pending))
      return Infinity;
    let at = rows.rowAt(node, pending);
    const { values } = rows;
    let isRaised = false;
    for (let i = 0; i < resources.length; i++) {
      const { limit, rounding, objective: later } = resources[i];
      const need = values[at++];
      if (need === Infinity) return need;
      const least = need - rounding * (Math.abs(usage[limit]) + Math.abs(need));
      if (usage[limit] + least > most[limit]) return Infinity;
      if (later < 0 || front === undefined) continue;
      front.later[later] += least;
      isRaised = true;
    }
    if (this.breaksTies) this.tie = this.shareOfLimits(at - resources.length);
    if (isRaised && front?.covers()) return Infinity;
    const { clock } = this;
    if (clock !== undefined && clock.column > 0 && this.isTooLate(clock, node, pending)) return Infinity;
    if (objective === undefined) return cost;
    const rest = clock?.column === 0 ? clock.warp.after(cost, values[at]) - cost : values[at];
    if (rest === Infinity) return rest;
    let least = this.isCostWhole ? cost + rest : cost + rest - BOUND_SLACK * (Math.abs(cost) + rest);
    if (this.prices.length > 0) least = this.withPrices(least, cost, at + 1);
    if (least > this.cutoff) return Infinity;
    if (this.untilSample > 0 && --this.untilSample === 0) this.sample(node, cost, pending);
    if (this.greed > 1) return cost + this.greed * (least - cost);
    return this.isCostWhole ? Math.ceil(least) : least;
  }

  estimateStart(node: number, cost: number, pending: number): number {
    const estimate = this.estimate(node, cost, pending);
    if (estimate < Infinity) this.origins.push({ node, pending, totals: [cost, ...this.usage] });
    return estimate;
  }

  private sample(node: number, cost: number, pending: number): void {
    this.samples.push({ node, pending, totals: [cost, ...this.usage] });
    this.untilSample = Math.ceil(this.expansionLimit / SAMPLES);
  }

  private isTooLate({ column, bound, warp }: ClockBound, node: number, pending: number): boolean {
    return warp.after(this.usage[column - 1], bound.at(node, pending, Infinity)) > this.most[column - 1];
  }

  /** Between 0 and 1/2, and more for a path that will end nearer to its limits. */
  private shareOfLimits(first: number): number {
    const { usage, most, resources } = this;
    let nearness = 0;
    for (let i = 0; i < resources.length; i++) {
      const { limit } = resources[i];
      const size = Math.abs(most[limit]) + 1;
      nearness += size / (size + Math.max(0, most[limit] - usage[limit] - this.rows.values[first + i])) || 0;
    }
    return nearness / (2 * resources.length) || 0;
  }

  private withPrices(plain: number, cost: number, first: number): number {
    const { usage, most, prices, left } = this;
    const { values } = this.rows;
    const count = most.length;
    for (let k = 0; k < count; k++) left[k] = leftOf(most[k], usage[k]);
    let rest = -Infinity;
    for (let at = first, i = 0; i < prices.length; at++) {
      let value = values[at];
      for (let k = 0; k < count; k++) value -= prices[i++] * left[k];
      if (value > rest) rest = value;
    }
    if (rest === Infinity) return rest;
    const least = cost + rest - BOUND_SLACK * (Math.abs(cost) + Math.abs(rest));
    return least > plain ? least : plain;
  }

  /** Asks in such a way that a backward search need not go past the most that may be paid. */
  private exceedsMaxCost(objective: LowerBound, node: number, cost: number, pending: number): boolean {
    const enough = this.maxCost - cost + BOUND_SLACK * (Math.abs(this.maxCost) + Math.abs(cost));
    return objective.at(node, pending, enough) > enough;
  }
}
