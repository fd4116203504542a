// Rows of a table of queries that a spreadsheet adds or alters.
import { isNumeric } from "../../formats/tables/cells.js";
import type { Cells } from "../../formats/tables/sample.js";
import { meansTotal } from "../../formats/tables/totals.js";
import type { VertexIds } from "../../graph/graph.js";

/** The word that marks a row of sums. Such a row has no ends, or has the word for its label or in place of an end. */
export function totalMark(
  cells: Cells,
  ends: readonly number[],
  hasLabels: boolean,
  ids: VertexIds,
): string | undefined {
  // Sums of ids are seldom ids.
  const isStrange = (at: number): boolean => isNumeric(cells[at] ?? "") && ids.find(cells[at]) < 0;
  if (!ends.includes(0) && meansTotal(cells[0]) && (hasLabels || ends.some(isStrange))) return cells[0];
  if (ends.length === 0 || ends.some((at) => cells[at] && !meansTotal(cells[at]))) return undefined;
  return cells.find((cell, at) => meansTotal(cell) && (!ends.includes(at) || ids.find(cell) < 0));
}

/** An id without the apostrophe that `--format csv` puts before what would be a formula. */
export function unguardedId(cell: string, ids: VertexIds): string {
  return /^'\s*[-=+@]/.test(cell) && ids.find(cell) < 0 ? cell.slice(1) : cell;
}
