// The columns of a feature that becomes several edges.
import type { ColumnCells } from "../../graph/column-builder.js";
import { isNumberColumn } from "../../graph/weight-columns.js";
import { namesAnyId, namesMeasure } from "../core/column-names.js";
import { warnAt, type LoadOptions } from "../core/options.js";
import { findName } from "../core/header.js";

const MOST_LISTED = 8;

/** By edge. A feature's edges follow one another. */
interface Parts {
  readonly rows: Int32Array;
  readonly lengths: Float64Array;
}

/** The features' columns by edge. Amounts such as `time` are shared in proportion to length; the rest are copied. */
export function columnsOfParts(
  columns: readonly ColumnCells[],
  parts: Parts,
  options: LoadOptions,
  file: string,
): readonly ColumnCells[] {
  const { rows } = parts;
  const names = columns.map(({ name }) => name);
  // Other names may be those of columns that are joined later.
  const given = options.measures?.map((name) => columns[findName(names, name)]);
  if (rows.at(-1) === rows.length - 1) return columns;
  const isShared = (column: ColumnCells): boolean =>
    isNumberColumn(column) && (namesMeasure(column.name) || !!given?.includes(column));
  const copied = columns.filter(
    (column) =>
      isNumberColumn(column) &&
      !isShared(column) &&
      !column.isAuxiliary &&
      !namesAnyId(column.name) &&
      column.values.some(Boolean) &&
      column.name !== options.oneway,
  );
  if (!given && copied.length > 0) {
    const list =
      copied
        .slice(0, MOST_LISTED)
        .map(({ name }) => name)
        .join(", ") + (copied.length > MOST_LISTED ? ", ..." : "");
    warnAt(
      options,
      { file },
      `each part of a line has the whole line's ${list}; name in --measures those that add up along a path`,
    );
  }
  return columns.map((column) => {
    const values = Float64Array.from(rows, (row) => column.values[row]);
    const filled = column.filled && Uint8Array.from(rows, (row) => column.filled![row]);
    const odd = column.firstNonNumber;
    const copy = { ...column, values, filled, firstNonNumber: odd && { ...odd, row: rows.indexOf(odd.row) } };
    if (!isShared(column)) return copy;
    share(values, parts);
    return { ...copy, type: values.every(Number.isSafeInteger) ? column.type : "real" };
  });
}

/** Rounds the running total rather than each share, so that the shares add up to the whole. */
function share(values: Float64Array, { rows, lengths }: Parts): void {
  const rounded = (value: number): number => Number(value.toFixed(6));
  for (let start = 0, end = 0; start < rows.length; start = end) {
    let total = 0;
    while (end < rows.length && rows[end] === rows[start]) total += lengths[end++];
    const whole = values[start];
    if (end - start === 1 || !Number.isFinite(whole)) continue;
    for (let edge = start, length = 0, given = 0; edge < end; edge++) {
      length += lengths[edge];
      const upTo = rounded(whole * (total > 0 ? length / total : (edge + 1 - start) / (end - start)));
      values[edge] = rounded(upTo - given);
      given = upTo;
    }
  }
}
