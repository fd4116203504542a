import type { Graph } from "../graph/graph.js";
import type { Cell } from "../graph/lookup.js";
import { tsvCell, type Format } from "./format.js";
import { stepsOf, type ShownColumn } from "./route.js";

const SUMMARY_COLUMNS = ["from", "to", "status", "cost", "query", "id", "rank", "message"] as const;

export function pathsAsTsv(graph: Graph, shown: readonly ShownColumn[]): Format {
  const names = shown.map(({ name }) => name);
  return {
    header: row([...SUMMARY_COLUMNS, "vertices", "edges", ...names]),
    entry(summary, walk) {
      const steps = walk && stepsOf(graph, walk, shown);
      const lists = [steps?.vertices, steps?.edges, ...names.map((name) => steps?.with?.[name])];
      // The header is out before any answer is seen, so the mark cannot have a column of its own.
      const message = [summary.approximate && "approximate", summary.message].filter(Boolean).join("; ");
      const cells = { ...summary, message, cost: summary.cost?.toString() };
      return row([...SUMMARY_COLUMNS.map((name) => cells[name]), ...lists.map((list) => list && listCell(list))]);
    },
  };
}

function row(cells: readonly unknown[]): string {
  return `${cells.map(tsvCell).join("\t")}\n`;
}

/** Items between commas, or a JSON array where that could be misread. */
function listCell(items: readonly Cell[]): string {
  const isPlain = items.every((item) => typeof item !== "string" || /^[^\s,;"[]+$/.test(item));
  return isPlain ? items.join(",") : JSON.stringify(items);
}
