// Bounds from distances to the target in the whole product graph: from the index, or from backward searches.
import type { Terminals } from "../../../../digraph/digraph.js";
import { BOUND_SLACK } from "../../../../digraph/tolerances.js";
import type { Relaxation } from "../../../../plan/derivation/relaxation.js";
import {
  type Distances,
  IndexedDistances,
  type Metric,
  plainMetric,
  type PotentialSource,
} from "../../../product/distances.js";
import type { TimeWarp } from "../../../product/time-warp.js";
import { Bound, type LowerBound, type Stop } from "./bound.js";
import type { Bounds, ClockBound, LagrangianBound, Origin, ResourceBound } from "./heuristic.js";
import { priceOf } from "./prices.js";

export interface Aim {
  readonly targets: Terminals;
  readonly stops: readonly Stop[];
  /** The most that each limit allows. */
  readonly most: readonly number[];
}

/** What the ladders of an index have for one query. */
export interface Rungs {
  /** Each is a bound on the objective. */
  readonly objective: readonly PotentialSource[];
  readonly clock?: { readonly column: number; readonly rungs: readonly { name: string; warp: TimeWarp }[] };
  readonly priced: readonly {
    readonly limit: number;
    readonly multiplier: number;
    readonly distances: PotentialSource;
  }[];
}

function highestOf(bounds: readonly LowerBound[]): LowerBound | undefined {
  if (bounds.length <= 1) return bounds[0];
  return {
    at: (node, pending, enough) => bounds.reduce((most, bound) => Math.max(most, bound.at(node, pending, enough)), 0),
  };
}

/** Each costs as much as a plain search unless there is an index, so they are made only when they are asked for. */
export class TargetBounds {
  readonly objective?: LowerBound;
  /** The objective's bound in the product graph, if no rung has a better one. */
  readonly plain?: Bound;
  clock?: ClockBound;
  private readonly knownIndexed: LagrangianBound[][] = [];
  private knownResources?: (ResourceBound & { readonly bound: Bound })[];

  constructor(
    readonly relaxation: Relaxation,
    readonly distances: Distances,
    private readonly potentials: PotentialSource,
    readonly aim: Aim,
    private readonly rungs: Rungs,
  ) {
    const byRungs = highestOf(rungs.objective.flatMap((source) => this.under(plainMetric(0), source) ?? []));
    this.plain = relaxation.boundsObjective && !byRungs ? this.under(plainMetric(0)) : undefined;
    this.objective = byRungs ?? this.plain;
  }

  get hasClock(): boolean {
    return this.rungs.clock !== undefined;
  }

  /** Takes the clock's rung that gives the latest arrival from the origin, unless the least durations do. */
  setClock({ node, pending, totals }: Origin): void {
    if (!this.rungs.clock) return;
    const { column, rungs } = this.rungs.clock;
    const metric = plainMetric(column === 0 ? 0 : this.relaxation.limits[column - 1].weight);
    let latest = totals[column] + (this.under(metric)?.at(node, pending, Infinity) ?? 0);
    for (const { name, warp } of rungs) {
      const bound = this.under({ ...metric, rung: name });
      const arrival = bound ? warp.after(totals[column], bound.at(node, pending, Infinity)) : -Infinity;
      if (bound && arrival > latest) [latest, this.clock] = [arrival, { column, bound, warp }];
    }
  }

  get isIndexed(): boolean {
    return this.distances instanceof IndexedDistances;
  }

  /** Those that cost little. */
  first(): Bounds {
    return this.isIndexed || !this.objective
      ? this.all()
      : { objective: this.objective, resources: [], lagrangian: [] };
  }

  all(lagrangian: readonly LagrangianBound[] = []): Bounds {
    return { objective: this.objective, resources: this.resources(), lagrangian, clock: this.clock };
  }

  resources(): readonly (ResourceBound & { readonly bound: Bound })[] {
    return (this.knownResources ??= this.relaxation.limits.flatMap(({ usage, objective = -1 }, limit) => {
      const bound = this.needOf(limit);
      return bound ? [{ limit, bound, rounding: usage.type === "int" ? 0 : BOUND_SLACK, objective }] : [];
    }));
  }

  needOf(limit: number): Bound | undefined {
    const weight = this.relaxation.limits[limit]?.weight;
    return weight === undefined ? undefined : this.under(plainMetric(weight));
  }

  /** Undefined if there is no room for it, or the index lacks it. */
  priced(limit: number, multiplier: number, source?: PotentialSource): LagrangianBound | undefined {
    const bound = this.under({ first: 0, second: this.relaxation.limits[limit]?.weight, multiplier }, source);
    return bound && { prices: this.aim.most.map((_, i) => (i === limit ? multiplier : 0)), bound };
  }

  /** All that the index has for a limit, by rising multiplier. */
  indexedFor(limit: number): LagrangianBound[] {
    return (this.knownIndexed[limit] ??= this.readIndexed(limit));
  }

  private readIndexed(limit: number): LagrangianBound[] {
    const { distances, relaxation, objective, aim } = this;
    if (limit >= relaxation.limits.length) {
      const rungs = this.rungs.priced.filter((rung) => rung.limit === limit && aim.most[limit] < Infinity);
      return rungs.flatMap(({ multiplier, distances }) => this.priced(limit, multiplier, distances) ?? []);
    }
    const { weight } = relaxation.limits[limit];
    if (!(distances instanceof IndexedDistances) || !objective || weight === 0) return [];
    const isOpen = aim.most[limit] === Infinity && relaxation.limits[limit].objective === undefined;
    return isOpen ? [] : distances.multipliers(weight).flatMap((multiplier) => this.priced(limit, multiplier) ?? []);
  }

  /** The index's best for the origin, then its neighbours, which serve paths that have been thriftier or more wasteful. */
  bestIndexed({ node, pending, totals }: Origin): LagrangianBound[] {
    const left = this.aim.most.map((most, i) => most - totals[i + 1]);
    const valueOf = ({ bound, prices }: LagrangianBound): number =>
      bound.at(node, pending, Infinity) - priceOf(prices, left);
    const plain = this.objective?.at(node, pending, Infinity) ?? Infinity;
    const byLimit = left.map((_, limit) => {
      const rungs = this.indexedFor(limit);
      const values = [plain, ...rungs.map(valueOf)];
      const best = values.indexOf(Math.max(...values));
      return { value: values[best], bounds: [best - 1, best, best - 2].flatMap((i) => rungs[i] ?? []) };
    });
    return byLimit.sort((a, b) => b.value - a.value).flatMap(({ bounds }) => bounds);
  }

  /** The best of those, if it is higher at the origin than the objective's own bound. */
  leadingIndexed(origin: Origin): LagrangianBound | undefined {
    const [{ node, pending, totals }, [best]] = [origin, this.bestIndexed(origin)];
    const left = this.aim.most.map((most, i) => most - totals[i + 1]);
    const value = best && best.bound.at(node, pending, Infinity) - priceOf(best.prices, left);
    return value > (this.objective?.at(node, pending, Infinity) ?? Infinity) ? best : undefined;
  }

  private under(metric: Metric, source = this.potentials): Bound | undefined {
    return Bound.create(source, metric, this.aim.targets, this.aim.stops);
  }
}
