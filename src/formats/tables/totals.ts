// The row of sums that a spreadsheet or a data frame may have at its foot.
import type { Place } from "../../errors.js";
import { excerpt, warnAt, type LoadOptions } from "../core/options.js";
import type { Row } from "./read.js";
import { rowLabels, type ColumnSample } from "./sample.js";

const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totaal|totale|average|mean):?$/i;

export function meansTotal(cell: string): boolean {
  // Every row is tested, and most start with a digit.
  return cell >= "A" && TOTAL.test(cell);
}

/**
 * Tests for such a row, and says that it is left out. Total may also be a name, so the word must stand among row labels,
 * among ids that are numbers, or in a row that lacks an id. The columns are sampled without such rows.
 */
export function totalFinder(
  columns: readonly ColumnSample[],
  idPositions: readonly number[],
  options: LoadOptions,
  place: Place,
): (row: Row) => boolean {
  const [first] = columns;
  const isIds = idPositions.includes(0);
  const isSure = first.kind === "whole" || (!isIds && rowLabels(columns).length > 0);
  const lastId = Math.max(...idPositions);
  let hasDoubted = isIds;
  return ({ cells, line }) => {
    const lacksId = idPositions.some((at) => !cells[at]);
    const mark = lacksId
      ? cells.slice(0, lastId + 1).find(meansTotal)
      : (isSure || !hasDoubted) && meansTotal(cells[0]) && cells[0];
    if (!mark) return false;
    const isTotal = lacksId || isSure;
    hasDoubted ||= !isTotal;
    warnAt(
      options,
      { ...place, line },
      `the row ${excerpt(mark)} is ${isTotal ? "left out" : "read like any other; if it holds sums, remove it"}`,
    );
    return isTotal;
  };
}
