import { OpqError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import { findTurnKeys, type TurnName } from "../../graph/turn-finder.js";
import { isBanColumn, TurnTableBuilder } from "../../graph/turn-table.js";
import type { Input } from "../../io/input.js";
import { excerpt, type LoadOptions } from "../options.js";
import { meansNoValue } from "./numbers.js";
import { columnNames, forEachRow, RowReader } from "./rows.js";
import type { Row } from "./read.js";

/** The graph with the turn table that the input holds. */
export async function readTurnTable(input: Input, graph: Graph, options: LoadOptions): Promise<Graph> {
  if (graph.turns) {
    throw new OpqError("the graph has a turn table already; load it again from its source", { file: input.name });
  }
  const builder = new TurnTableBuilder(graph);
  builder.rows.file = input.name;
  await forEachRow(input, { isHeader: (cells) => findTurnKeys(cells) !== undefined }, ([header]) => {
    const fail = (cause: string): never => {
      const found = `found the columns ${excerpt(header.cells.join(", "))}`;
      throw new OpqError(`${found}, expected ${cause}`, { file: input.name, line: header.line });
    };
    const keys = findTurnKeys(header.cells) ?? fail('a header with "from,via,to" or "from_edge,to_edge"');
    const names = columnNames(header.cells, { file: input.name, line: header.line });
    const bans = [...names.keys()].filter((i) => isBanColumn(names[i]));
    if (bans.length > 1) fail('only one named "banned"');
    if (header.cells.filter(Boolean).length === keys.length) fail('one more, such as "banned" or "penalty"');
    const reader = new RowReader(builder.rows, names, options, [], [...keys.map(([, position]) => position), ...bans]);
    if (bans.length > 0) builder.setBanned(0, false);
    const take = (row: Row): void => {
      if (row === header) return;
      reader.check(row);
      const name = Object.fromEntries(keys.map(([field, position]) => [field, row.cells[position]]));
      const index = builder.add(name as TurnName, row.line);
      reader.addCells(index, row);
      if (bans.length > 0) builder.setBanned(index, meansNoValue(row.cells[bans[0]]) ? "" : row.cells[bans[0]]);
    };
    return { reader, take };
  });
  return builder.build();
}
