import { OpqError, type Place } from "../errors.js";
import type { GraphBuilder, Rows } from "../graph/builder.js";
import { isWholeNumeral } from "../graph/numerals.js";
import type { Input } from "../io/input.js";
import { excerpt, type ReadOptions } from "./options.js";
import { columnNames, forEachRow, RowReader } from "./table-rows.js";
import type { Row } from "./table.js";

/** Reads a table whose header names its columns and whose first column is the id. Returns the header. */
export async function readVertexTable(
  input: Input,
  rows: Rows,
  addVertex: (id: string, line: number) => number,
): Promise<Row> {
  let header!: Row;
  rows.file = input.name;
  await forEachRow(input, {}, (sample) => {
    header = sample[0];
    const place = { file: input.name, line: header.line };
    if (isWholeNumeral(header.cells[0])) throw noHeader(header, place);
    const reader = new RowReader(rows, columnNames(header.cells, place), [0]);
    return (row) => {
      if (row === header) return;
      reader.check(row);
      reader.addCells(addVertex(row.cells[0], row.line), row);
    };
  });
  return header;
}

/** Reads `--vertices`, if given, and then the edges. */
export async function readWithVertices(
  builder: GraphBuilder,
  options: ReadOptions,
  readEdges: () => Promise<void>,
): Promise<void> {
  if (!options.vertices) return readEdges();
  const input = await options.open(options.vertices);
  const header = await readVertexTable(input, builder.vertices, (id, line) => builder.addVertex(id, line));
  await readEdges();
  const [name] = header.cells;
  if (builder.unlistedVertex() !== undefined && builder.degreeOf(name) > 0 && name.toLowerCase() !== "id") {
    throw noHeader(header, { file: input.name, line: header.line });
  }
}

function noHeader({ cells }: Row, place: Place): OpqError {
  return new OpqError(`found vertex ${excerpt(cells[0])}, expected a header; add a row that names the columns`, place);
}
