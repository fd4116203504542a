// Edge columns from a table; see Joined tables in opq-formats(5).
import { OpqError, type Place } from "../../errors.js";
import { withColumns } from "../../graph/added-columns.js";
import { Rows } from "../../graph/builder.js";
import { cellAt, type ColumnCells } from "../../graph/column-builder.js";
import type { Graph } from "../../graph/graph.js";
import { cellOf } from "../../graph/lookup.js";
import type { Input } from "../../io/input.js";
import { counted, excerpt, warnAt, type LoadOptions } from "../core/options.js";
import { findName } from "../core/header.js";
import type { Row } from "../tables/read.js";
import { columnNames, forEachRow, RowReader } from "../tables/rows.js";
import { findJoinKeys, matchRows, type JoinKeys } from "./join-keys.js";

/** The graph with the table's columns on the edges that its rows name. */
export async function joinTable(input: Input, graph: Graph, options: LoadOptions): Promise<Graph> {
  const rows = new Rows();
  rows.file = input.name;
  const keys = await readRows(input, rows, graph, options);
  const all = rows.finish();
  const keyColumns = keys.names.map((name) => all.find((column) => column.name === name)!);
  const columns = all.filter((column) => !keyColumns.includes(column) && column.name !== keys.labels);
  const nameOf = (row: number): string => keyColumns.map((key) => `${key.name} ${cellAt(key, row) ?? '""'}`).join(", ");
  const tell = (found: readonly number[], what: string): void => {
    if (found.length > 0)
      warnAt(
        options,
        rows.place(found[0]),
        `${what}: ${counted(found.length, "row")} of ${rows.count}, the first for ${nameOf(found[0])}`,
      );
  };
  const { rowOfArc, repeats, unmatched } = matchRows(graph, keys, keyColumns, rows.count);
  for (const [row, earlier] of repeats) {
    const odd = columns.find((column) => cellAt(column, row) !== cellAt(column, earlier));
    if (!odd) continue;
    const again = `found ${nameOf(row)} again (first at ${rows.shortPlace(earlier)})`;
    throw new OpqError(
      `${again}, with another value in the column ${excerpt(odd.name)}; keep one row`,
      rows.place(row),
    );
  }
  tell(
    [...repeats.keys()].sort((a, b) => a - b),
    "repeated",
  );
  tell(unmatched, "matched to no edge");
  const added = columns.flatMap((column) => asNewColumn(graph, byArc(column, rowOfArc), options, { file: input.name }));
  return withColumns(graph, "edge", added, (arc) => rows.shortPlace(rowOfArc[arc]));
}

async function readRows(input: Input, rows: Rows, graph: Graph, options: LoadOptions): Promise<JoinKeys> {
  let keys!: JoinKeys;
  const isHeader = (cells: readonly string[]): boolean => findJoinKeys(graph, cells) !== undefined;
  await forEachRow(input, { isHeader }, ([header]) => {
    const place = { file: input.name, line: header.line };
    const fail = (expected: string): never => {
      throw new OpqError(`found the columns ${excerpt(header.cells.join(", "))}, expected ${expected}`, place);
    };
    const known = graph.schema.edgeColumns.slice(0, 20).map(({ name }) => name);
    keys =
      findJoinKeys(graph, header.cells) ??
      fail(`a header with from and to, or one that starts with an edge column: ${[...known, "edge"].join(", ")}`);
    if (header.cells.filter(Boolean).length === keys.names.length) fail("one more, with the values to join");
    const textColumns = [...(options.textColumns ?? []), ...keys.textNames];
    const reader = new RowReader(rows, columnNames(header.cells, place), { ...options, textColumns }, []);
    const take = (row: Row): void => {
      if (row === header) return;
      reader.check(row);
      reader.addCells(rows.add(row.line), row);
    };
    return { reader, take };
  });
  return keys;
}

function byArc(column: ColumnCells, rowOfArc: Int32Array): ColumnCells {
  const [values, filled] = [new Float64Array(rowOfArc.length), new Uint8Array(rowOfArc.length)];
  rowOfArc.forEach((row, arc) => {
    if (row < 0) return;
    values[arc] = column.values[row];
    filled[arc] = column.filled?.[row] ?? 1;
  });
  const odd = column.firstNonNumber;
  const row = odd ? rowOfArc.indexOf(odd.row) : -1;
  return { ...column, values, filled, firstNonNumber: odd && row >= 0 ? { ...odd, row } : undefined };
}

/** Nothing for text that only repeats the graph's, as the names of streets beside their speeds do. */
function asNewColumn(graph: Graph, column: ColumnCells, options: LoadOptions, place: Place): ColumnCells[] {
  const { edgeColumns, accessColumn, origin } = graph.schema;
  const position = findName(
    edgeColumns.map(({ name }) => name),
    column.name,
  );
  if (position < 0) return [column];
  const old = graph.edgeColumns[position];
  const { name } = old.schema;
  const agrees = (isFilled: number, arc: number): boolean => !isFilled || cellAt(column, arc) === cellOf(old, arc);
  if (old.dictionary && column.filled!.every(agrees)) return [];
  if (position === accessColumn || (origin && name === "way")) {
    throw new OpqError(`found the column ${excerpt(name)}, which the rules of the road rest on; rename it`, place);
  }
  warnAt(options, place, `the column ${excerpt(name)} replaces the graph's, on every edge; to keep both, rename it`);
  return [{ ...column, name }];
}
