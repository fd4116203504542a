// Bounds within a corridor: Lagrangian relaxation of all limits together, with reduction (Beasley and Christofides).
import { BOUND_SLACK } from "../../../../digraph/tolerances.js";
import type { Limit } from "../../../../plan/derivation/limits.js";
import type { LowerBound } from "../bounds/bound.js";
import type { Bounds, LagrangianBound, Origin, ResourceBound } from "../bounds/heuristic.js";
import { priceOf } from "../bounds/prices.js";
import type { Corridor } from "./corridor.js";
import { CLOSE_ENOUGH, CuttingPlanes, KEPT_BOUNDS, onlyColumn, pricesForRest, ROUNDS } from "./cutting-planes.js";
import type { PricedPath, PricedSearch, Tree } from "./priced-search.js";

/** What a search must beat. */
export interface Cap {
  /** No path that costs more is wanted from this corridor. */
  readonly cost: number;
  /** Hears of paths that may be feasible, and may lower the cost. */
  offer(path: PricedPath): void;
}

/** The outcome of one search under prices. */
interface Relaxed {
  readonly bound: LowerBound;
  /** No feasible path in the corridor costs less, if the cost has a price. */
  readonly least: number;
}

/** Thrown once the corridor proves to have no feasible path within the cap. */
class NoPath extends Error {}
const NO_PATH = new NoPath();

function unlessNoPath(work: () => Bounds): Bounds | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NoPath) return undefined;
    throw error;
  }
}

/** It lasts for a query, so that a wider corridor starts from the paths and prices of the last. */
export class LagrangianDual {
  /** Whether any path so far has kept all the limits, as far as the columns tell. */
  hasFeasiblePath = false;
  /** The best that prices have given in the present corridor. */
  bound = -Infinity;
  private readonly planes: CuttingPlanes;
  /** By column. */
  private readonly most: number[];
  private magnitudes: number[] = [];
  /** Those of the present corridor. */
  private trees: { readonly prices: readonly number[]; readonly tree: Tree }[] = [];

  constructor(
    private readonly corridor: Corridor,
    private readonly search: PricedSearch,
    private readonly limits: readonly Limit[],
    most: readonly number[],
    private readonly cap: Cap,
    /** By column. */
    public prices: readonly number[],
    private readonly isLagrangian: boolean,
  ) {
    this.most = [Infinity, ...most];
    this.planes = new CuttingPlanes(this.most);
  }

  /** Undefined if the corridor, as it is now, has no feasible path within the cap. */
  bounds(): Bounds | undefined {
    const { search, limits, cap, corridor } = this;
    search.restart();
    this.trees = [];
    this.bound = -Infinity;
    this.magnitudes = [0, ...limits.map(({ mayFall }, i) => (mayFall ? search.magnitudeOf(i + 1) : 0))];
    return unlessNoPath(() => {
      // Without a cap, only the limits can drop any nodes.
      if (cap.cost === Infinity || corridor.course.lead.prices[0] === 0) this.needs();
      const lagrangian = this.isLagrangian ? this.ascend() : [];
      const resources = this.needs();
      const kept = lagrangian.slice(-KEPT_BOUNDS.first - KEPT_BOUNDS.perLimit * limits.length);
      return { resources, objective: this.relax(onlyColumn(this.most, 0), false)?.bound, lagrangian: kept };
    });
  }

  /** Adds bounds at the prices that promise most for these paths, which a long search has been extending. */
  refined(bounds: Bounds, samples: readonly Origin[], count: number): Bounds | undefined {
    if (!this.isLagrangian) return bounds;
    return unlessNoPath(() => {
      const more: LagrangianBound[] = [];
      const hopeful = samples.flatMap((sample) => this.proposalFor(sample) ?? []).sort((a, b) => b.gain - a.gain);
      // The bounds that were added for others may have changed what a path can hope for.
      for (const { sample } of hopeful) {
        const prices = more.length < count && this.proposalFor(sample)?.prices;
        const bound = prices && this.relax(prices)?.bound;
        if (prices && bound) more.push({ prices: prices.slice(1), bound });
      }
      return { ...bounds, lagrangian: [...bounds.lagrangian, ...more] };
    });
  }

  /** Each tree has a way on for the path. */
  private proposalFor(sample: Origin): { sample: Origin; prices: number[]; gain: number } | undefined {
    const { search, corridor, trees } = this;
    const source = { entry: corridor.entryAt(sample.node, sample.pending), totals: sample.totals };
    if (!search.isAlive(source.entry) || trees.some(({ tree }) => !Number.isFinite(tree.distances[source.entry])))
      return undefined;
    const completions = trees.map(({ prices, tree }) => ({ prices, totals: search.pathFrom(source, tree).totals }));
    const proposal = pricesForRest(completions, this.most, this.cap.cost);
    return proposal && { sample, ...proposal };
  }

  private needs(): ResourceBound[] {
    return this.limits.flatMap(({ usage, mayFall }, limit) => {
      const bound = this.most[limit + 1] < Infinity && this.relax(onlyColumn(this.most, limit + 1))?.bound;
      return bound
        ? [{ limit, bound, rounding: usage.type === "int" && !mayFall ? 0 : BOUND_SLACK, objective: -1 }]
        : [];
    });
  }

  private ascend(): LagrangianBound[] {
    const { planes } = this;
    const bounds: LagrangianBound[] = [];
    let [best, bestPrices] = [-Infinity, this.prices];
    for (let round = 0; round < ROUNDS.first + ROUNDS.perLimit * this.limits.length; round++) {
      const { prices } = this;
      const relaxed = this.relax(prices);
      if (!relaxed) {
        this.prices = prices.map((price) => price / 4).with(0, 1);
        continue;
      }
      if (prices.some((price, k) => k > 0 && price > 0)) bounds.push({ prices: prices.slice(1), bound: relaxed.bound });
      if (relaxed.least > best) [best, bestPrices] = [relaxed.least, prices];
      this.bound = best;
      const { cheapest } = planes;
      const next = planes.propose(planes.levelAbove(best, this.cap.cost));
      if (!next || next.hope - best <= CLOSE_ENOUGH * (next.hope - cheapest)) {
        this.prices = bestPrices;
        return bounds;
      }
      this.prices = next.prices;
    }
    // Prices that keep rising suggest that the limits cannot be met together.
    this.relax(this.prices.with(0, 0));
    this.prices = bestPrices;
    return bounds;
  }

  /**
   * Searches under these prices, notes the best path, and drops the entries that no path within the cap can pass.
   * Undefined if they make a negative cycle.
   */
  private relax(prices: readonly number[], reduces = true): Relaxed | undefined {
    const { search, cap, most, corridor, planes } = this;
    const blur = BOUND_SLACK * priceOf(prices, this.magnitudes);
    let [first, size] = [Infinity, 0];
    for (const { totals } of search.sources) {
      first = Math.min(first, priceOf(prices, totals));
      size = Math.max(size, priceOf(prices, totals.map(Math.abs)));
    }
    const room = (): number => {
      const allowed = most.with(0, cap.cost);
      return priceOf(prices, allowed) + BOUND_SLACK * (priceOf(prices, allowed.map(Math.abs)) + size) + blur;
    };
    // A path just past the cap tells how wide the next corridor need be.
    const beyond = prices[0] === 0 ? 0 : Math.max(0, cap.cost - planes.cheapest) || 0;
    const tree = search.backward(prices, blur > 0 ? Infinity : room() - first + beyond);
    if (!tree) return undefined;
    const { distances } = tree;
    this.trees.push({ prices, tree });
    const path = search.bestPath(prices, tree);
    if (!path) throw NO_PATH;
    planes.add(path.totals);
    if (path.totals.every((total, k) => !(total - BOUND_SLACK * Math.abs(total) > most[k]))) {
      this.hasFeasiblePath = true;
      cap.offer(path);
    }
    const total = priceOf(prices, path.source.totals) + distances[path.source.entry];
    if (total > room()) throw NO_PATH;
    // The corridor grew under its lead, so that drops nothing unless there is less room now.
    const isLoose = room() >= corridor.floor && prices.every((price, k) => price === corridor.course.lead.prices[k]);
    if (reduces && !isLoose && room() < Infinity) search.reduce(prices, distances, room());
    const at = (node: number, pending: number): number => {
      const entry = corridor.entryAt(node, pending);
      return search.isAlive(entry) ? distances[entry] - blur : Infinity;
    };
    return { bound: { at }, least: total - priceOf(prices.with(0, 0), most) };
  }
}
