// Lays a user's turn table over the bans that a graph has from its map.
import type { ColumnCells } from "./column-builder.js";
import type { Graph } from "./graph.js";
import { turnsBackMidStreet } from "./streets.js";
import { turnRows } from "./turns.js";

export const BANNED = "banned";

export interface TurnRows {
  readonly columns: readonly ColumnCells[];
  /** The arc before, the arc after and the row of each turn. No turn comes twice. */
  readonly triples: Int32Array;
  readonly uTurnRow?: number;
}

/** Whether the graph's turn table holds nothing but a map's rules, so that another can be added to it. */
export function hasOnlyMapBans({ schema: { origin, turnColumns = [] } }: Graph): boolean {
  return origin !== undefined && turnColumns.length === 1 && turnColumns[0].name === BANNED;
}

/** The table with the graph's bans in it. Only the rows in `ruled`, which say true or false, overrule them. */
export function withInheritedBans(
  graph: Graph,
  table: TurnRows,
  rowCount: number,
  ruled: ReadonlySet<number>,
): TurnRows {
  const { first, next, row: oldRow } = graph.turns!;
  const [{ values: oldBans }] = graph.turnColumns!;
  const ownBans = table.columns.find(({ name }) => name === BANNED)?.values;
  const sources = Array.from({ length: rowCount }, (_, row) => row);
  const bans = sources.map((row) => ownBans?.[row] ?? 0);
  // One row may serve parallel edges of which only some are banned, so a ban goes into a copy.
  const copyOf = (row: number, ban: number): number => bans.push(ban) && sources.push(row) - 1;
  const listedRow = turnRows(graph);
  const bansUTurns = graph.schema.uTurnRow !== undefined;
  const wasBanned = (before: number, after: number): boolean => {
    const row = listedRow(before, after);
    return row === 0 ? bansUTurns && turnsBackMidStreet(graph, before, after) : oldBans[row] === 1;
  };
  const triples = [...table.triples];
  const isGiven = new Uint8Array(next.length);
  for (let at = 0; at < triples.length; at += 3) {
    const [before, after, row] = triples.slice(at, at + 3);
    if (!ruled.has(row) && wasBanned(before, after)) triples[at + 2] = copyOf(row, 1);
    for (let i = first[before]; i < first[before + 1]; i++) if (next[i] === after) isGiven[i] = 1;
  }
  // For the turns that the map allows, for those that it bans, and for U-turns.
  const blankRows = [0, 1, 1].map((ban) => copyOf(0, ban));
  for (let arc = 0; arc < graph.head.length; arc++) {
    for (let i = first[arc]; i < first[arc + 1]; i++) {
      if (!isGiven[i]) triples.push(arc, next[i], blankRows[oldBans[oldRow[i]]]);
    }
  }
  const others = table.columns
    .filter(({ name }) => name !== BANNED)
    .map((column) => ({ ...column, values: Float64Array.from(sources, (row) => column.values[row]) }));
  return {
    columns: [{ name: BANNED, type: "bool", values: Int32Array.from(bans) }, ...others],
    triples: Int32Array.from(triples),
    uTurnRow: bansUTurns ? blankRows[2] : undefined,
  };
}
