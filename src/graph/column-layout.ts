import { sharedArray } from "./arrays.js";
import type { ColumnCells } from "./column-builder.js";
import type { DictionaryArrays } from "./dictionary.js";
import type { Column } from "./graph.js";
import type { ColumnSchema } from "./schema.js";

/** How the arcs, or the vertices, of a graph relate to the rows of its input. */
export interface RowMap {
  /** The 1-based row of each arc or vertex; 0 if it has none. */
  readonly rowNumbers: Int32Array;
  /** The count of edges or vertices that have no row. */
  readonly rowless: number;
  /** 0 at the rows that give no arc, whose cells do not count. */
  readonly isUsed?: Uint8Array;
  /** Where a 0-based row is: `gap.csv:3`. */
  place(row: number): string;
  /** Names the edge or vertex of a 0-based row, or one that has no row if that is -1. */
  describe(row: number): string;
}

export interface LaidOutColumn {
  readonly schema: ColumnSchema;
  readonly arrays: Pick<Column, "values" | "filled"> & Partial<DictionaryArrays>;
}

/** Puts a column in the order of the arcs or vertices, in the smallest array that holds it. */
export function layOutColumn(cells: ColumnCells, rows: RowMap): LaidOutColumn {
  const { name, type, dictionary, isAuxiliary, firstNonNumber: odd } = cells;
  const { min, max, emptyRows, firstEmpty } = survey(cells, rows.isUsed);
  const count = emptyRows + rows.rowless;
  const schema: ColumnSchema = {
    ...{ name, type, min, max },
    ...(count > 0 && { empty: { count, example: rows.describe(firstEmpty) } }),
    ...(isAuxiliary && { isAuxiliary }),
    ...(odd && { firstNonNumber: `${odd.description} at ${rows.place(odd.row)}` }),
  };
  const values = arrayFor(schema, rows.rowNumbers.length);
  if (count === 0) {
    gather(cells.values, rows.rowNumbers, values);
    return { schema, arrays: { values, ...dictionary?.toArrays() } };
  }
  const filled = gatherFilled(cells, rows.rowNumbers, values.fill(dictionary?.intern("") ?? 0));
  return { schema, arrays: { values, filled, ...dictionary?.toArrays() } };
}

function arrayFor({ type, min, max }: ColumnSchema, length: number): Column["values"] {
  if (type === "bool") return sharedArray(Uint8Array, length);
  const fitsInt32 = type !== "real" && (min | 0) === min && (max | 0) === max;
  return fitsInt32 ? sharedArray(Int32Array, length) : sharedArray(Float64Array, length);
}

export function survey(
  { values, filled }: Pick<ColumnCells, "values" | "filled">,
  isUsed?: Uint8Array,
): { min: number; max: number; emptyRows: number; firstEmpty: number } {
  let min = Infinity;
  let max = -Infinity;
  let emptyRows = 0;
  let firstEmpty = -1;
  for (let row = 0; row < values.length; row++) {
    if (isUsed !== undefined && isUsed[row] === 0) continue;
    if (filled !== undefined && filled[row] === 0) {
      if (emptyRows++ === 0) firstEmpty = row;
      continue;
    }
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  return min > max ? { min: 0, max: 0, emptyRows, firstEmpty } : { min, max, emptyRows, firstEmpty };
}

function gather(source: ColumnCells["values"], rowNumbers: Int32Array, target: Column["values"]): void {
  for (let i = 0; i < rowNumbers.length; i++) target[i] = source[rowNumbers[i] - 1];
}

function gatherFilled(cells: ColumnCells, rowNumbers: Int32Array, target: Column["values"]): Uint8Array {
  const filled = sharedArray(Uint8Array, rowNumbers.length);
  for (let i = 0; i < rowNumbers.length; i++) {
    const row = rowNumbers[i] - 1;
    if (row < 0 || cells.filled?.[row] === 0) continue;
    target[i] = cells.values[row];
    filled[i] = 1;
  }
  return filled;
}
