import { FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import type { Region } from "./region.js";

/** A path by its links, and its totals by column. */
export interface Route {
  readonly links: readonly number[];
  readonly totals: readonly number[];
  readonly isFeasible: boolean;
}

export function routeOf({ rows, stride, course }: Region, links: readonly number[]): Route {
  const { starts, most, gauge } = course.terms;
  const totals = [...starts];
  let [level, isFeasible] = [starts[gauge?.column ?? 0], true];
  for (const link of links) {
    for (let k = 0; k < totals.length; k++) totals[k] += rows[stride * link + k];
    if (!gauge) continue;
    const at = stride * link + gauge.column;
    isFeasible &&= level + rows[at + READ_GAIN] <= gauge.mostRead;
    level = Math.max(level + rows[at], rows[at + FLOOR]);
  }
  isFeasible &&= totals.every((total, k) => (k === gauge?.column ? level <= gauge.mostAtEnd : total <= most[k]));
  return { links, totals, isFeasible };
}
