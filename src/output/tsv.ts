import type { Graph } from "../graph/graph.js";
import type { Cell } from "../graph/lookup.js";
import {
  endIdColumns,
  type Format,
  type Summary,
  type TableColumns,
  totalCells,
  totalHeadings,
  tsvCell,
} from "./core/format.js";
import { CUT_FIELDS, cutsOf } from "./core/parts.js";
import { type ShownColumn, stepsOf } from "./core/route.js";

const SUMMARY_COLUMNS = ["from", "to", "status", "cost", "query", "id", "rank", "message"] as const;
const POSITION_COLUMNS = ["fromPoint", "toPoint", "fromDistance", "toDistance", ...CUT_FIELDS] as const;

/** How a table writes a row, and what it puts in the cells that hold several values. */
interface TableStyle {
  row(cells: readonly unknown[]): string;
  list(items: readonly Cell[]): unknown;
  cost(cost: Summary["cost"]): unknown;
}

export function pathsAsTsv(graph: Graph, shown: readonly ShownColumn[], columns: TableColumns): Format {
  return pathsAsTable(graph, shown, columns, { row: tsvRow, list: listCell, cost: (cost) => cost?.toString() });
}

export function pathsAsTable(
  graph: Graph,
  shown: readonly ShownColumn[],
  columns: TableColumns,
  { row, list, cost }: TableStyle,
): Format {
  const names = shown.map(({ name }) => name);
  const later = [...endIdColumns(columns), ...(columns.cutsEdges ? POSITION_COLUMNS : [])];
  const headings = [...SUMMARY_COLUMNS, "vertices", "edges", ...names, ...later];
  return {
    header: row([...headings, ...totalHeadings(columns, headings)]),
    entry(summary, walk) {
      const steps = walk && stepsOf(graph, walk, shown);
      const lists = [steps?.vertices, steps?.edges, ...names.map((name) => steps?.with?.[name])];
      // The header is out before any answer is seen, so what it has no column for goes in the message.
      const cuts = walk && !columns.cutsEdges ? Object.entries(cutsOf(walk)) : [];
      const marks = cuts.map(([name, value]) => `${name}=${JSON.stringify(value)}`);
      if (summary.bound !== undefined) marks.push(`bound=${summary.bound}`);
      if (steps?.reversed) marks.push(`reversed=${JSON.stringify(steps.reversed)}`);
      const message = [summary.approximate && "approximate", ...marks, summary.message].filter(Boolean).join("; ");
      const cells = { ...summary, ...(walk && cutsOf(walk)), message, cost: cost(summary.cost) };
      return row([
        ...SUMMARY_COLUMNS.map((name) => cells[name]),
        ...lists.map((items) => items && list(items)),
        ...later.map((name) => cells[name]),
        ...totalCells(columns, summary),
      ]);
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
