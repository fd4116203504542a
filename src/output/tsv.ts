import type { Graph } from "../graph/graph.js";
import type { Cell } from "../graph/lookup.js";
import { tsvCell, type Format, type Summary } from "./format.js";
import { stepsOf, type ShownColumn } from "./route.js";

const SUMMARY_COLUMNS = ["from", "to", "status", "cost", "query", "id", "rank", "message"] as const;

/** How a table writes a row, and what it puts in the cells that hold several values. */
interface TableStyle {
  row(cells: readonly unknown[]): string;
  list(items: readonly Cell[]): unknown;
  cost(cost: Summary["cost"]): unknown;
}

export function pathsAsTsv(graph: Graph, shown: readonly ShownColumn[]): Format {
  return pathsAsTable(graph, shown, { row: tsvRow, list: listCell, cost: (cost) => cost?.toString() });
}

export function pathsAsTable(graph: Graph, shown: readonly ShownColumn[], { row, list, cost }: TableStyle): Format {
  const names = shown.map(({ name }) => name);
  return {
    header: row([...SUMMARY_COLUMNS, "vertices", "edges", ...names]),
    entry(summary, walk) {
      const steps = walk && stepsOf(graph, walk, shown);
      const lists = [steps?.vertices, steps?.edges, ...names.map((name) => steps?.with?.[name])];
      // The header is out before any answer is seen, so the mark cannot have a column of its own.
      const message = [summary.approximate && "approximate", summary.message].filter(Boolean).join("; ");
      const cells = { ...summary, message, cost: cost(summary.cost) };
      return row([...SUMMARY_COLUMNS.map((name) => cells[name]), ...lists.map((items) => items && list(items))]);
    },
  };
}

function tsvRow(cells: readonly unknown[]): string {
  return `${cells.map(tsvCell).join("\t")}\n`;
}

/** Items between commas, or a JSON array where that could be misread. */
function listCell(items: readonly Cell[]): string {
  const isPlain = items.every((item) => typeof item !== "string" || /^[^\s,;"[]+$/.test(item));
  return isPlain ? items.join(",") : JSON.stringify(items);
}
