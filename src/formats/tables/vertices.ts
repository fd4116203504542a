import { OpqError, type Place } from "../../errors.js";
import type { GraphBuilder, Rows } from "../../graph/builder.js";
import { isWholeNumeral } from "../../graph/numerals.js";
import type { Input } from "../../io/input.js";
import { positionOf } from "./ends.js";
import { excerpt, type ReadOptions } from "../options.js";
import { findName } from "./header.js";
import { columnNames, forEachRow, RowReader } from "./rows.js";
import type { Row } from "./read.js";

/** Reads a table whose header names its columns and whose ids are in `id`, or else the first. Returns that name and its line. */
export async function readVertexTable(
  input: Input,
  rows: Rows,
  options: ReadOptions,
  addVertex: (id: string, line: number) => number,
): Promise<Row> {
  let header!: Row;
  rows.file = input.name;
  const isHeader = (cells: readonly string[]): boolean => findName(cells, options.idColumn ?? "id") >= 0;
  await forEachRow(input, { isHeader, allowsAnyNames: true }, (sample) => {
    const [first] = sample;
    const place = { file: input.name, line: first.line };
    const at = idPosition(sample, options, place);
    header = { line: first.line, cells: [first.cells[at]] };
    if (isWholeNumeral(first.cells[at])) throw noHeader(header, place);
    const reader = new RowReader(rows, columnNames(first.cells, place), options, [at]);
    const take = (row: Row): void => {
      if (row === first) return;
      reader.check(row);
      reader.addCells(addVertex(row.cells[at], row.line), row);
    };
    return { reader, take };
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
  const header = await readVertexTable(input, builder.vertices, options, (id, line) => builder.addVertex(id, line));
  await readEdges();
  const [name] = header.cells;
  if (builder.unlistedVertex() !== undefined && builder.degreeOf(name) > 0 && name.toLowerCase() !== "id") {
    throw noHeader(header, { file: input.name, line: header.line });
  }
  if (builder.vertices.count > 0 && builder.edges.count > 0 && !builder.usesListedVertex()) {
    options.onWarning?.(`${input.name}: no edge has an id from column ${excerpt(name)}; name another with --id-column`);
  }
}

function idPosition(sample: readonly Row[], { idColumn }: ReadOptions, place: Place): number {
  const names = sample[0].cells;
  if (idColumn !== undefined) return positionOf(idColumn, names, place);
  const named = findName(names, "id");
  return named >= 0 ? named : names.findIndex((_, i) => sample.some(({ cells }) => cells[i]));
}

function noHeader({ cells }: Row, place: Place): OpqError {
  return new OpqError(`found vertex ${excerpt(cells[0])}, expected a header; add a row that names the columns`, place);
}
