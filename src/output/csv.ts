// CSV for spreadsheets, which would run a cell such as =A1 as a formula.
import type { Graph } from "../graph/graph.js";
import { optionalColumns } from "./answers.js";
import { jsonNumber, type Format, type TableColumns } from "./core/format.js";
import type { ShownColumn } from "./core/route.js";
import { pathsAsTable } from "./tsv.js";

/** Lists are JSON arrays, since a spreadsheet reads 1,234 as one number. */
export function pathsAsCsv(graph: Graph, shown: readonly ShownColumn[], columns: TableColumns): Format {
  return pathsAsTable(graph, shown, columns, { row: csvRow, list: (items) => items, cost: (cost) => cost });
}

export function answersAsCsv(columns: TableColumns): Format {
  const { names, cellsOf } = optionalColumns(columns);
  return {
    header: csvRow(["from", "to", "status", "cost", ...names]),
    entry: (summary) => csvRow([summary.from, summary.to, summary.status, summary.cost, ...cellsOf(summary)]),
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
