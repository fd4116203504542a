// Bounds cost time, so a query starts with few and gets more each time that its search runs out of allowance.
import type { Terminals } from "../../network/digraph.js";
import type { Guidance } from "../../plan/guidance.js";
import { Bound } from "./bound.js";
import { type Distances, IndexedDistances, type Metric, plainMetric, type SearchedDistances } from "./distances.js";
import type { Guide } from "./guide.js";
import { pathBehind, PriceSearch, roundPrice, tradeoffOf } from "./prices.js";

const MAX_SEARCHED_PRICES = 5;
/**
 * Steps allowed for each node of the network. A backward search costs about as much as a quarter. The first price
 * nearly always pays, so little is tried without it; further ones help less, so a search then gets more and more.
 */
const ALLOWANCE = { withoutNeeds: 1 / 64, withoutPrices: 1 / 48, withPrice: 1 / 3, growth: 2 };
const NODES_PER_FRONT_STEP = 4;
const FRONT_PRICE_FACTORS = [1 / 4, 1, 4];

export interface Aim {
  readonly targets: Terminals;
  /** The nodes of each required stop. */
  readonly stops: readonly number[][];
  /** The value of each limit. */
  readonly limits: readonly number[];
}

export class Stages {
  constructor(
    private readonly guide: Guide,
    private readonly guidance: Guidance,
    private readonly distances: Distances,
    private readonly aim: Aim,
    private readonly usesPrices: boolean,
  ) {}

  /** Improves the guide, and yields an allowance whenever a search is worth a try. */
  *allowances(): Generator<number> {
    const { guide, guidance, distances } = this;
    distances.beginQuery();
    if (guidance.boundsObjective) guide.objective = this.bound(plainMetric(0));
    if (guidance.limits[0]?.objective !== undefined) yield* this.forFront(distances);
    else if (guidance.limits.length > 0)
      yield* distances instanceof IndexedDistances ? this.fromIndex(distances) : this.bySearching(distances);
  }

  private bound(metric: Metric): Bound | undefined {
    return Bound.create(this.distances, metric, this.aim.targets, this.aim.stops);
  }

  private addNeeds(): void {
    this.guidance.limits.forEach(({ weight, usage, objective }, limit) => {
      const bound = this.bound(plainMetric(weight));
      if (bound) this.guide.addNeed(limit, bound, usage.type === "int", objective);
    });
  }

  /** The limits that can be traded against the objective. */
  private pricedLimits(): number[] {
    const { limits } = this.guidance;
    return this.usesPrices && this.guide.objective
      ? [...limits.keys()].filter((limit) => limits[limit].weight > 0)
      : [];
  }

  /** A front runs from one extreme to the other, so it needs prices all along the way rather than one good one. */
  private *forFront(distances: Distances): Generator<number> {
    const { guide, guidance } = this;
    this.addNeeds();
    const isOnlyLater = guidance.limits.filter(({ objective }) => objective !== undefined).length === 1;
    if (!isOnlyLater || !this.pricedLimits().includes(0)) return;
    const second = guidance.limits[0].weight;
    const prices =
      distances instanceof IndexedDistances
        ? distances.prices(second)
        : yield* this.pricesAlongFront(distances, second);
    for (const price of prices) {
      const bound = this.bound({ first: 0, second, price });
      if (bound) guide.priced.push({ limit: 0, price, bound });
    }
  }

  private *pricesAlongFront({ network }: SearchedDistances, second: number): Generator<number, number[]> {
    yield Math.ceil(network.digraph.nodeCount / NODES_PER_FRONT_STEP);
    const { origin, objective, needs } = this.guide;
    if (!origin || !objective || needs[0]?.limit !== 0) return [];
    const [cheapest, frugal] = [objective, needs[0].bound].map((bound) =>
      tradeoffOf(network, pathBehind(bound, origin), second),
    );
    const slope = (frugal.cost - cheapest.cost) / (cheapest.usage - frugal.usage);
    return slope > 0 && slope < Infinity ? FRONT_PRICE_FACTORS.map((factor) => roundPrice(slope * factor)) : [];
  }

  private *fromIndex(distances: IndexedDistances): Generator<number> {
    const { guide } = this;
    this.addNeeds();
    yield 0;
    const { origin, objective } = guide;
    if (!origin || !objective) return;
    for (const limit of this.pricedLimits()) {
      const second = this.guidance.limits[limit].weight;
      const allowed = guide.most[limit] - origin.usage[limit];
      const prices = distances.prices(second);
      const bounds = [objective, ...prices.map((price) => this.bound({ first: 0, second, price }) as Bound)];
      const values = [0, ...prices].map(
        (price, i) => bounds[i].at(origin.node, origin.pending, Infinity) - price * allowed,
      );
      const best = values.indexOf(Math.max(...values));
      // The neighbours serve the paths that have been thriftier, or more wasteful, than the best one.
      for (let i = Math.max(1, best - 1); i <= Math.min(prices.length, best + 1); i++) {
        guide.priced.push({ limit, price: prices[i - 1], bound: bounds[i] });
      }
    }
  }

  private *bySearching({ network }: SearchedDistances): Generator<number> {
    const { guide, guidance } = this;
    const allowance = (share: number): number => Math.min(2 ** 30, Math.ceil(share * network.digraph.nodeCount));
    // Where the limits do not bind, the objective's bound leads straight to the answer.
    if (guide.objective) yield allowance(ALLOWANCE.withoutNeeds);
    this.addNeeds();
    const { origin, objective } = guide;
    if (!origin || !objective) return;
    const cheapest = pathBehind(objective, origin);
    const searches = this.pricedLimits().flatMap((limit) => {
      const second = guidance.limits[limit].weight;
      const allowed = guide.most[limit] - origin.usage[limit];
      const need = guide.needs.find((candidate) => candidate.limit === limit)?.bound;
      if (!need || need.at(origin.node, origin.pending, allowed) > allowed) return [];
      const [over, frugal] = [cheapest, pathBehind(need, origin)].map((path) => tradeoffOf(network, path, second));
      return [{ limit, second, prices: new PriceSearch(over, frugal, allowed) }];
    });
    for (const search of searches) {
      const { limit, second, prices } = search;
      const price = prices.next();
      if (price === undefined) continue;
      const { length } = guide.priced;
      yield allowance(length === 0 ? ALLOWANCE.withoutPrices : ALLOWANCE.withPrice * ALLOWANCE.growth ** (length - 1));
      const bound = this.bound({ first: 0, second, price });
      if (!bound || guide.priced.push({ limit, price, bound }) === MAX_SEARCHED_PRICES) return;
      prices.learn(tradeoffOf(network, pathBehind(bound, origin), second));
      // The limits take turns.
      searches.push(search);
    }
  }
}
