// The last steps that the readers share: which ways each edge goes, and what its cost means.
import { didYouMean, OpqError, UsageError } from "../../errors.js";
import { BACKWARD, BOTH_WAYS, CLOSED, FORWARD } from "../../graph/adjacency.js";
import { assembleGraph, type GraphParts } from "../../graph/assemble.js";
import { cellAt, type ColumnCells } from "../../graph/column-builder.js";
import type { Graph } from "../../graph/graph.js";
import { isNumberColumn, weightColumns } from "../../graph/weight-columns.js";
import { namesAnyId, namesMeasure } from "./column-names.js";
import { counted, excerpt, warnAt, type LoadOptions } from "./options.js";
import { findName } from "./header.js";
import { meansNoValue } from "./numbers.js";

/** The last two are OpenStreetMap's, and mean what they do in opq-osm(7). */
const DIRECTIONS: readonly (readonly [RegExp, number])[] = [
  [/^(?:yes|y|true|t|1|1\.0+)$/i, FORWARD],
  [/^(?:-1|-1\.0+|reverse)$/i, BACKWARD],
  [/^(?:no|n|false|f|0|0\.0+|alternating|)$/i, BOTH_WAYS],
  [/^reversible$/i, CLOSED],
];

/** `endNames` are those of the columns that held the ends, if any did. */
export function finishGraph(
  read: GraphParts,
  options: LoadOptions,
  file: string,
  endNames: readonly string[] = [],
): Graph {
  const edgeColumns = read.edgeColumns.map((column): ColumnCells =>
    namesAnyId(column.name) ? { ...column, isAuxiliary: true } : column,
  );
  const directions = options.oneway === undefined ? read.directions : onewayDirections(read, options.oneway, file);
  const parts = withClosedEdges({ ...read, edgeColumns, directions }, options, file);
  if (!parts.ways) checkPgRoutingCosts(parts, endNames, options, file);
  return assembleGraph(parts);
}

/** The position of the edge column that a flag names. */
export function flaggedColumn(names: readonly string[], name: string, flag: string, file: string): number {
  const position = findName(names, name);
  if (position >= 0) return position;
  const advice = didYouMean(name, names) || `; they have ${names.slice(0, 20).join(", ") || "none"}`;
  throw new UsageError(`${flag}: the edges have no column ${excerpt(name)}${advice}`, { file });
}

function onewayDirections({ edgeColumns, from, edgePlace }: GraphParts, name: string, file: string): Uint8Array {
  const names = edgeColumns.map((column) => column.name);
  const column = edgeColumns[flaggedColumn(names, name, "--oneway", file)];
  return Uint8Array.from(from, (_, row) => {
    const text = String(cellAt(column, row) ?? "").trim();
    const direction = meansNoValue(text) ? BOTH_WAYS : DIRECTIONS.find(([pattern]) => pattern.test(text))?.[1];
    if (direction !== undefined) return direction;
    const expected = "yes, true, t or 1 (forward); -1 or reverse (backward); or no, false, f, 0 or nothing (both ways)";
    throw new OpqError(`found ${excerpt(text)} in column ${excerpt(column.name)}, expected ${expected}`, {
      file: edgePlace(row),
    });
  });
}

/** An edge of infinite weight goes neither way. A lone column such as `capacity` is no cost, and keeps its infinity. */
function withClosedEdges(parts: GraphParts, options: LoadOptions, file: string): GraphParts {
  const [weight, rival] = weightColumns(parts.edgeColumns);
  if (weight?.type !== "real" || rival || !namesMeasure(weight.name) || !weight.values.includes(Infinity)) return parts;
  const directions = parts.directions ?? new Uint8Array(parts.from.length).fill(parts.undirected ? BOTH_WAYS : FORWARD);
  let count = 0;
  weight.values.forEach((value, row) => {
    if (value !== Infinity) return;
    directions[row] = CLOSED;
    count++;
  });
  const first = parts.edgePlace(weight.values.indexOf(Infinity));
  warnAt(
    options,
    { file },
    `closed ${counted(count, "edge")} whose ${excerpt(weight.name)} is infinite, first at ${first}`,
  );
  const isWhole = weight.values.every((value) => value === Infinity || Number.isSafeInteger(value));
  const narrowed: ColumnCells = { ...weight, type: isWhole ? "int" : "real" };
  return { ...parts, directions, edgeColumns: parts.edgeColumns.map((each) => (each === weight ? narrowed : each)) };
}

/** To pgRouting a negative cost means no edge, but only a table with `reverse_cost` is surely meant for it. */
function checkPgRoutingCosts(parts: GraphParts, endNames: readonly string[], options: LoadOptions, file: string): void {
  const names = parts.edgeColumns.map(({ name }) => name);
  const cost = parts.edgeColumns[findName(names, "cost")];
  if (!cost || !isNumberColumn(cost)) return;
  if (findName(names, "reverse_cost") >= 0) {
    const mend = "for pgRouting's rules, give a table with source, target, cost and reverse_cost";
    return warnAt(options, { file }, `reverse_cost is an ordinary column here, and a negative cost counts; ${mend}`);
  }
  if (findName(endNames, "source") < 0 && !names.some(namesAnyId)) return;
  const row = cost.values.findIndex((value) => value < 0);
  if (row < 0) return;
  const mend = "if it means no edge, as in pgRouting, add a column reverse_cost, which may be empty";
  warnAt(options, { file: parts.edgePlace(row) }, `the negative cost ${cost.values[row]} is taken as a cost; ${mend}`);
}
