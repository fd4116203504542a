import type { ColumnSchema } from "./schema.js";

const WEIGHT_NAMES = ["weight", "cost", "time", "length", "distance", "dist"];

type Heading = Pick<ColumnSchema, "name" | "type" | "isAuxiliary">;

export function isNumberColumn({ type }: Heading): boolean {
  return type === "int" || type === "real";
}

/** The column with a usual name for a weight, or else all those that hold numbers. */
export function weightColumns<T extends Heading>(edgeColumns: readonly T[]): T[] {
  const columns = edgeColumns.filter(({ isAuxiliary }) => !isAuxiliary);
  const named = WEIGHT_NAMES.flatMap((usual) => columns.filter(({ name }) => name.toLowerCase() === usual));
  return named.length > 0 ? [named[0]] : columns.filter(isNumberColumn);
}
