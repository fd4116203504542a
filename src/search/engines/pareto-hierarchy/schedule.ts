// Solves a query in wider and wider regions, until one provably holds its best path.
import { type Cap, onlyColumn, RegionDual } from "./dual.js";
import { type Labels, PAUSED } from "./labels.js";
import type { Leads } from "./leads.js";
import type { Network } from "./network.js";
import { END, type Region } from "./region.js";
import { type Route, routeOf } from "./route.js";

/** Each region has this many times the links of the last. */
const GROWTH = 3;
/** A long search starts again now and then, with prices for the paths that it has been extending. */
const REFINEMENT = {
  rounds: 6,
  leastLabels: 8000,
  labelsPerLink: 2,
  growth: 3,
  samples: 16,
};

export interface Workspace {
  readonly region: Region;
  readonly network: Network;
  readonly labels: Labels;
  /** Checks the query's limits. */
  watch(): void;
}

export class Schedule implements Cap {
  cost = Infinity;
  private best?: Route;

  constructor(
    private readonly workspace: Workspace,
    private readonly maxCost: number,
    private readonly isWhole: boolean,
    private readonly isLagrangian: boolean,
    private readonly leads?: Leads,
  ) {}

  findBest(): Route | undefined {
    const { region, network } = this.workspace;
    region.grow(Infinity, this.wanted(), true);
    if (region.spent[END] === Infinity || region.spent[END] > this.wanted()) return undefined;
    const cheapest = routeOf(region, region.cheapest());
    if (cheapest.isFeasible) return cheapest;
    const dual = new RegionDual(region, network, this, cheapest, this.isLagrangian);
    this.cost = this.wanted();
    if (this.leads && this.isLagrangian) dual.chooseLead(this.leads);
    for (let covered = -Infinity; covered < this.wanted(); this.watch()) {
      region.grow(GROWTH * (this.best ? 2 : 1) * (region.work + 1), region.weightFor(this.wanted()));
      covered = this.covered();
      this.cost = Math.min(covered, this.wanted());
      network.restart(region.weightFor(this.cost));
      this.search(dual);
    }
    return this.best;
  }

  /** Paths that include the front of the cost and the other column, in which no path has less than `least`. */
  findFront(least: number): Route[] {
    const { region, network, labels } = this.workspace;
    const [byCost, byOther] = [0, 1].map((column) => onlyColumn(region.terms.most, column));
    region.grow(Infinity, this.maxCost, true);
    for (let isSettled = false; !isSettled; this.watch()) {
      region.grow(GROWTH * (region.work + 1), this.cost);
      const covered = this.covered();
      network.restart(Math.min(covered, this.cost));
      const frugal = network.distances(byOther, Infinity) as Float64Array;
      const links = frugal[region.source] <= least && network.linksFrom(region.source);
      this.cost = Math.min(this.cost, this.maxCost, links ? routeOf(region, links).totals[0] : Infinity);
      isSettled = covered >= this.cost;
    }
    network.restart(this.cost);
    const [distances, needs] = [byCost, byOther].map((prices) => network.distances(prices, Infinity) as Float64Array);
    labels.restart({ needs: [needs], priced: [{ prices: byCost, distances, blur: 0 }] }, this.cost);
    const routes: Route[] = [];
    for (let label = labels.next(); label > 0; label = labels.next()) {
      const totals = [labels.totalOf(label, 0), labels.totalOf(label, 1)];
      routes.push({ links: labels.linksOf(label), totals, isFeasible: true });
      labels.ceilings[1] = totals[1] - 1;
    }
    return routes;
  }

  offer(route: Route): void {
    const [cost] = route.totals;
    if (!route.isFeasible || cost > this.maxCost || cost >= (this.best?.totals[0] ?? Infinity)) return;
    this.best = route;
    this.cost = Math.min(this.cost, this.wanted());
  }

  watch(): void {
    this.workspace.watch();
  }

  /** Offers the network's best path within the cap. */
  private search(dual: RegionDual): void {
    const { region, network, labels } = this.workspace;
    let bounds = dual.bounds();
    let patience = REFINEMENT.leastLabels + REFINEMENT.labelsPerLink * network.liveCount;
    for (let round = 0; bounds; round++, patience *= REFINEMENT.growth) {
      labels.restart(bounds, this.cost);
      const label = labels.next(dual.canRefine && round < REFINEMENT.rounds ? patience : Infinity);
      if (label > 0) this.offer(routeOf(region, labels.linksOf(label)));
      if (label !== PAUSED) return;
      const samples = labels.samples(REFINEMENT.samples).map((sample) => labels.linksOf(sample));
      bounds = dual.refined(bounds, samples);
    }
  }

  /** The highest cost that is still of use. */
  private wanted(): number {
    const { best, maxCost } = this;
    return best ? Math.min(maxCost, best.totals[0] - (this.isWhole ? 1 : 0)) : maxCost;
  }

  /** The region holds every path that costs no more. */
  private covered(): number {
    const { region } = this.workspace;
    const floor = region.costFor(region.floor);
    return this.isWhole ? Math.ceil(floor) - 1 : floor - Number.MIN_VALUE;
  }
}
