// Specs that ask for the path in the product graph whose heaviest arc is lightest. A widest path is one, negated.
import { add, call, ONE, ZERO } from "../../spec/core/build.js";
import { isCallOf, Reads } from "../../spec/core/core.js";
import type { Derivation } from "./derive.js";
import { legsOf } from "./legs.js";
import { COST } from "./model.js";
import { findPolarities } from "./polarity.js";
import { productKey, productModelOf } from "./product-model.js";
import type { Relaxation } from "./relaxation.js";

/** It sets the key apart from that of the sum of the same weights, so no reader of an index takes one for the other. */
const MARK = " bottleneck";

export const isBottleneckKey = (key: string): boolean => key.endsWith(MARK);

/** The product graph, with weights that may be negative. Undefined unless the spec is exactly such a path in it. */
export function bottleneckOf({ program, model, layout, ranges }: Derivation): Relaxation | undefined {
  const { cost } = model;
  const own = cost.step.args.findIndex((arg) => isCallOf(arg, COST));
  if (cost.step.op !== "max" || own < 0 || program.grammar || model.alive.reads & Reads.PARAMETER) return undefined;
  const weight = cost.step.args[1 - own];
  const product = productModelOf(model, layout, ranges);
  // An arc of infinite weight would count as closed.
  if (!product.knows(weight) || [weight, cost.base].some((part) => ranges.of(part).hi === Infinity)) return undefined;
  // The same paths are feasible whatever they cost.
  const counting = { ...model, cost: { ...cost, base: ZERO, step: add(call(cost), ONE) } };
  const polarities = findPolarities(counting, ranges);
  const legs = legsOf({ model: counting, layout, polarities, ranges, loose: ranges }, product);
  if (legs?.points.length !== 0) return undefined;
  const key = productKey(product, [weight]) + MARK;
  return { product, weights: [weight], key, boundsObjective: false, limits: [], stops: [], legs, hasMoreState: false };
}
