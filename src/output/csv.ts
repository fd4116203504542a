// CSV for spreadsheets, which would run a cell such as =A1 as a formula.
import type { Graph } from "../graph/graph.js";
import { jsonNumber, type Format } from "./format.js";
import type { ShownColumn } from "./route.js";
import { pathsAsTable } from "./tsv.js";

/** Lists are JSON arrays, since a spreadsheet reads 1,234 as one number. */
export function pathsAsCsv(graph: Graph, shown: readonly ShownColumn[]): Format {
  return pathsAsTable(graph, shown, { row: csvRow, list: (items) => items, cost: (cost) => cost });
}

export function answersAsCsv(withIds: boolean, withEpsilon: boolean): Format {
  const row = (always: unknown[], id: unknown, approximate: unknown): string =>
    csvRow([...always, ...(withIds ? [id] : []), ...(withEpsilon ? [approximate] : [])]);
  return {
    header: row(["from", "to", "status", "cost"], "id", "approximate"),
    entry: ({ from, to, status, cost, id, approximate = false }) => row([from, to, status, cost], id, approximate),
  };
}

function csvRow(cells: readonly unknown[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

function csvCell(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Number.isFinite(value)) return String(value);
  const text =
    typeof value === "object"
      ? JSON.stringify(value, (_, item: unknown) => (typeof item === "number" ? jsonNumber(item) : item))
      : String(value);
  const guarded = text.replace(/^(?=[\t\r]|\s*[-=+@])/, "'");
  return /[",;\t\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
