// A front runs from one extreme to the other, so it needs multipliers all along the way rather than one good one.
import type { BackwardPotential } from "../../../digraph/backward.js";
import { SearchedDistances } from "../../product/distances.js";
import type { Bounds, LagrangianBound } from "./bounds/heuristic.js";
import type { LabelSearch } from "./bounds/label-search.js";
import { roundMultiplier } from "./bounds/multipliers.js";
import type { TargetBounds } from "./bounds/target-bounds.js";

/** The searches for multipliers pay once a front has taken one label for this many nodes of the product graph. */
const NODES_PER_LABEL = 16;
const MULTIPLIER_FACTORS = [1 / 4, 1, 4];

export function searchFront(search: LabelSearch, bounds: TargetBounds, isLagrangian: boolean): void {
  const { limits } = bounds.relaxation;
  const isOnlyLater = limits.filter(({ objective }) => objective !== undefined).length === 1;
  if (!isLagrangian || !isOnlyLater || !bounds.objective || limits[0].weight === 0) return search.finish(bounds.all());
  if (bounds.isIndexed) return search.finish(bounds.all(bounds.indexedFor(0)));
  const refiner = {
    nextLimit: search.nodeCount / NODES_PER_LABEL,
    refine: (): Bounds => ((refiner.nextLimit = -1), bounds.all(alongFront(search, bounds))),
  };
  search.finish(bounds.all(), undefined, refiner);
}

function alongFront({ heuristic }: LabelSearch, bounds: TargetBounds): LagrangianBound[] {
  const { plain: objective, distances, relaxation } = bounds;
  const [[origin], [need]] = [heuristic.origins, bounds.resources()];
  if (!objective || need?.limit !== 0 || !(distances instanceof SearchedDistances)) return [];
  const [cheapest, frugal] = [objective, need.bound].map(({ direct }) => {
    const arcs =
      direct.at(origin.node, Infinity) < Infinity ? (direct as BackwardPotential).trace(origin.node).arcs : [];
    const totals = distances.totalsAlong(arcs);
    return { cost: totals[0], usage: totals[relaxation.limits[0].weight] };
  });
  const slope = (frugal.cost - cheapest.cost) / (cheapest.usage - frugal.usage);
  if (!(slope > 0 && slope < Infinity)) return [];
  return MULTIPLIER_FACTORS.flatMap((factor) => bounds.priced(0, roundMultiplier(slope * factor)) ?? []);
}
