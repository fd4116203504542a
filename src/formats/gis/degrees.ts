import type { ColumnCells } from "../../graph/column-builder.js";

export function isLonLat(x: number, y: number): boolean {
  return Math.abs(x) <= 180 && Math.abs(y) <= 90;
}

/** The columns `x` and `y` as `lon` and `lat`, if all their values could be degrees and those names are free. */
export function lonLatColumns(columns: readonly ColumnCells[]): ColumnCells[] {
  const find = (wanted: string): ColumnCells | undefined => columns.find(({ name }) => name.toLowerCase() === wanted);
  const [x, y] = [find("x"), find("y")];
  if (!x || !y || find("lon") || find("lat")) return [];
  if (![x, y].every(({ type }) => type === "int" || type === "real")) return [];
  if (!x.values.every((value, row) => isLonLat(value, y.values[row]))) return [];
  return [
    { ...x, name: "lon", type: "real" },
    { ...y, name: "lat", type: "real" },
  ];
}
