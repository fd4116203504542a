// Bounds cost time, so a query starts with few and gets more each time that its search reaches its expansion limit.
import type { Terminals } from "../../../digraph/digraph.js";
import type { Relaxation } from "../../../plan/derivation/relaxation.js";
import {
  type Distances,
  IndexedDistances,
  type Metric,
  plainMetric,
  type PotentialSource,
  type SearchedDistances,
} from "../../product/distances.js";
import { Bound } from "./bound.js";
import type { Heuristic } from "./heuristic.js";
import { pathBehind, roundMultiplier, SecantMethod, tradeoffOf } from "./multipliers.js";

const MAX_SEARCHED_MULTIPLIERS = 5;
/**
 * Steps allowed for each node of the product graph. A backward search costs about as much as a quarter. The first multiplier
 * nearly always pays, so little is tried without it; further ones help less, so a search then gets more and more.
 */
const EXPANSIONS = { withoutResourceBounds: 1 / 64, withoutMultipliers: 1 / 48, withMultiplier: 1 / 3, growth: 2 };
const NODES_PER_FRONT_STEP = 4;
const FRONT_MULTIPLIER_FACTORS = [1 / 4, 1, 4];

export interface Aim {
  readonly targets: Terminals;
  /** The nodes of each required stop. */
  readonly stops: readonly number[][];
  /** The value of each limit. */
  readonly limits: readonly number[];
}

export class BoundSchedule {
  constructor(
    private readonly heuristic: Heuristic,
    private readonly relaxation: Relaxation,
    private readonly distances: Distances,
    private readonly potentials: PotentialSource,
    private readonly aim: Aim,
    private readonly isLagrangian: boolean,
  ) {}

  /** Improves the heuristic, and yields an expansion limit whenever a search is worth a try. */
  *expansionLimits(): Generator<number> {
    const { heuristic, relaxation, distances } = this;
    distances.beginQuery();
    if (relaxation.boundsObjective) heuristic.objective = this.bound(plainMetric(0));
    if (relaxation.limits[0]?.objective !== undefined) yield* this.forFront(distances);
    else if (relaxation.limits.length > 0)
      yield* distances instanceof IndexedDistances ? this.fromIndex(distances) : this.bySearching(distances);
  }

  private bound(metric: Metric): Bound | undefined {
    return Bound.create(this.potentials, metric, this.aim.targets, this.aim.stops);
  }

  private addResourceBounds(): void {
    this.relaxation.limits.forEach(({ weight, usage, objective }, limit) => {
      const bound = this.bound(plainMetric(weight));
      if (bound) this.heuristic.addResourceBound(limit, bound, usage.type === "int", objective);
    });
  }

  /** The limits that can be traded against the objective. */
  private relaxedLimits(): number[] {
    const { limits } = this.relaxation;
    return this.isLagrangian && this.heuristic.objective
      ? [...limits.keys()].filter((limit) => limits[limit].weight > 0)
      : [];
  }

  /** A front runs from one extreme to the other, so it needs multipliers all along the way rather than one good one. */
  private *forFront(distances: Distances): Generator<number> {
    const { heuristic, relaxation } = this;
    this.addResourceBounds();
    const isOnlyLater = relaxation.limits.filter(({ objective }) => objective !== undefined).length === 1;
    if (!isOnlyLater || !this.relaxedLimits().includes(0)) return;
    const second = relaxation.limits[0].weight;
    const multipliers =
      distances instanceof IndexedDistances
        ? distances.multipliers(second)
        : yield* this.multipliersAlongFront(distances, second);
    for (const multiplier of multipliers) {
      const bound = this.bound({ first: 0, second, multiplier });
      if (bound) heuristic.lagrangian.push({ limit: 0, multiplier, bound });
    }
  }

  private *multipliersAlongFront({ product }: SearchedDistances, second: number): Generator<number, number[]> {
    yield Math.ceil(product.digraph.nodeCount / NODES_PER_FRONT_STEP);
    const { origin, objective, resourceBounds } = this.heuristic;
    if (!origin || !objective || resourceBounds[0]?.limit !== 0) return [];
    const [cheapest, frugal] = [objective, resourceBounds[0].bound].map((bound) =>
      tradeoffOf(product, pathBehind(bound, origin), second),
    );
    const slope = (frugal.cost - cheapest.cost) / (cheapest.usage - frugal.usage);
    return slope > 0 && slope < Infinity
      ? FRONT_MULTIPLIER_FACTORS.map((factor) => roundMultiplier(slope * factor))
      : [];
  }

  private *fromIndex(distances: IndexedDistances): Generator<number> {
    const { heuristic } = this;
    this.addResourceBounds();
    yield 0;
    const { origin, objective } = heuristic;
    if (!origin || !objective) return;
    for (const limit of this.relaxedLimits()) {
      const second = this.relaxation.limits[limit].weight;
      const allowed = heuristic.most[limit] - origin.usage[limit];
      const multipliers = distances.multipliers(second);
      const bounds = [
        objective,
        ...multipliers.map((multiplier) => this.bound({ first: 0, second, multiplier }) as Bound),
      ];
      const values = [0, ...multipliers].map(
        (multiplier, i) => bounds[i].at(origin.node, origin.pending, Infinity) - multiplier * allowed,
      );
      const best = values.indexOf(Math.max(...values));
      // The neighbours serve the paths that have been thriftier, or more wasteful, than the best one.
      for (let i = Math.max(1, best - 1); i <= Math.min(multipliers.length, best + 1); i++) {
        heuristic.lagrangian.push({ limit, multiplier: multipliers[i - 1], bound: bounds[i] });
      }
    }
  }

  private *bySearching({ product }: SearchedDistances): Generator<number> {
    const { heuristic, relaxation } = this;
    const expansionLimit = (share: number): number => Math.min(2 ** 30, Math.ceil(share * product.digraph.nodeCount));
    // Where the limits do not bind, the objective's bound leads straight to the answer.
    if (heuristic.objective) yield expansionLimit(EXPANSIONS.withoutResourceBounds);
    this.addResourceBounds();
    const { origin, objective } = heuristic;
    if (!origin || !objective) return;
    const cheapest = pathBehind(objective, origin);
    const searches = this.relaxedLimits().flatMap((limit) => {
      const second = relaxation.limits[limit].weight;
      const allowed = heuristic.most[limit] - origin.usage[limit];
      const need = heuristic.resourceBounds.find((candidate) => candidate.limit === limit)?.bound;
      if (!need || need.at(origin.node, origin.pending, allowed) > allowed) return [];
      const [over, frugal] = [cheapest, pathBehind(need, origin)].map((path) => tradeoffOf(product, path, second));
      return [{ limit, second, multipliers: new SecantMethod(over, frugal, allowed) }];
    });
    for (const search of searches) {
      const { limit, second, multipliers } = search;
      const multiplier = multipliers.next();
      if (multiplier === undefined) continue;
      const { length } = heuristic.lagrangian;
      yield expansionLimit(
        length === 0 ? EXPANSIONS.withoutMultipliers : EXPANSIONS.withMultiplier * EXPANSIONS.growth ** (length - 1),
      );
      const bound = this.bound({ first: 0, second, multiplier });
      if (!bound || heuristic.lagrangian.push({ limit, multiplier, bound }) === MAX_SEARCHED_MULTIPLIERS) return;
      multipliers.learn(tradeoffOf(product, pathBehind(bound, origin), second));
      // The limits take turns.
      searches.push(search);
    }
  }
}
