// Only the order of weights matters to a bottleneck, so contraction works on their places in it, which are never negative.
import type { Weights } from "../digraph/digraph.js";
import { sharedArray } from "../graph/arrays.js";
import type { Hierarchy } from "./hierarchy.js";

/** Builds on the weights' levels, and gives the hierarchy with the weights themselves. */
export function byLevels(weights: Weights, build: (levels: Weights) => Hierarchy): Hierarchy {
  const sorted = Float64Array.from(weights).sort();
  const values = sorted.filter((value, i) => value < Infinity && value !== sorted[i - 1]);
  const levelOf = new Map(Array.from(values, (value, level) => [value, level]));
  const hierarchy = build(Float64Array.from(weights, (weight) => levelOf.get(weight) ?? Infinity));
  const [upWeight, downWeight] = [hierarchy.upWeight, hierarchy.downWeight].map((levels) => {
    const restored = sharedArray(Float64Array, levels.length);
    for (let arc = 0; arc < levels.length; arc++) restored[arc] = values[levels[arc]];
    return restored;
  });
  return { ...hierarchy, upWeight, downWeight, heaviest: Math.max(0, values.at(-1) ?? 0) };
}
