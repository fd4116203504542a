// What the tables of edges, vertices and turns have in common: every row must be sound.
import { OpqError, type Place } from "../errors.js";
import type { ColumnBuilder } from "../graph/column-builder.js";
import type { Rows } from "../graph/builder.js";
import type { Input } from "../io/input.js";
import { excerpt } from "./options.js";
import { readTable, type Row, type TableOptions } from "./table.js";

const SAMPLE_ROWS = 100;

/** Shows the first rows to `start`, which returns what to do with each row, those included. */
export async function forEachRow(
  input: Input,
  options: TableOptions,
  start: (sample: readonly Row[]) => (row: Row) => void,
): Promise<void> {
  let take: ((row: Row) => void) | undefined;
  const sample: Row[] = [];
  for await (const rows of readTable(input, options)) {
    for (const row of rows) {
      if (row.fault) throw new OpqError(row.fault, { file: input.name, line: row.line });
      if (take) take(row);
      else if (sample.push(row) === SAMPLE_ROWS) sample.forEach((take = start(sample)));
    }
  }
  if (sample.length === 0) throw new OpqError("found no rows, expected a table", { file: input.name });
  if (!take) sample.forEach(start(sample));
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
  private readonly columns: (ColumnBuilder | undefined)[];

  constructor(
    private readonly rows: Rows,
    private readonly names: readonly string[],
    private readonly idPositions: readonly number[],
    /** The cells that do not go into columns. */
    taken = idPositions,
  ) {
    this.columns = names.map((name, i) => (taken.includes(i) ? undefined : rows.column(name)));
  }

  check({ cells, line }: Row): void {
    const { names } = this;
    if (cells.length !== names.length && (cells.length < names.length || cells.slice(names.length).some(Boolean))) {
      const mend = cells.length < names.length ? "fill in the row" : "quote a cell that holds the separator";
      const found = `${cells.length} ${cells.length === 1 ? "cell" : "cells"} (${excerpt(cells.join(" | "))})`;
      this.fail(`found ${found}, expected ${names.length} (${excerpt(names.join(" | "))}); ${mend}`, line);
    }
    for (const i of this.idPositions) {
      if (cells[i] === "") this.fail(`found an empty cell in column ${excerpt(names[i])}, expected a vertex id`, line);
    }
  }

  addCells(index: number, { cells }: Row): void {
    for (let i = 0; i < this.columns.length; i++) this.columns[i]?.parse(index, cells[i]);
  }

  private fail(cause: string, line: number): never {
    throw new OpqError(cause, { file: this.rows.file, line });
  }
}
