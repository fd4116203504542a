import { OpqError, UsageError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import type { Input } from "../../io/input.js";
import { chooseEnds, isPosition } from "./ends.js";
import { excerpt, type ReadOptions } from "../options.js";
import { readPreamble } from "./comments.js";
import { findEnds, findName } from "./header.js";
import { meansNoValue } from "./numbers.js";
import { isPgRouting, wayAdder } from "./pgrouting.js";
import { columnNames, forEachRow, RowReader } from "./rows.js";
import type { Row } from "./read.js";
import { readWithVertices } from "./vertices.js";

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
  let declaredCount = 0;
  const start = {
    separator: options.separator ?? SEPARATORS[options.format ?? ""],
    skip: options.skip,
    isHeader: (cells: readonly string[]) => options.header !== false && namesEnds(cells, options),
    allowsAnyNames: options.header ?? !options.columns,
  };
  await forEachRow(input, start, (sample, { comments, lateHeader }) => {
    if (lateHeader) throw headerBelowRows({ file: input.name, line: lateHeader });
    const [first] = sample;
    const place = { file: input.name, line: first.line };
    const preamble = readPreamble(comments);
    const isNamedAbove = preamble.names?.length === first.cells.length && !namesEnds(first.cells, options);
    const columns = options.columns ?? (isNamedAbove && !options.header ? preamble.names : undefined);
    const { isHeader, isGuess } = judgeFirstRow(sample, { ...options, columns });
    const names = columnNames(columns ?? (isHeader ? first.cells : defaultNames(first.cells.length)), place);
    const [from, to] = chooseEnds(names, options, place);
    const [fromCell, toCell] = [first.cells[from], first.cells[to]];
    if (isGuess) checkGuess = () => confirmGuess(builder, isHeader, [fromCell, toCell], place);
    builder.undirected ||= preamble.undirected;
    declaredCount = preamble.edgeCount ?? 0;
    const reader = new RowReader(builder.edges, names, options, [from, to], [from, to], first.cells);
    const addWays = isPgRouting(names) ? wayAdder(builder, reader, names, [from, to]) : undefined;
    if (addWays && builder.undirected) {
      throw new UsageError("--undirected does not apply to a table with reverse_cost; leave it out", place);
    }
    const take = (row: Row): void => {
      if (isHeader && row.cells[from] === fromCell && row.cells[to] === toCell) {
        if (row === first) return;
        if (row.cells.join() === first.cells.join()) throw repeatedHeader({ ...place, line: row.line });
      }
      reader.check(row);
      if (addWays) addWays(row);
      else reader.addCells(builder.addEdge(row.cells[from], row.cells[to], row.line), row);
    };
    return { reader, take };
  });
  checkGuess();
  if (builder.edges.count < declaredCount) {
    const counts = `found ${builder.edges.count} edges, but its comment says ${declaredCount}`;
    options.onWarning?.(`${input.name}: ${counts}; it may be cut short`);
  }
}

/** Only u and v are as likely to be vertices as names. */
function namesEnds(cells: readonly string[], { fromColumn, toColumn }: ReadOptions): boolean {
  const given = [fromColumn, toColumn].filter((name): name is string => name !== undefined && !isPosition(name));
  if (given.length > 0) return given.every((name) => findName(cells, name) >= 0);
  const ends = findEnds(cells);
  return ends !== undefined && cells[ends[0]].length > 1;
}

function headerBelowRows(place: Required<Omit<Place, "column">>): OpqError {
  const mend = `give --skip ${place.line - 1} if they are a title, or move it to the top`;
  return new OpqError(`found a header below other rows; ${mend}`, place);
}

function defaultNames(count: number): string[] {
  return Array.from({ length: count }, (_, i) => (i === 2 ? "weight" : ""));
}

function isNumeric(cell: string): boolean {
  return cell !== "" && Number.isFinite(Number(cell.replace(",", ".")));
}

function judgeFirstRow([{ cells }, ...rest]: readonly Row[], options: ReadOptions): FirstRow {
  const { header, columns, fromColumn, toColumn } = options;
  if (header !== undefined) return { isHeader: header };
  if (columns?.every((name, i) => name.toLowerCase() === cells[i]?.toLowerCase())) return { isHeader: true };
  if (columns) return { isHeader: false, isGuess: !cells.some(isNumeric) && namesNumbers(cells, rest).length > 0 };
  if ([fromColumn, toColumn].some((column) => column !== undefined && !isPosition(column))) return { isHeader: true };

  if (namesEnds(cells, options)) return { isHeader: true };
  const named = namesNumbers(cells, rest);
  if (cells.some(isNumeric)) return { isHeader: named.includes(0) && named.includes(1) };
  if (findEnds(cells) || named.length > 0) return { isHeader: true, isGuess: true };
  return { isHeader: false, isGuess: rest.length > 0 };
}

/** The columns in which the first row has a word above what are mostly numbers. */
function namesNumbers(first: readonly string[], rest: readonly Row[]): number[] {
  return [...first.keys()].filter((i) => {
    const below = rest.map(({ cells }) => cells[i]).filter(Boolean);
    return (
      first[i] !== "" &&
      !meansNoValue(first[i]) &&
      !isNumeric(first[i]) &&
      2 * below.filter(isNumeric).length > below.length
    );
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
