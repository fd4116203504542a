import { FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import type { Region } from "./region.js";

/** A path by its links, and its totals by column. */
export interface Route {
  readonly links: readonly number[];
  readonly totals: readonly number[];
  readonly isFeasible: boolean;
}

/** NaN if a reading on the way is too high. */
function levelAfter(
  { rows, stride }: Region,
  links: readonly number[],
  column: number,
  start: number,
  mostRead: number,
): number {
  let level = start;
  for (let i = 0; i < links.length; i++) {
    const at = stride * links[i] + column;
    if (level + rows[at + READ_GAIN] > mostRead) return NaN;
    level = Math.max(level + rows[at], rows[at + FLOOR]);
  }
  return level;
}

function totalAfter({ rows, stride }: Region, links: readonly number[], column: number, start: number): number {
  let total = start;
  for (let i = 0; i < links.length; i++) total += rows[stride * links[i] + column];
  return total;
}

export function routeOf(region: Region, links: readonly number[]): Route {
  const { starts, most, gauge } = region.terms;
  const totals = starts.map((start, k) => totalAfter(region, links, k, start));
  const isFeasible = totals.every((total, k) =>
    k === gauge?.column ? levelAfter(region, links, k, starts[k], gauge.mostRead) <= gauge.mostAtEnd : total <= most[k],
  );
  return { links, totals, isFeasible };
}
