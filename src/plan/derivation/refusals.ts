import { findAll, Reads } from "../../spec/core/core.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { type Span, SpecError } from "../../spec/core/source.js";
import { COST, type Model } from "./model.js";
import { DOWN, monotonicityOf } from "./monotonicity.js";
import { mayConverge } from "./negative-cycles.js";
import { findPolarities } from "./polarity.js";

/** Refuses objectives for which no engine is exact. */
export function checkObjective(model: Model, ranges: Ranges, span: Span): void {
  if (findPolarities(model, ranges).get(COST) !== DOWN) {
    const advice = "a better start of a path must never lead to a worse whole";
    if (
      findAll([model.cost.step, model.finish], ({ op, reads }) => op === "modulo" && !!(reads & Reads.NUMBER)).length >
      0
    )
      throw new SpecError(`this objective is a remainder, but ${advice}; test it in an if, or after s.t.`, span);
    throw new SpecError(
      `this objective may be multiplied by a negative number; ${advice}, so keep its factors at 0 or above`,
      span,
    );
  }
  if (monotonicityOf(model.cost, ranges) & DOWN && !ranges.schema.acyclic && mayConverge(model, ranges)) {
    const advice = "use a plain product(...), or factors that are whole or at least 1";
    throw new SpecError(
      `laps of a cycle could bring this objective ever closer to a value that no path has; ${advice}`,
      span,
    );
  }
}
