// How a search under a limit may trade a little cost for time.
import { call } from "../../spec/core/build.js";
import { isCallOf, namesOf } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Derivation } from "./derive.js";
import { choicesOf, COST, expressionsOf } from "./model.js";
import { DOWN, monotonicityOf, UP } from "./monotonicity.js";

/** The allowed error is split evenly between two means. */
export interface Approximation {
  /** What is left to pay counts this many times over, which drives the search towards the target. */
  readonly greed: number;
  /**
   * Costs are rounded up to this many significant bits. A state then has only polynomially many labels, which makes
   * this a fully polynomial approximation scheme. Absent if the length of a best path has no known bound.
   */
  readonly costBits?: number;
}

/** Undefined where the exact search serves instead. */
export function approximationOf({ model, layout, ranges }: Derivation, epsilon: number): Approximation | undefined {
  const increment = incrementOf(model.cost);
  if (!(epsilon > 0) || !increment || layout.resources.length === 0 || !isCallOf(model.finish, COST)) return undefined;
  const readers = expressionsOf({ ...model, finish: increment, cost: { ...model.cost, step: increment } });
  if (ranges.of(call(model.cost)).lo < 0 || namesOf("call", readers).includes(COST)) return undefined;
  // Where going round a cycle cannot improve a resource, a best path visits each state at most once.
  const cyclesAreUseless = layout.resources.every(
    (resource) => !(monotonicityOf(resource, ranges) & (resource.prefers === "less" ? DOWN : UP)),
  );
  const steps = cyclesAreUseless && choicesOf(model).length === 0 ? layout.positions * layout.states : Infinity;
  const costBits = Math.ceil(Math.log2((2 * steps) / Math.log1p(epsilon))) + 1;
  return { greed: Math.sqrt(1 + epsilon), costBits: costBits < 53 ? Math.max(1, costBits) : undefined };
}
