// The columns that come of geometry: the lines' lengths, and the vertices' coordinates.
import { basename } from "node:path";
import type { VertexTable } from "../../graph/assemble.js";
import { ColumnBuilder, type ColumnCells } from "../../graph/column-builder.js";
import type { Point } from "../../graph/graph.js";
import { isNumberColumn, weightColumns } from "../../graph/weight-columns.js";
import { excerpt, warnAt, type LoadOptions } from "../core/options.js";
import type { Plane } from "./geometry.js";

const [LENGTH, COMPUTED_LENGTH, OWN_LENGTH] = ["length", "geometry_length", "own_length"];

interface Measured {
  /** By edge; NaN where it has no line. */
  readonly lengths: Float64Array;
  readonly plane: Plane;
  /** Set where the lines only draw a table's edges, whose own columns then keep their names and their rank. */
  readonly isDrawing?: boolean;
}

/** Adds the computed length: as `length`, unless that is a number of the features' own on every edge. */
export function withLength(
  columns: readonly ColumnCells[],
  { lengths, plane, isDrawing }: Measured,
  options: LoadOptions,
  file: string,
): ColumnCells[] {
  if (lengths.every(Number.isNaN)) return [...columns];
  const computed = (name: string): ColumnCells => {
    const column = new ColumnBuilder(name);
    // Millimetres are finer than any survey, and hide how machines differ in their sines.
    lengths.forEach((length, row) => column.set(row, Math.round(length * 1000) / 1000));
    return column.finish(lengths.length);
  };
  const without = (name: string): ColumnCells[] => columns.filter((column) => column.name.toLowerCase() !== name);
  const own = columns.find(({ name, filled }) => name.toLowerCase() === LENGTH && filled?.some(Boolean) !== false);
  if (plane.isProjected && !isDrawing) {
    warnAt(
      options,
      { file },
      "the coordinates are not degrees, so they are v.x and v.y, and lengths are in their unit",
    );
  }
  if (!own) {
    const yields = isDrawing && weightColumns(without(LENGTH)).length > 0;
    return [...without(LENGTH), { ...computed(LENGTH), ...(yields && { isAuxiliary: true }) }];
  }
  if (isDrawing || lengths.some(Number.isNaN) || (isNumberColumn(own) && !own.filled?.includes(0))) {
    return columns.some(({ name }) => name === COMPUTED_LENGTH)
      ? [...columns]
      : [...columns, computed(COMPUTED_LENGTH)];
  }
  const outcome = `so it is e.${OWN_LENGTH}, and e.${LENGTH} is computed from the geometry`;
  warnAt(options, { file }, `${excerpt(own.name)} is not a number on every line, ${outcome}`);
  return [
    ...without(OWN_LENGTH).map((column) => (column === own ? { ...own, name: OWN_LENGTH } : column)),
    computed(LENGTH),
  ];
}

export function coordinateTable(
  count: number,
  pointOf: (vertex: number) => Point | undefined,
  plane: Plane,
  file: string,
): VertexTable {
  const axes = plane.axes.map((name) => new ColumnBuilder(name));
  for (let vertex = 0; vertex < count; vertex++) pointOf(vertex)?.forEach((value, i) => axes[i].set(vertex, value));
  return {
    columns: axes.map((axis) => axis.finish(count)),
    rowNumbers: new Int32Array(count).map((_, vertex) => vertex + 1),
    rowless: 0,
    place: () => basename(file),
    describe: () => `a vertex on no line of ${basename(file)}`,
  };
}

/** A Point's own position stands in for its properties of the same names. */
export function withoutAxes(table: VertexTable, plane: Plane): VertexTable {
  return { ...table, columns: table.columns.filter(({ name }) => !plane.axes.includes(name)) };
}
