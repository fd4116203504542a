import { OpqError } from "../../errors.js";
import type { DecimalMark } from "../../formats/core/numbers.js";
import { isParquet } from "../../formats/tables/parquet.js";
import { readTable, type Row } from "../../formats/tables/read.js";
import { findStart } from "../../formats/tables/start.js";
import { meansTotal } from "../../formats/tables/totals.js";
import type { Graph } from "../../graph/graph.js";
import { type Input, openInput, type Source } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import type { Parameter } from "../../spec/core/parameters.js";
import { matchColumns, positionOf, type QueryColumns } from "./columns.js";
import { readJsonRecords, type RecordLine } from "./json-records.js";
import { totalMark, unguardedId } from "./odd-rows.js";
import { cellRespeller } from "./query-cells.js";
import { type QueryRow, type QueryRows, unreadableRow } from "./rows.js";

/** An open source of queries. `close` lets go of it even if it has not been read to its end. */
export interface QueryInput extends QueryRows {
  close(): Promise<void>;
}

interface Context {
  readonly input: Input;
  readonly graph: Graph;
  readonly parameters: readonly Parameter[];
  readonly decimal?: DecimalMark;
  readonly warn: (message: string, line: number) => void;
}

type Reading = Pick<QueryRows, "rows" | "hasIds" | "firstRow">;

const LONGEST_SNIFF = 1 << 16;
const MOST_REMEMBERED = 256;

/** Opens a table, JSON Lines or a DIMACS `.p2p` file, waiting for no more than its first row. */
export async function openQueries(
  source: Source | Input,
  graph: Graph,
  parameters: readonly Parameter[],
  onWarning: (message: string) => void = () => {},
  { encoding, decimal }: { encoding?: string; decimal?: DecimalMark } = {},
): Promise<QueryInput> {
  const input = await openInput(source, { encoding, onWarning });
  const warned = new Set<string>();
  const warn = (message: string, line: number): void => {
    if (warned.has(message) || warned.size >= MOST_REMEMBERED) return;
    warned.add(message);
    onWarning(`${input.name}:${line}: ${message}`);
  };
  try {
    const read = await chooseReader(input, graph);
    return {
      ...(await read({ input, graph, parameters, decimal, warn })),
      file: input.name,
      close: () => input.close(),
    };
  } catch (error) {
    await input.close();
    throw error;
  }
}

async function chooseReader(input: Input, { ids }: Graph): Promise<(context: Context) => Promise<Reading>> {
  if (await isParquet(input)) return readTableQueries;
  // A line that starts with "c" is a DIMACS comment, unless the graph has such a vertex.
  const skipped = ids.find("c") < 0 ? /^(?:\s*\n|c(?:[ \t\r].*\r?)?\n)*/ : /^\s*/;
  const text = (bytes: Buffer): string =>
    withoutByteOrderMark(bytes).toString("latin1", 0, LONGEST_SNIFF).replace(skipped, "");
  const head = text(await input.peek((bytes) => bytes.length >= LONGEST_SNIFF || /[\r\n]/.test(text(bytes))));
  if (/^p\s+aux\s+sp\s+p2p\b|^q[ \t]+\d+[ \t]+\d/.test(head)) return async ({ input }) => ({ rows: p2pRows(input) });
  return /^\s*\{\s*["}\r\n]/.test(head) ? readJsonQueries : readTableQueries;
}

/** The first item's batch, looked at before the rest is converted. */
async function firstBatch<T>(batches: AsyncGenerator<T[]>): Promise<T[]> {
  const first = await batches.next();
  return first.done ? [] : first.value;
}

function converted<T>(first: T[], rest: AsyncGenerator<T[]>, convert: (item: T) => QueryRow | undefined): Reading {
  const rowsOf = (items: T[]): QueryRow[] => items.map(convert).filter((row) => row !== undefined);
  const head = rowsOf(first);
  const [firstRow] = head;
  async function* rows(): AsyncGenerator<QueryRow[]> {
    yield head.splice(0);
    for await (const items of rest) yield rowsOf(items);
  }
  return { rows: rows(), firstRow };
}

async function readJsonQueries({ input, parameters, warn }: Context): Promise<Reading> {
  const batches = readJsonRecords(input);
  const first = await firstBatch(batches);
  let keys: string[] | undefined;
  let columns = matchColumns([], parameters);
  const convert = (item: RecordLine): QueryRow => {
    if (item.fault !== undefined) return unreadableRow(item.line, item.fault);
    const names = Object.keys(item.record);
    if (names.length !== keys?.length || names.some((name, i) => name !== keys?.[i])) {
      columns = matchColumns((keys = names), parameters);
      for (const warning of columns.warnings) warn(warning, item.line);
    }
    return pickCells(item.line, Object.values(item.record), columns, null);
  };
  const reading = converted(first, batches, convert);
  return { ...reading, hasIds: reading.firstRow?.[2] !== undefined };
}

async function readTableQueries(context: Context): Promise<Reading> {
  const { input, graph, parameters, decimal, warn } = context;
  const isHeader = (cells: readonly string[]): boolean =>
    matchColumns(cells, parameters).positions.filter((at) => at >= 0).length >= Math.min(2, cells.length || 2) &&
    cells.some((cell) => graph.ids.find(cell) < 0);
  const start = await findStart(input, { isHeader });
  let { separator } = start;
  const batches = readTable(input, { ...start, onSeparator: (found) => (separator = found) });
  const first = await firstBatch(batches);
  const columns = first.length > 0 ? headerColumns(first[0], context) : undefined;
  const ends = columns?.positions.slice(1, 3).filter((at) => at >= 0) ?? [0, 1];
  const hasLabels = !!columns && first[0].cells[0] === "";
  const isTotal = ({ line, cells }: Row): boolean => {
    const mark = totalMark(cells, ends, hasLabels, graph.ids);
    if (mark) warn(`the row ${JSON.stringify(mark)} is left out, since it is no query`, line);
    else if (!ends.includes(0) && meansTotal(cells[0])) {
      warn(`the row ${JSON.stringify(cells[0])} is taken as a query; if it holds sums, remove it`, line);
    }
    return mark !== undefined;
  };
  if (!columns) return converted(first, batches, (row) => (isTotal(row) ? undefined : bareRow(row)));
  const { positions } = columns;
  const respell = cellRespeller(columns, parameters, decimal, separator);
  const width = first[0].cells.length;
  // Editors drop the empty cells at the end of a row, but a row that stops short of an end is more likely cut off.
  const least = Math.max(positions[1], positions[2]) + 1;
  const convert = (row: Row): QueryRow | undefined => {
    const { line, cells, fault } = row;
    if (fault) return unreadableRow(line, fault);
    if (isTotal(row)) return undefined;
    if (cells.length < least || (cells.length > width && cells.slice(width).some(Boolean))) {
      return unreadableRow(line, `found ${cellCount(cells)}, expected ${width} as in the header`);
    }
    const plain = respell(cells);
    if (typeof plain === "string") return unreadableRow(line, plain);
    if (ends.length === 2 && !cells[ends[0]] && !cells[ends[1]])
      warn("this row has neither end, so its path may lead from anywhere to anywhere", line);
    const isGuarded = ends.some((at) => cells[at]?.startsWith("'"));
    return pickCells(line, isGuarded ? plain.map((cell) => unguardedId(cell, graph.ids)) : plain, columns, "");
  };
  return { hasIds: positions[0] >= 0, ...converted(first.slice(1), batches, convert) };
}

/** Undefined if the first row is a query. */
function headerColumns({ line, cells }: Row, { input, graph, parameters, warn }: Context): QueryColumns | undefined {
  const columns = matchColumns(cells, parameters);
  const { positions, warnings } = columns;
  if (cells.length === 3 && cells[0] === "" && cells[1] && cells[2] && positions.every((at) => at < 0)) {
    const [from, to] = cells.slice(1).map((name) => JSON.stringify(name));
    warn(`queries are taken to lead from column ${from} to column ${to}; name the columns from and to`, line);
    return matchColumns(["", "from", "to"], parameters);
  }
  const isPair = cells.length === 2 && cells.every((cell) => graph.ids.find(cell) >= 0);
  if (positions.every((at) => at < 0) || (isPair && !(cells.includes("from") && cells.includes("to"))))
    return undefined;
  const repeated = positions.find((at) => at >= 0 && cells.lastIndexOf(cells[at]) !== at);
  if (repeated !== undefined) {
    const name = JSON.stringify(cells[repeated]);
    throw new OpqError(`found two columns named ${name}; remove or rename one`, { file: input.name, line });
  }
  for (const warning of warnings) warn(warning, line);
  return columns;
}

function pickCells(
  line: number,
  cells: readonly unknown[],
  { positions, latitudes, points }: QueryColumns,
  empty: unknown,
): QueryRow {
  // Rows outlive several collections, so they get no room to grow.
  const row = new Array<unknown>(2 + positions.length);
  row[0] = line;
  row[1] = undefined;
  for (let i = 0; i < positions.length; i++) {
    const at = positions[i];
    row[2 + i] = at < 0 || cells[at] === empty ? undefined : cells[at];
    if (latitudes[i] >= 0) row[2 + i] = positionOf([cells[at], cells[latitudes[i]]], empty);
  }
  for (let end = 0; end < 2; end++)
    if (points[end] >= 0 && cells[points[end]]) row[3 + end] = pointIn(cells[points[end]]);
  return row as unknown as QueryRow;
}

/** A table spells a point as a list, with brackets or without. */
function pointIn(cell: unknown): unknown {
  return typeof cell === "string" ? `@${cell.replace(/^[@[]|]$/g, "")}` : cell;
}

function bareRow({ line, cells, fault }: Row): QueryRow {
  if (cells.length === 2 || (cells.length > 2 && !cells.slice(2).some(Boolean)))
    return [line, undefined, undefined, cells[0] || undefined, cells[1] || undefined];
  const expected = "expected two vertex ids; for other columns, add a header that names from, to and the parameters";
  return unreadableRow(line, fault ?? `found ${cellCount(cells)}, ${expected}`);
}

function cellCount({ length }: readonly string[]): string {
  return length === 1 ? "1 cell" : `${length} cells`;
}

async function* p2pRows(input: Input): AsyncGenerator<QueryRow[]> {
  let declared: number | undefined;
  let found = 0;
  for await (const lines of readTable(input, { separator: "\n", quotedNewlines: false })) {
    const rows: QueryRow[] = [];
    for (const { line, cells } of lines) {
      const [kind, ...words] = (cells[0] ?? "c").split(/\s+/);
      if (kind === "c") continue;
      if (kind === "p" && words.length === 4) declared = (declared ?? 0) + Number(words[3]);
      else if (kind === "q" && words.length === 2) rows.push([line, undefined, undefined, words[0], words[1]]);
      else rows.push(unreadableRow(line, `found ${JSON.stringify(cells[0])}, expected "q FROM TO"`));
    }
    found += rows.length;
    yield rows;
  }
  if (declared !== undefined && declared !== found) {
    const cause = `found ${found} queries, but the "p" line says ${declared}; mend that line, or fetch the whole file`;
    throw new OpqError(cause, { file: input.name });
  }
}
