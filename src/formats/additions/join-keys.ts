// Which edges a row of a joined table names.
import { cellAt, type ColumnCells } from "../../graph/column-builder.js";
import type { Column, Graph } from "../../graph/graph.js";
import { wholeValue } from "../../graph/numerals.js";
import { findEnds, findName } from "../core/header.js";

/** The name that stands for an edge's number, unless the graph has such a column. */
const EDGE_NUMBER = "edge";

export interface JoinKeys {
  /** The table's columns that name edges: one for `column` if that is set, and then the two ends if it has them. */
  readonly names: readonly string[];
  /** Those among them whose spelling counts. */
  readonly textNames: readonly string[];
  readonly column?: Pick<Column, "values" | "filled" | "dictionary">;
  readonly hasEnds: boolean;
  /** The column of a data frame's row labels, if there is one. */
  readonly labels?: string;
}

export interface Matches {
  /** -1 for an arc with no row. */
  readonly rowOfArc: Int32Array;
  /** For each row that names the same edges as an earlier one: that one. */
  readonly repeats: ReadonlyMap<number, number>;
  readonly unmatched: readonly number[];
}

/** Undefined if the header has no keys. */
export function findJoinKeys(graph: Graph, header: readonly string[]): JoinKeys | undefined {
  const labels = header[0] === "" ? "column1" : undefined;
  const first = header[labels ? 1 : 0] ?? "";
  const ends = findEnds(header)?.map((position) => header[position]) ?? [];
  const named =
    graph.edgeColumns[
      findName(
        graph.schema.edgeColumns.map(({ name }) => name),
        first,
      )
    ];
  const numbers = first.toLowerCase() === EDGE_NUMBER ? { values: graph.edgeNumber } : undefined;
  const column: JoinKeys["column"] = ends.includes(first) ? undefined : (named ?? numbers);
  if (!column && ends.length === 0) return undefined;
  const textNames = [...(column?.dictionary ? [first] : []), ...(graph.schema.ids.type === "text" ? ends : [])];
  return { names: column ? [first, ...ends] : ends, textNames, column, hasEnds: ends.length > 0, labels };
}

export function matchRows(graph: Graph, keys: JoinKeys, cells: readonly ColumnCells[], rowCount: number): Matches {
  const rowOfArc = new Int32Array(graph.head.length).fill(-1);
  const repeats = new Map<number, number>();
  const { column } = keys;
  const valueOfRow = (row: number): number => {
    const cell = cellAt(cells[0], row);
    const value = column?.dictionary ? column.dictionary.find(String(cell)) : Number(cell);
    return cell === undefined ? NaN : value;
  };
  const valueOfArc = (arc: number): number => (column!.filled?.[arc] === 0 ? NaN : column!.values[arc]);
  if (keys.hasEnds) {
    const { firstOut, head, edgeNumber } = graph;
    const backward: [arc: number, row: number][] = [];
    for (let row = 0; row < rowCount; row++) {
      const [from, to] = cells.slice(-2).map((end) => vertexOf(graph, cellAt(end, row)));
      if (from < 0 || to < 0) continue;
      for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) {
        if (head[arc] !== to || (column && valueOfArc(arc) !== valueOfRow(row))) continue;
        if (rowOfArc[arc] >= 0) repeats.set(row, rowOfArc[arc]);
        else rowOfArc[arc] = row;
        for (let back = firstOut[to]; back < firstOut[to + 1]; back++) {
          if (edgeNumber[back] === edgeNumber[arc]) backward.push([back, row]);
        }
      }
    }
    // A row serves both ways of an undirected edge, unless the other way has its own.
    for (const [arc, row] of backward) if (rowOfArc[arc] < 0) rowOfArc[arc] = row;
  } else {
    const rowOfValue = new Map<number, number>();
    for (let row = 0; row < rowCount; row++) {
      const value = valueOfRow(row);
      if (rowOfValue.has(value)) repeats.set(row, rowOfValue.get(value)!);
      else if (!Number.isNaN(value)) rowOfValue.set(value, row);
    }
    for (let arc = 0; arc < rowOfArc.length; arc++) rowOfArc[arc] = rowOfValue.get(valueOfArc(arc)) ?? -1;
  }
  const isUsed = new Uint8Array(rowCount);
  for (const row of rowOfArc) if (row >= 0) isUsed[row] = 1;
  for (const [row, earlier] of repeats) if (!isUsed[earlier]) repeats.delete(row);
  return { rowOfArc, repeats, unmatched: [...isUsed.keys()].filter((row) => !isUsed[row] && !repeats.has(row)) };
}

function vertexOf({ ids }: Graph, id: string | number | boolean | undefined): number {
  const vertex = id === undefined ? -1 : ids.find(String(id));
  const value = vertex < 0 && typeof id === "string" ? wholeValue(id) : NaN;
  return Number.isNaN(value) ? vertex : ids.find(String(value));
}
