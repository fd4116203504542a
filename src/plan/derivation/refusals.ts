import type { Ranges } from "../../spec/core/ranges.js";
import { type Span, SpecError } from "../../spec/core/source.js";
import { mayConverge } from "./negative-cycles.js";
import { COST, type Model } from "./model.js";
import { findPolarities } from "./polarity.js";
import { DOWN, monotonicityOf } from "./monotonicity.js";

/** Refuses objectives for which no engine is exact. */
export function checkObjective(model: Model, ranges: Ranges, span: Span): void {
  if (findPolarities(model, ranges).get(COST) !== DOWN) {
    const advice = "a better start of a path must never lead to a worse whole, so keep its factors at 0 or above";
    throw new SpecError(`this objective may be multiplied by a negative number; ${advice}`, span);
  }
  if (monotonicityOf(model.cost, ranges) & DOWN && !ranges.schema.acyclic && mayConverge(model, ranges)) {
    const advice = "use a plain product(...), or factors that are whole or at least 1";
    throw new SpecError(
      `laps of a cycle could bring this objective ever closer to a value that no path has; ${advice}`,
      span,
    );
  }
}
