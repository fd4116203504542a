import { OpqError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import { hasOnlyMapBans } from "../../graph/inherited-bans.js";
import { arcFinder, findTurnKeys, type TurnName } from "../../graph/turn-finder.js";
import { isBanColumn, TurnTableBuilder } from "../../graph/turn-table.js";
import type { Input } from "../../io/input.js";
import { namesAnyId } from "../core/column-names.js";
import { flaggedColumn } from "../core/finish.js";
import { excerpt, warnAt, type LoadOptions } from "../core/options.js";
import { meansNoValue } from "../core/numbers.js";
import { columnNames, forEachRow, RowReader } from "./rows.js";
import type { Row } from "./read.js";

/** The graph with the turn table that the input holds. */
export async function readTurnTable(input: Input, graph: Graph, options: LoadOptions): Promise<Graph> {
  if (graph.turns && !hasOnlyMapBans(graph)) {
    throw new OpqError("the graph has a turn table already; load it again from its source", { file: input.name });
  }
  const edgeNames = graph.schema.edgeColumns.map(({ name }) => name);
  const edgeIds =
    options.edgeId === undefined
      ? undefined
      : graph.edgeColumns[flaggedColumn(edgeNames, options.edgeId, "--edge-id", input.name)];
  const builder = new TurnTableBuilder(graph, edgeIds);
  builder.rows.file = input.name;
  await forEachRow(input, { isHeader: (cells) => findTurnKeys(cells) !== undefined }, ([header, ...rest]) => {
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
    const edgeKeys = edgeIds ? [] : keys.filter(([field]) => field.endsWith("Edge"));
    const rival = rivalIds(
      graph,
      rest.flatMap(({ cells }) => edgeKeys.map(([, position]) => cells[position] ?? "")),
    );
    if (rival) {
      const taken = "from_edge and to_edge are taken as the edges' positions in their file";
      warnAt(
        options,
        { file: input.name },
        `${taken}; if they are values of the column ${excerpt(rival)}, give --edge-id ${rival}`,
      );
    }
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

/** The name of a column of ids in which some of these texts mean other edges than they do as numbers. */
function rivalIds({ edgeColumns, edgeNumber }: Graph, texts: readonly string[]): string | undefined {
  if (texts.length === 0) return undefined;
  return edgeColumns.find((column) => {
    if (!namesAnyId(column.schema.name)) return false;
    const arcsOf = arcFinder(column);
    return texts.some((text) => arcsOf(text).some((arc) => edgeNumber[arc] !== Number(text)));
  })?.schema.name;
}
