// Chooses the metric in whose order a corridor grows. The fewer the nodes that tie in it, the thinner the corridor.
import type { Pricing } from "../../../../plan/derivation/pricing.js";
import type { QueryWalker } from "../../../codegen/query-code.js";
import type { LowerBound } from "../bounds/bound.js";
import type { Origin } from "../bounds/heuristic.js";
import { roundMultiplier } from "../bounds/multipliers.js";
import type { TargetBounds } from "../bounds/target-bounds.js";
import type { Lead } from "./corridor.js";

const SAMPLED_NODES = 32;
/** A price is no news unless it differs by this factor from each that has led. */
const NEW_PRICE = 2;
/** The prices that show a narrow corridor to be too narrow are too low by about this factor. */
const BOOST = 3;
/** A limit leads alone once its price is this many times the least cost. Short of that, a price makes a thinner corridor. */
const DEAR_LIMIT = 3;
/** Each takes the memory of a search of the whole product graph. */
const MOST_LEADS = 4;

/** For each column, whether most arcs weigh something in it. */
function sampleColumns(walker: QueryWalker, columns: number, nodeAt: (share: number) => number): boolean[] {
  const [row, weighty] = [new Float64Array(columns), new Int32Array(columns)];
  let count = 0;
  const note = (): void => {
    count++;
    for (let column = 0; column < columns; column++) weighty[column] += +(row[column] > 0);
  };
  for (let i = 0; i < SAMPLED_NODES; i++) walker.forEachArc(nodeAt(i / SAMPLED_NODES), row, note);
  return Array.from(weighty, (each) => 2 * each >= count);
}

function under(prices: readonly number[], bound?: LowerBound, isClock = false): Lead {
  return {
    prices,
    isClock,
    warp: undefined,
    rest: bound ? (node, pending) => bound.at(node, pending, Infinity) : () => 0,
  };
}

export class Leads {
  /** By column. */
  readonly isWeighty: readonly boolean[];
  private leastCost = 0;
  private readonly tried: Lead[] = [];

  constructor(
    private readonly pricing: Pricing,
    private readonly bounds: TargetBounds,
    walker: QueryWalker,
    vertexCount: number,
  ) {
    const { product, weights } = pricing;
    this.isWeighty = sampleColumns(
      walker,
      weights.length,
      (share) => product.layout.states * Math.floor(share * vertexCount),
    );
  }

  first(origin: Origin): Lead {
    const objective = this.isWeighty[0] ? this.bounds.objective : undefined;
    this.leastCost = objective?.at(origin.node, origin.pending, Infinity) ?? 0;
    return (this.tried[0] = this.firstFor(origin));
  }

  /**
   * A lead from a new backward search, for the limit whose price counts for most. A dear limit leads alone until some
   * path is known to keep it. Undefined if none would help.
   */
  next(prices: readonly number[], isFeasible: boolean): Lead | undefined {
    const { tried, bounds } = this;
    const limit = this.dearestLimit(prices);
    if (limit === undefined || !bounds.objective || tried[0].isClock || tried.length === MOST_LEADS) return undefined;
    const lead =
      !isFeasible && this.mayLeadByLimit(prices)
        ? this.by(limit + 1)
        : this.pricedAt(limit, prices[limit + 1] * (isFeasible ? 1 : BOOST));
    if (lead) tried.push(lead);
    return lead;
  }

  private mayLeadByLimit(prices: readonly number[]): boolean {
    const limit = this.dearestLimit(prices);
    if (limit === undefined || !this.isWeighty[limit + 1]) return false;
    if (prices[limit + 1] * Math.abs(this.bounds.aim.most[limit]) < DEAR_LIMIT * this.leastCost) return false;
    return this.tried.every((lead) => lead.prices[0] > 0 || lead.prices[limit + 1] === 0);
  }

  private dearestLimit(prices: readonly number[]): number | undefined {
    const { aim, relaxation } = this.bounds;
    const worthOf = (limit: number): number => prices[limit + 1] * Math.abs(aim.most[limit]);
    return [...relaxation.limits.keys()].filter((i) => prices[i + 1] > 0).sort((a, b) => worthOf(b) - worthOf(a))[0];
  }

  private pricedAt(limit: number, price: number): Lead | undefined {
    const isNew = ({ prices }: Lead): boolean =>
      Math.abs(Math.log(prices[limit + 1] / prices[0] / price)) > Math.log(NEW_PRICE);
    const priced = this.tried.every(isNew) && this.bounds.priced(limit, roundMultiplier(price));
    return priced ? under([1, ...priced.prices], priced.bound) : undefined;
  }

  private firstFor(origin: Origin): Lead {
    const { bounds, isWeighty } = this;
    const { objective, aim, relaxation } = bounds;
    const { clock } = this.pricing;
    const binds = (limit: number): boolean => aim.most[limit] < Infinity;
    // Only a search in the order of the clock tells how early each edge can be entered.
    if (clock && (clock.column === 0 || binds(clock.column - 1))) return this.by(clock.column);
    const priced = bounds.leadingIndexed(origin);
    if (priced) return under([1, ...priced.prices], priced.bound);
    if (objective && isWeighty[0]) return this.by(0);
    const candidates = [...relaxation.limits.keys()].filter(binds);
    const limit = candidates.find((each) => isWeighty[each + 1]) ?? (objective ? undefined : candidates[0]);
    return this.by(limit === undefined ? 0 : limit + 1);
  }

  private by(column: number): Lead {
    const { bounds, pricing } = this;
    const prices = pricing.weights.map((_, k) => +(k === column));
    if (bounds.clock?.column === column) return { ...under(prices, bounds.clock.bound, true), warp: bounds.clock.warp };
    return under(prices, column === 0 ? bounds.objective : bounds.needOf(column - 1), column === pricing.clock?.column);
  }
}
