// What one query can know of each arc's share in the objective and in every limit, so as to put prices on the limits.
import { ZERO } from "../../spec/core/build.js";
import { type Expr, isCallOf } from "../../spec/core/core.js";
import { type Clock, clockOf } from "./clock.js";
import type { Derivation } from "./derive.js";
import { findLimits, findSignedLimits, leastGain, type Limit } from "./limits.js";
import { weightOf, withParameters } from "./product-model.js";
import { relax } from "./relax.js";
import type { Relaxation, Weighing } from "./relaxation.js";
import type { SpeedUp } from "./speed-ups.js";

/** Its weights are the least that a step adds to the cost, and then to each limit's usage. Those are its columns. */
export interface Pricing extends Weighing {
  /** The relaxation's limits come first. */
  readonly limits: readonly Limit[];
  readonly clock?: Clock & { readonly column: number };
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
    const weight = relax(gain, "lo", product.knows, ranges);
    const { lo, hi } = ranges.of(weight);
    return lo > -Number.MAX_VALUE && hi > 0 && hi < Infinity ? weight : ZERO;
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
  const counted = [model.cost, ...limits.map(({ usage }) => model.functions.find(({ name }) => isCallOf(usage, name)))];
  for (const [column, f] of without.includes("time-windows") ? [] : counted.entries()) {
    const clock = f && clockOf(f, product, ranges);
    if (clock) return { product, weights, limits, clock: { ...clock, column } };
  }
  return { product, weights, limits };
}
