// What one query can know of each arc's share in the objective and in every limit, so as to put prices on the limits.
import { ZERO } from "../../spec/core/build.js";
import type { Expr } from "../../spec/core/core.js";
import { clockAmong, type CountedClock } from "./clock.js";
import type { Derivation } from "./derive.js";
import { findLimits, findSignedLimits, leastGain, type Limit } from "./limits.js";
import { signedWeightOf, weightOf, withParameters } from "./product-model.js";
import type { Relaxation, Weighing } from "./relaxation.js";
import type { SpeedUp } from "./speed-ups.js";

/** Its weights are the least that a step adds to the cost, and then to each limit's usage. Those are its columns. */
export interface Pricing extends Weighing {
  /** The relaxation's limits come first. */
  readonly limits: readonly Limit[];
  readonly clock?: CountedClock;
}

/** Undefined if there is no limit to put a price on. */
export function pricingOf(
  { model, ranges }: Derivation,
  relaxation: Relaxation,
  without: readonly SpeedUp[],
): Pricing | undefined {
  const product = without.includes("query-weights")
    ? relaxation.product
    : withParameters(relaxation.product, model, ranges);
  const weigh = ({ gain, mayFall }: Pick<Limit, "gain" | "mayFall">): Expr => {
    if (!mayFall) return weightOf(product, gain, ranges) ?? ZERO;
    return signedWeightOf(product, gain, ranges) ?? ZERO;
  };
  const found = [
    ...findLimits(model, ranges),
    ...(without.includes("signed-limits") ? [] : findSignedLimits(model, ranges)),
  ];
  const isNew = ({ usage, most }: Limit): boolean =>
    !product.knows(usage) && !relaxation.limits.some((old) => old.usage.key === usage.key && old.most.key === most.key);
  const limits = [...relaxation.limits, ...found.filter((limit) => isNew(limit) && weigh(limit) !== ZERO)];
  if (limits.length === 0) return undefined;
  const weights = [{ gain: leastGain(model.cost, ranges) ?? ZERO }, ...limits].map(weigh);
  const clock = without.includes("time-windows") ? undefined : clockAmong(model, limits, product, ranges);
  return { product, weights, limits, clock };
}
