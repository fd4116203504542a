import { OpqError, type Place } from "../../errors.js";
import type { GraphBuilder, Rows } from "../../graph/builder.js";
import { coordinateColumns } from "../../graph/geometry.js";
import { isWholeNumeral } from "../../graph/numerals.js";
import type { Input } from "../../io/input.js";
import { Plane } from "../gis/geometry.js";
import { idTester, settleIds } from "../core/id-spellings.js";
import { excerpt, warnAt, type ReadOptions } from "../core/options.js";
import { isNumeric } from "./cells.js";
import { positionOf } from "./ends.js";
import { GeometryColumn } from "./geometry-column.js";
import { findName } from "../core/header.js";
import type { Row } from "./read.js";
import { columnNames, forEachRow, RowReader } from "./rows.js";
import { sampleColumns, wordsAboveNumbers, type Cells } from "./sample.js";
import { meansTotal, totalFinder } from "./totals.js";
import { guessIdColumn } from "./vertex-ids.js";

/** The graph that a vertex table is for. */
export interface VertexOwner {
  /** Returns the vertex's row. */
  add(id: string, line: number): number;
  /** A test of whether an id is the graph's. Asked for only if the column of ids must be guessed. */
  idTest(): Promise<(id: string) => boolean>;
}

interface VertexHeader {
  /** The name of the column of ids. */
  readonly name: string;
  readonly line: number;
  /** The id in a row that may be a header too. */
  readonly suspect?: { readonly id: string; readonly line: number };
}

/** Reads a table whose header names its columns. */
export async function readVertexTable(
  input: Input,
  rows: Rows,
  options: ReadOptions,
  owner: VertexOwner,
): Promise<VertexHeader> {
  let found!: VertexHeader;
  const plane = new Plane();
  const points: [row: number, x: number, y: number][] = [];
  rows.file = input.name;
  const isHeader = (cells: Cells): boolean => findName(cells, options.idColumn ?? "id") >= 0;
  await forEachRow(input, { isHeader, allowsAnyNames: true }, async (sample, { lateHeader }) => {
    const height = headerHeight(sample, lateHeader, options);
    const header = sample.slice(0, height).find(({ cells }) => isHeader(cells)) ?? sample[0];
    const place = { file: input.name, line: header.line };
    if (height > 1)
      warnAt(options, place, `the header is taken to be ${height} rows, and the columns' names to be here`);
    const names = columnNames(header.cells, place);
    const body = sample.slice(height).map(({ cells }) => cells);
    const columns = sampleColumns(
      names,
      body.filter((cells) => !cells.slice(0, 2).some(meansTotal)),
    );
    const named = options.idColumn === undefined ? findName(names, "id") : positionOf(options.idColumn, names, place);
    const at = named >= 0 ? named : guessIdColumn(columns, await owner.idTest(), options, place);
    const late = sample.slice(height).find(({ line }) => line === lateHeader);
    found = { name: names[at], line: header.line, suspect: late && { id: late.cells[at], line: late.line } };
    if (header.cells[0] !== "" && isWholeNumeral(header.cells[at])) throw noHeader(header.cells[at], place);
    const reader = new RowReader(rows, names, options, [at]);
    const geometry = GeometryColumn.find(columns, options, input.name, "point");
    const isTotal = totalFinder(columns, [at], options, place);
    const lastHeaderLine = sample[height - 1].line;
    const take = (row: Row): void => {
      const { cells, line } = row;
      if (line <= lastHeaderLine || isTotal(row)) return;
      reader.check(row);
      const index = owner.add(cells[at], line);
      reader.addCells(index, row);
      const shape = geometry?.read(row);
      if (!shape?.point) return;
      plane.note(shape);
      points.push([index, ...shape.point]);
    };
    return { reader, take };
  });
  if (points.length > 0 && !coordinateColumns({ vertexColumns: rows.finish() })) {
    for (const [row, ...point] of points) plane.axes.forEach((axis, i) => rows.column(axis).set(row, point[i]));
  }
  return found;
}

/** A second row is a header too if it has the name of the ids, or a word above each column of numbers. */
function headerHeight(
  sample: readonly Row[],
  lateHeader: number | undefined,
  { idColumn = "id" }: ReadOptions,
): number {
  const [first, second, ...rest] = sample.map(({ cells }) => cells);
  if (rest.length === 0 || first.some(isNumeric) || second.some(isNumeric)) return 1;
  const words = wordsAboveNumbers(second, rest);
  // "ID" is also Idaho and Indonesia.
  if (sample[1].line === lateHeader && (words.length > 0 || second.includes(idColumn))) return 2;
  const numbers = sampleColumns(first, rest).filter(({ kind }) => kind === "whole" || kind === "fraction");
  const isAboveAll = numbers.every(({ position }) => words.includes(position) || second[position] === "");
  const idAt = Math.max(0, findName(first, idColumn));
  return isAboveAll && words.some((i) => i !== idAt) && (words.length > 1 || second[idAt] === "") && rest.length > 1
    ? 2
    : 1;
}

/** Reads `--vertices`, if given, and the edges, and settles the spellings of their ids. */
export async function readWithVertices(
  builder: GraphBuilder,
  options: ReadOptions,
  readEdges: () => Promise<void>,
): Promise<void> {
  if (!options.vertices) return readEdges().then(() => settleIds(builder, options));
  const input = await options.open(options.vertices);
  let hasEdges = false;
  const { name, line, suspect } = await readVertexTable(input, builder.vertices, options, {
    add: (id, line) => builder.addVertex(id, line),
    async idTest() {
      await readEdges();
      hasEdges = true;
      return idTester(builder.ids);
    },
  });
  // The table's vertices come first, whichever was read first.
  if (hasEdges) builder.renumber(builder.vertices.listed());
  else await readEdges();
  builder.keepsIdSpellings ||= findName(options.textColumns ?? [], name) >= 0;
  settleIds(builder, options);
  if (builder.unlistedVertex() !== undefined && builder.degreeOf(name) > 0 && name.toLowerCase() !== "id") {
    throw noHeader(name, { file: input.name, line });
  }
  if (builder.vertices.count > 0 && builder.edges.count > 0 && !builder.usesListedVertex()) {
    warnAt(
      options,
      { file: input.name },
      `no edge has an id from column ${excerpt(name)}; name another with --id-column`,
    );
  }
  if (suspect && builder.degreeOf(suspect.id) === 0) {
    const warning = `${excerpt(suspect.id)} is taken as a vertex with no edge; if this is the header, remove the rows above it`;
    warnAt(options, { file: input.name, line: suspect.line }, warning);
  }
}

function noHeader(id: string, place: Place): OpqError {
  return new OpqError(`found vertex ${excerpt(id)}, expected a header; add a row that names the columns`, place);
}
