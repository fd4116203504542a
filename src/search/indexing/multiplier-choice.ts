// The prices at which an index blends a resource into the objective: where they change most about what paths use.
import type { Digraph, Weights } from "../../digraph/digraph.js";
import { roundMultiplier } from "../engines/astar/bounds/multipliers.js";
import { SampledPaths, totalAlong } from "./sampled-paths.js";

/** How far a limit lies from what the cheapest paths use, toward the least that paths can. The most useful come first. */
const SAVINGS = [0.55, 0.85, 0.25, 0.96, 0.7, 0.4, 0.12, 0.62, 0.48, 0.32];
/** Prices are tried at these powers of 4 times the objective's usual ratio to the resource. */
const POWERS = [-4, -3, -2, -1, 0, 1, 2, 3];

/** Prices that are closer than this give much the same bounds. */
const LEAST_RATIO = 1.45;

/** The most useful first. Neither weight may be negative. */
export function multipliersFor(digraph: Digraph, first: Weights, second: Weights): number[] {
  const blend = (multiplier: number): Parameters<SampledPaths["under"]>[0] => ({
    first,
    second,
    multiplier,
    isWhole: false,
  });
  const sample = new SampledPaths(digraph, blend(0));
  const cheapest = sample.under(blend(0));
  const most = totalAlong(cheapest, second);
  const usual = totalAlong(cheapest, first) / most;
  if (!(usual > 0 && usual < Infinity)) return [];
  const used = POWERS.map((power) => totalAlong(sample.under(blend(usual * 4 ** power)), second));
  const savable = most - used[used.length - 1];
  const multipliers = SAVINGS.map((saving, order) => {
    const wanted = most - saving * savable;
    const past = used.findIndex((usage) => usage <= wanted);
    // Where no price changes a path of the sample, any spread of them is as good as another.
    if (!(savable > 0) || past <= 0) return usual * (savable > 0 ? 4 ** POWERS[0] : 3 ** (order - 2));
    return usual * 4 ** (POWERS[past] - (wanted - used[past]) / (used[past - 1] - used[past]));
  });
  const chosen: number[] = [];
  for (const multiplier of multipliers.map(roundMultiplier)) {
    const isNew = chosen.every((other) => Math.max(other / multiplier, multiplier / other) >= LEAST_RATIO);
    if (multiplier > 0 && multiplier < Infinity && isNew) chosen.push(multiplier);
  }
  return chosen;
}
