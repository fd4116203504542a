// Solves a query in wider and wider regions, until one provably holds its best path.
import type { Potential } from "../../../digraph/digraph.js";
import { onlyColumn } from "../astar/corridor/cutting-planes.js";
import { type Cap, RegionDual } from "./dual.js";
import type { FrontLabels } from "./front-labels.js";
import { type Labels, PAUSED } from "./labels.js";
import { type Leads, withPrice } from "./leads.js";
import type { Network } from "./network.js";
import { END, type Region } from "./region.js";
import { type Route, routeOf } from "./route.js";

/** Each region has this many times the links of the last. */
const GROWTH = 3;
/** At this many times the least cost for a unit, the best path mostly uses the least that any can, and so ends a front. */
const FRUGAL_PRICE = 64;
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
  readonly front: FrontLabels;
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

  /** Paths that include the front of the cost and the other column, for which `need` is a bound. */
  findFront(need: Potential, start: number): Route[] {
    const { region, network, front } = this.workspace;
    const plain = region.lead;
    region.grow(Infinity, this.maxCost, true);
    if (region.spent[END] === Infinity || region.spent[END] > this.maxCost) return [];
    const [, most] = routeOf(region, region.cheapest()).totals;
    region.leadBy(withPrice(plain, FRUGAL_PRICE * (region.spent[END] + 1), need));
    region.grow(Infinity, Infinity, true);
    const [cost, usage] = routeOf(region, region.cheapest()).totals;
    const cap = Math.min(this.maxCost, usage <= need.at(start, Infinity) ? cost : Infinity);
    region.leadBy(plain);
    region.grow(Infinity, cap);
    network.restart(cap);
    this.watch();
    const [rest, needs] = [0, 1].map((column) => network.distances(onlyColumn(region.terms.most, column), Infinity));
    return front.search(rest as Float64Array, needs as Float64Array, cap, most);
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
      const label = labels.next(dual.hasPrices && round < REFINEMENT.rounds ? patience : Infinity);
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
