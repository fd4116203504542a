// A row has the criteria of an arc, or of a path. Rows lie side by side in an array, and go by where they start.
import type { RowShape } from "../../plan/derivation/criteria.js";

/** The columns of a gauge, counted from its gain. */
export const FLOOR = 1;
export const READ_GAIN = 2;
export const READ_FLOOR = 3;

export const firstFilterOf = ({ sums, hasGauge }: RowShape): number => (hasGauge ? sums - 1 + READ_FLOOR : sums);

/** Writes the row of the empty path. */
export function clearRow({ sums, width }: RowShape, rows: Float64Array, at: number): void {
  for (let k = 0; k < width; k++) rows[at + k] = k < sums ? 0 : -Infinity;
}

/** Writes the row of one path after another. */
export function joinRows(
  { sums, hasGauge, width }: RowShape,
  firsts: Float64Array,
  first: number,
  seconds: Float64Array,
  second: number,
  rows: Float64Array,
  at: number,
): void {
  for (let k = 0; k < sums; k++) rows[at + k] = firsts[first + k] + seconds[second + k];
  for (let k = sums; k < width; k++) rows[at + k] = Math.max(firsts[first + k], seconds[second + k]);
  if (!hasGauge) return;
  const a = first + sums - 1;
  const b = second + sums - 1;
  const c = at + sums - 1;
  rows[c + FLOOR] = Math.max(firsts[a + FLOOR] + seconds[b], seconds[b + FLOOR]);
  rows[c + READ_GAIN] = Math.max(firsts[a + READ_GAIN], firsts[a] + seconds[b + READ_GAIN]);
  rows[c + READ_FLOOR] = Math.max(rows[c + READ_FLOOR], firsts[a + FLOOR] + seconds[b + READ_GAIN]);
}

export function isNoWorse(width: number, rows: Float64Array, at: number, others: Float64Array, other: number): boolean {
  for (let k = 0; k < width; k++) if (rows[at + k] > others[other + k]) return false;
  return true;
}
