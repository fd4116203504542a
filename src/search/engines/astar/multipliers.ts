// Chooses the multipliers of Lagrangian bounds. Any multiplier gives a true bound; a good one gives a tight one.
import type { ProductGraph } from "../../product/product-graph.js";

/** What a path costs, and uses of one resource. */
export interface Tradeoff {
  readonly cost: number;
  readonly usage: number;
}

/** Rounds to 2^k or 1.5 * 2^k. Such multipliers keep sums of integers exact, and let queries share their searches. */
export function roundMultiplier(multiplier: number): number {
  const unit = 2 ** Math.floor(Math.log2(multiplier)) / 2;
  return Math.round(multiplier / unit) * unit;
}

export function tradeoffOf({ weights }: ProductGraph, arcs: readonly number[], resource: number): Tradeoff {
  const total = (weight: number): number => arcs.reduce((sum, arc) => sum + weights[weight][arc], 0);
  return { cost: total(0), usage: total(resource) };
}
