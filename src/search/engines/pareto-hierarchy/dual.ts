// Prices on the limits give bounds and feasible paths within a region, and drop links (Beasley and Christofides).
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import { Unserved } from "../../product/unserved.js";
import { priceOf } from "../astar/bounds/prices.js";
import {
  CLOSE_ENOUGH,
  type Completion,
  CuttingPlanes,
  KEPT_BOUNDS,
  onlyColumn,
  pricesForRest,
  ROUNDS,
} from "../astar/corridor/cutting-planes.js";
import type { Bounds, PricedBound } from "./labels.js";
import type { Leads } from "./leads.js";
import type { Network } from "./network.js";
import { END, type Region } from "./region.js";
import { type Route, routeOf } from "./route.js";

/** A lead need be less close, as each try searches the hierarchy. */
const LEAD_CLOSE_ENOUGH = 0.1;
const LEAD_ROUNDS = 4;
/** A long search gets this many more for each limit at a time. */
const REFINED_BOUNDS_PER_LIMIT = 4;
/** Labels are quicker than another round of prices on a network with no more links than this. */
const FEW_LINKS = 256;

/** What a search must beat. */
export interface Cap {
  /** No path that costs more is wanted from the present region. */
  readonly cost: number;
  /** Hears of paths that may be feasible, and may lower the cost. */
  offer(route: Route): void;
  /** Checks the query's limits. */
  watch(): void;
}

/** It lasts for a query, so that a wider region starts from the paths and prices of the last. */
export class RegionDual {
  private readonly planes: CuttingPlanes;
  private readonly most: readonly number[];
  private readonly limitCount: number;
  private prices: readonly number[];
  /** By column: the scale of the rounding errors that its signs can hide. */
  private magnitudes: number[] = [];
  /** Those of the present region. */
  private trees: (PricedBound & { readonly tree: Int32Array })[] = [];

  constructor(
    private readonly region: Region,
    private readonly network: Network,
    private readonly cap: Cap,
    cheapest: Route,
    private readonly isLagrangian: boolean,
  ) {
    const { most } = region.terms;
    this.most = most;
    this.limitCount = most.filter((each) => each < Infinity).length;
    this.planes = new CuttingPlanes(most);
    this.planes.add(cheapest.totals);
    this.prices = onlyColumn(most, 0);
  }

  /** Cutting planes on the whole hierarchy. It leaves the region with the best lead, or with one that settles the query. */
  chooseLead(leads: Leads): void {
    const { region, planes, cap } = this;
    let best = { bound: planes.cheapest, lead: region.lead };
    const { column } = leads.guide;
    const tried = [0];
    const proposed = (): number | undefined => this.propose(best.bound, LEAD_CLOSE_ENOUGH)?.[column];
    for (let price = leads.usual ?? proposed(); price && tried.length <= LEAD_ROUNDS; price = proposed()) {
      const lead = leads.near(price);
      if (tried.includes(lead.prices[column])) break;
      tried.push(lead.prices[column]);
      region.leadBy(lead);
      region.grow(Infinity, region.weightFor(cap.cost), true);
      cap.watch();
      if (region.spent[END] === Infinity || region.spent[END] > region.floor) return;
      const route = routeOf(region, region.cheapest());
      planes.add(route.totals);
      cap.offer(route);
      const bound = region.costFor(region.spent[END]);
      if (bound > best.bound) best = { bound, lead };
    }
    if (best.lead !== region.lead) region.leadBy(best.lead);
    this.prices = this.prices.map((_, k) => best.lead.prices[k] ?? 0);
  }

  /** Undefined if the network has no feasible path within the cap. */
  bounds(): Bounds | undefined {
    const { network, most, limitCount } = this;
    const { gauge, signed } = this.region.terms;
    this.trees = [];
    this.magnitudes = most.map((each, k) => (signed.includes(k) && each < Infinity ? network.magnitudeOf(k) : 0));
    const priced = this.hasPrices ? this.ascend() : [];
    if (!priced) return undefined;
    const needs: Float64Array[] = [];
    for (let k = 1; k < most.length; k++) {
      const need =
        k === gauge?.column ? network.headroom(k, gauge.mostRead, gauge.mostAtEnd) : this.relax(onlyColumn(most, k));
      if (need === undefined) throw new Unserved();
      if (need === null) return undefined;
      needs.push("distances" in need ? need.distances : need);
    }
    const plain = this.relax(onlyColumn(most, 0));
    const kept = priced.slice(-KEPT_BOUNDS.first - KEPT_BOUNDS.perLimit * limitCount).reverse();
    return plain ? { needs, priced: [...kept, plain] } : undefined;
  }

  get hasPrices(): boolean {
    return this.isLagrangian && this.limitCount > 0;
  }

  /** Adds bounds at the prices that promise most for these paths from the source. Undefined as above. */
  refined(bounds: Bounds, samples: readonly (readonly number[])[]): Bounds | undefined {
    const proposalFor = (links: readonly number[]): ReturnType<typeof pricesForRest> => {
      const completions = this.completionsOf(links);
      return completions && pricesForRest(completions, this.most, this.cap.cost);
    };
    const hopeful = samples.map((links) => ({ links, gain: proposalFor(links)?.gain ?? 0 }));
    const more: PricedBound[] = [];
    // The bounds that were added for others may have changed what a path can hope for.
    for (const { links, gain } of hopeful.sort((a, b) => b.gain - a.gain)) {
      const prices = gain > 0 && more.length < REFINED_BOUNDS_PER_LIMIT * this.limitCount && proposalFor(links)?.prices;
      const bound = prices && this.relax(prices);
      if (bound === null) return undefined;
      if (bound) more.push(bound);
    }
    return { ...bounds, priced: [...more, ...bounds.priced] };
  }

  /** Each tree has a way on for the path, unless it is hopeless. */
  private completionsOf(links: readonly number[]): Completion[] | undefined {
    const { region, network } = this;
    const entry = links.length > 0 ? region.head[links[links.length - 1]] : region.source;
    const completions: Completion[] = [];
    for (const { prices, distances, tree } of this.trees) {
      const rest = distances[entry] < Infinity && network.linksFrom(entry, tree);
      if (!rest) return undefined;
      const route = routeOf(region, links.concat(rest));
      this.cap.offer(route);
      completions.push({ prices, totals: route.totals });
    }
    return completions;
  }

  /** Kelley's cutting planes. Undefined if they show that no path is within the cap. */
  private ascend(): PricedBound[] | undefined {
    const bounds: PricedBound[] = [];
    let best = { bound: this.planes.cheapest, prices: this.prices };
    let prices = this.prices.some((price, k) => k > 0 && price > 0) ? this.prices : this.propose(best.bound);
    for (let round = 0; prices && round < ROUNDS.first + ROUNDS.perLimit * this.limitCount; round++) {
      const relaxed = this.relax(prices);
      if (relaxed === null) {
        this.prices = prices;
        return undefined;
      }
      if (!relaxed) {
        prices = prices.map((price) => price / 4).with(0, 1);
        continue;
      }
      bounds.push(relaxed);
      if (relaxed.least > best.bound) best = { bound: relaxed.least, prices };
      prices = this.network.liveCount > FEW_LINKS ? this.propose(best.bound) : undefined;
    }
    this.prices = best.prices;
    return bounds;
  }

  private propose(bound: number, closeEnough = CLOSE_ENOUGH): number[] | undefined {
    const { planes } = this;
    const { cheapest } = planes;
    const next = planes.propose(planes.levelAbove(bound, this.cap.cost));
    return next && next.hope - bound > closeEnough * (next.hope - cheapest) ? next.prices : undefined;
  }

  /**
   * Searches under these prices, offers the best path, and drops the links that no path within the cap can take.
   * Null if there is no such path, and undefined if the prices make a negative cycle.
   */
  private relax(prices: readonly number[]): (PricedBound & { readonly least: number }) | null | undefined {
    const { network, region, most, cap, planes } = this;
    const { starts } = region.terms;
    const hasSigns = prices.some((price, k) => price > 0 && this.magnitudes[k] > 0);
    // A column alone is added up exactly.
    const blur = prices[0] === 0 ? 0 : BOUND_SLACK * priceOf(prices, this.magnitudes);
    const room = (): number => {
      const left = most.with(0, cap.cost).map((each, k) => each - starts[k]);
      return priceOf(prices, left) + 2 * BOUND_SLACK * priceOf(prices, left.map(Math.abs)) + blur;
    };
    // A path just past the cap tells how wide the next region need be.
    const beyond = prices[0] === 0 ? 0 : Math.max(0, cap.cost - planes.cheapest);
    const distances = network.distances(prices, hasSigns ? Infinity : room() + beyond);
    cap.watch();
    if (!distances) return undefined;
    const total = distances[region.source];
    const links = total < Infinity && network.linksFrom(region.source);
    if (links) {
      const route = routeOf(region, links);
      planes.add(route.totals);
      cap.offer(route);
    }
    if (total === Infinity || total > room()) return null;
    this.trees.push({ prices, distances, blur, tree: network.tree() });
    if (room() < Infinity) network.reduce(distances, room());
    return { prices, distances, blur, least: total + priceOf(prices, starts) - priceOf(prices.with(0, 0), most) };
  }
}
