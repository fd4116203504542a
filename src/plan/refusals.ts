import { call } from "../spec/build.js";
import { columnSchema, type Expr, findAll, Reads } from "../spec/core.js";
import type { Ranges } from "../spec/ranges.js";
import { type Span, SpecError } from "../spec/source.js";
import { COST, type Model } from "./model.js";
import { findPreferences } from "./preference.js";
import { DOWN, trendOf } from "./trend.js";

/** Refuses objectives for which no engine is exact. */
export function checkObjective(model: Model, ranges: Ranges, span: Span): void {
  const { cost } = model;
  const canFall = (trendOf(cost, ranges) & DOWN) !== 0;
  if ((canFall && ranges.of(call(cost)).lo < 0) || findPreferences(model, ranges).get(COST) !== DOWN) {
    const [{ column } = {}] = findAll([cost.step], (part) => part.op === "column" && ranges.of(part).lo < 0);
    const { name, min } = column ? columnSchema(ranges.schema, column) : {};
    const cause = column
      ? `the column ${JSON.stringify(name)} goes down to ${min}`
      : "it subtracts, or multiplies by a negative number";
    throw new SpecError(`negative weights are not supported, and this objective has them: ${cause}`, span);
  }
  const scalesDown = ({ op, type, reads, args }: Expr): boolean =>
    op === "multiply" &&
    type === "real" &&
    (reads & Reads.NUMBER) !== 0 &&
    args.some((arg) => arg.type === "real" && !(arg.reads & Reads.NUMBER) && ranges.of(arg).lo < 1);
  const shrinks = findAll([cost.step], scalesDown).length > 0;
  if (canFall && shrinks && !ranges.schema.acyclic) {
    throw new SpecError("going round a cycle could shrink this objective without end, which is not supported", span);
  }
}
