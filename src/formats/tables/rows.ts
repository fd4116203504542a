// What the tables of edges, vertices and turns have in common: every row must be sound.
import { OpqError, type Place } from "../../errors.js";
import type { Rows } from "../../graph/builder.js";
import type { ColumnBuilder } from "../../graph/column-builder.js";
import type { Input } from "../../io/input.js";
import { findName } from "../core/header.js";
import { settleNumbers, SQL_NULL } from "../core/numbers.js";
import { excerpt, type LoadOptions } from "../core/options.js";
import { readTable, type Row } from "./read.js";
import { findStart, HEAD_BYTES, type StartOptions, type TableStart } from "./start.js";

const SAMPLE_ROWS = 1000;

/** What to do with a table, once its first rows are known. */
export interface Handling {
  readonly reader: RowReader;
  take(row: Row): void;
}

/** Shows the first rows to `start`, which returns what to do with each row, those included. */
export async function forEachRow(
  input: Input,
  options: StartOptions,
  start: (sample: readonly Row[], table: TableStart) => Handling | Promise<Handling>,
): Promise<void> {
  await input.peek(HEAD_BYTES);
  const table = await findStart(input, options);
  let { separator } = table;
  let handling: Handling | undefined;
  const sample: Row[] = [];
  const begin = async (): Promise<Handling> => {
    const begun = await start(sample, { ...table, separator });
    begun.reader.keepText(table.parquet?.textColumns ?? []);
    for (const row of sample) begun.take(row);
    return begun;
  };
  for await (const rows of readTable(input, {
    endsAtOpenQuote: true,
    ...table,
    onSeparator: (found) => (separator = found),
  })) {
    for (const row of rows) {
      if (row.fault) throw new OpqError(row.fault, { file: input.name, line: row.line });
      if (handling) handling.take(row);
      else if (sample.push(row) === SAMPLE_ROWS) handling = await begin();
    }
  }
  if (sample.length === 0) throw new OpqError("found no rows, expected a table", { file: input.name });
  (handling ?? (await begin())).reader.finish(separator);
}

/** A header's names, with `column4` for a fourth that is blank. */
export function columnNames(header: readonly string[], place?: Place): string[] {
  const names = header.map((name, i) => name || `column${i + 1}`);
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated) throw new OpqError(`found two columns named ${excerpt(repeated)}; rename one`, place);
  return names;
}

/** Takes rows apart into their ids and their other cells. */
export class RowReader {
  /** An unnamed column is made by its first filled cell, since spreadsheets save empty ones. */
  private readonly columns: (ColumnBuilder | undefined)[];
  private readonly isValue: readonly boolean[];
  private isText: readonly boolean[];
  /** Rows may leave off the unnamed cells at their end. */
  private readonly leastCells: number;
  private auxiliary: readonly number[] = [];

  constructor(
    private readonly rows: Rows,
    private readonly names: readonly string[],
    private readonly options: LoadOptions,
    private readonly idPositions: readonly number[],
    /** The cells that do not go into columns. */
    taken = idPositions,
    /** The first row, whose empty cells at its end may be missing from other rows. */
    first: readonly string[] = names,
  ) {
    const isUnnamed = (i: number): boolean => names[i] === `column${i + 1}`;
    this.isValue = names.map((_, i) => !taken.includes(i));
    this.isText = names.map((name) => findName(options.textColumns ?? [], name) >= 0);
    this.columns = names.map((name, i) => (this.isValue[i] && !isUnnamed(i) ? rows.column(name) : undefined));
    this.leastCells = names.findLastIndex((_, i) => !isUnnamed(i) || !!first[i] || taken.includes(i)) + 1;
  }

  check({ cells, line }: Row): void {
    const { names, leastCells } = this;
    if (cells.length !== names.length && (cells.length < leastCells || cells.slice(names.length).some(Boolean))) {
      const mend = cells.length < leastCells ? "fill in the row" : "quote a cell that holds the separator";
      const found = `${cells.length} ${cells.length === 1 ? "cell" : "cells"} (${excerpt(cells.join(" | "))})`;
      this.fail(`found ${found}, expected ${names.length} (${excerpt(names.join(" | "))}); ${mend}`, line);
    }
    for (const i of this.idPositions) {
      if (cells[i] === "" || cells[i] === SQL_NULL) {
        this.fail(`found an empty cell in column ${excerpt(names[i])}, expected a vertex id`, line);
      }
    }
  }

  addCells(index: number, { cells }: Row): void {
    const { columns } = this;
    for (let i = 0; i < columns.length; i++) {
      if (!this.isValue[i] || !cells[i]) continue;
      const column = (columns[i] ??= this.rows.column(this.names[i]));
      if (this.isText[i]) column.set(index, cells[i]);
      else column.parse(index, cells[i]);
    }
  }

  keepText(names: readonly string[]): void {
    this.isText = this.isText.map((isText, i) => isText || names.includes(this.names[i]));
  }

  /** Keeps these columns from being taken for the weight. */
  setAside(positions: readonly number[]): void {
    this.auxiliary = positions;
  }

  finish(separator?: string): void {
    for (const i of this.auxiliary) if (this.columns[i]) this.columns[i].isAuxiliary = true;
    const inferred = this.columns.filter((column, i): column is ColumnBuilder => !!column && !this.isText[i]);
    settleNumbers(this.rows, inferred, this.options, separator);
  }

  private fail(cause: string, line: number): never {
    throw new OpqError(cause, { file: this.rows.file, line });
  }
}
