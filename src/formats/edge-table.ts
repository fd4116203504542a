import { OpqError, type Place } from "../errors.js";
import { GraphBuilder } from "../graph/builder.js";
import type { Graph } from "../graph/graph.js";
import type { Input } from "../io/input.js";
import { chooseEnds, isPosition } from "./edge-ends.js";
import { excerpt, type ReadOptions } from "./options.js";
import { findEnds } from "./table-header.js";
import { columnNames, forEachRow, RowReader } from "./table-rows.js";
import type { Row } from "./table.js";
import { readWithVertices } from "./vertex-table.js";

const SEPARATORS: Partial<Record<string, string>> = { csv: ",", tsv: "\t" };

/** What the first row is. A guess is checked once all edges are known. */
interface FirstRow {
  readonly isHeader: boolean;
  readonly isGuess?: boolean;
}

export async function readEdgeTable(input: Input, options: ReadOptions): Promise<Graph> {
  const builder = new GraphBuilder();
  builder.undirected = options.undirected ?? false;
  builder.edges.file = input.name;
  await readWithVertices(builder, options, () => readEdges(input, options, builder));
  return builder.build();
}

async function readEdges(input: Input, options: ReadOptions, builder: GraphBuilder): Promise<void> {
  let checkGuess = (): void => {};
  await forEachRow(input, { separator: SEPARATORS[options.format ?? ""] }, (sample) => {
    const [first] = sample;
    const place = { file: input.name, line: first.line };
    const { isHeader, isGuess } = judgeFirstRow(sample, options);
    const names = columnNames(options.columns ?? (isHeader ? first.cells : defaultNames(first.cells.length)), place);
    const [from, to] = chooseEnds(names, options, place);
    const [fromCell, toCell] = [first.cells[from], first.cells[to]];
    if (isGuess) checkGuess = () => confirmGuess(builder, isHeader, [fromCell, toCell], place);
    const reader = new RowReader(builder.edges, names, [from, to]);
    return (row) => {
      if (isHeader && row.cells[from] === fromCell && row.cells[to] === toCell) {
        if (row === first) return;
        if (row.cells.join() === first.cells.join()) throw repeatedHeader({ ...place, line: row.line });
      }
      reader.check(row);
      reader.addCells(builder.addEdge(row.cells[from], row.cells[to], row.line), row);
    };
  });
  checkGuess();
}

function defaultNames(count: number): string[] {
  return Array.from({ length: count }, (_, i) => (i === 2 ? "weight" : ""));
}

function isNumeric(cell: string): boolean {
  return cell !== "" && Number.isFinite(Number(cell));
}

function judgeFirstRow([{ cells }, ...rest]: readonly Row[], options: ReadOptions): FirstRow {
  const { header, columns, fromColumn, toColumn } = options;
  if (header !== undefined) return { isHeader: header };
  if (columns?.every((name, i) => name.toLowerCase() === cells[i]?.toLowerCase())) return { isHeader: true };
  if (columns) return { isHeader: false, isGuess: !cells.some(isNumeric) && namesNumbers(cells, rest).length > 0 };
  if ([fromColumn, toColumn].some((column) => column !== undefined && !isPosition(column))) return { isHeader: true };

  const ends = findEnds(cells);
  // Only u and v are as likely to be vertices as names.
  if (ends && cells[ends[0]].length > 1) return { isHeader: true };
  const named = namesNumbers(cells, rest);
  if (cells.some(isNumeric)) return { isHeader: named.includes(0) && named.includes(1) };
  if (ends || named.length > 0) return { isHeader: true, isGuess: true };
  return { isHeader: false, isGuess: rest.length > 0 };
}

/** The columns in which the first row has a word above what are mostly numbers. */
function namesNumbers(first: readonly string[], rest: readonly Row[]): number[] {
  return [...first.keys()].filter((i) => {
    const below = rest.map(({ cells }) => cells[i]).filter(Boolean);
    return first[i] !== "" && !isNumeric(first[i]) && 2 * below.filter(isNumeric).length > below.length;
  });
}

/** A header's names are not vertices, and a first edge is seldom cut off from all the others. */
function confirmGuess(builder: GraphBuilder, isHeader: boolean, ends: string[], place: Place): void {
  const others = ends.reduce((sum, id) => sum + builder.degreeOf(id), 0) - (isHeader ? 0 : 2);
  if (isHeader === (others === 0)) return;
  const row = `${ends.map(excerpt).join(" and ")} are column names or an edge's ends`;
  throw new OpqError(`cannot tell whether ${row}; give --header or --no-header`, place);
}

function repeatedHeader(place: Place): OpqError {
  return new OpqError("found the header again, expected an edge; remove it, or give --no-header if it is one", place);
}
