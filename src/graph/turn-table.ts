import { OpqError } from "../errors.js";
import { sharedArray, withRoom } from "./arrays.js";
import { addSections, fingerprint, headings, type Sections } from "./assemble.js";
import { Rows } from "./builder.js";
import type { ColumnCells } from "./column-builder.js";
import { layOutColumn } from "./column-layout.js";
import type { Column, Graph, TurnIndex } from "./graph.js";
import { BANNED, withInheritedBans, type TurnRows } from "./inherited-bans.js";
import { adoptGraph, shareGraph } from "./storage.js";
import { TurnFinder, type TurnName } from "./turn-finder.js";

export const isBanColumn = (name: string): boolean => name.toLowerCase() === BANNED;

/** Collects the turn table of a finished graph. Row 0 stays blank, for the turns that are not listed. */
export class TurnTableBuilder {
  readonly rows = new Rows();
  private readonly finder: TurnFinder;
  /** The arc before, the arc after and the row of each turn. */
  private triples = new Int32Array(24);
  private count = 0;
  private uTurnRow?: number;
  /** The rows whose cell in `banned` is not empty. */
  private readonly ruled = new Set<number>();

  constructor(
    private readonly graph: Graph,
    edgeIds?: Column,
  ) {
    this.finder = new TurnFinder(graph, edgeIds);
    this.rows.add(0);
  }

  /** Returns the turn's row in `rows`. */
  add(name: TurnName, line = 0): number {
    const row = this.rows.add(line);
    return this.list(
      this.finder.find(name, (cause) => this.fail(cause, row)),
      row,
    );
  }

  /** Adds one row that bans these pairs of arcs, or allows them. */
  addRuling(pairs: readonly (readonly number[])[], isBanned: boolean): void {
    this.setBanned(this.list(pairs, this.rows.add(0)), isBanned);
  }

  /** Bans the U-turns that have no row of their own, but for those at dead ends. */
  banUTurns(): void {
    this.setBanned((this.uTurnRow = this.rows.add(0)), true);
  }

  private list(pairs: readonly (readonly number[])[], row: number): number {
    this.triples = withRoom(this.triples, 3 * (this.count + pairs.length));
    for (const [before, after] of pairs) this.triples.set([before, after, row], 3 * this.count++);
    return row;
  }

  /** A slip here must not leave a turn open, so only clear spellings pass. */
  setBanned(row: number, value: unknown): void {
    const text = String(value ?? "");
    const isBanned = /^(?:true|t|yes|y|1|1\.0+)$/i.test(text);
    if (!isBanned && !/^(?:false|f|no|n|0|0\.0+|)$/i.test(text)) {
      this.fail(`found ${JSON.stringify(text)} in the column "${BANNED}", expected true, false, yes, no, 1 or 0`, row);
    }
    this.rows.column(BANNED).set(row, isBanned);
    if (this.graph.turns && text !== "") this.ruled.add(row);
  }

  /** The graph with this table. If it has one of bans already, those stay. */
  build(): Graph {
    const { rows, graph } = this;
    const own = this.withoutRepeats(rows.finish().map(withoutEmptyCells));
    const table = graph.turns ? withInheritedBans(graph, own, rows.count, this.ruled) : own;
    const rowNumbers = Int32Array.from({ length: table.columns[0]?.values.length ?? 0 }, (_, row) => row + 1);
    const place = (row: number): string => this.describe(row);
    const columns = table.columns.map((column) =>
      layOutColumn(column, { rowNumbers, rowless: 0, place, describe: place }),
    );
    const added: Sections = {};
    addSections(added, "turns", indexOf(table.triples, graph.head.length));
    columns.forEach((column, i) => addSections(added, `turn.${i}`, column.arrays));
    const { metadata, sections } = shareGraph(graph);
    const marks = table.uTurnRow === undefined ? [] : [{ uTurnRow: table.uTurnRow }];
    const schema = {
      ...metadata,
      ...marks[0],
      fingerprint: fingerprint([metadata.fingerprint, headings(columns), ...marks], added),
      turnColumns: columns.map((column) => column.schema),
    };
    return adoptGraph({ metadata: schema, sections: { ...sections, ...added } });
  }

  private withoutRepeats(columns: readonly ColumnCells[]): TurnRows {
    const all = this.triples.subarray(0, 3 * this.count);
    const kept = inOrder(all).filter((at, i, sorted) => {
      const isRepeat = i > 0 && all[sorted[i - 1]] === all[at] && all[sorted[i - 1] + 1] === all[at + 1];
      if (isRepeat) this.checkAgreement(columns, all[sorted[i - 1] + 2], all[at + 2]);
      return !isRepeat;
    });
    const triples = new Int32Array(3 * kept.length).map((_, i) => all[kept[Math.floor(i / 3)] + (i % 3)]);
    return { columns, triples, uTurnRow: this.uTurnRow };
  }

  private checkAgreement(columns: readonly ColumnCells[], earlier: number, row: number): void {
    const column = columns.find(({ values }) => values[earlier] !== values[row]);
    if (!column) return;
    const difference = `with another value in the column ${JSON.stringify(column.name)}`;
    this.fail(`found the turn of ${this.describe(earlier)} again, ${difference}; keep one row`, row);
  }

  private describe(row: number): string {
    return this.rows.place(row).line ? this.rows.shortPlace(row) : `record ${row}`;
  }

  private fail(cause: string, row: number): never {
    const place = this.rows.place(row);
    throw new OpqError(place.line ? cause : `turn ${row}: ${cause}`, place);
  }
}

/** Where each triple starts, in the order of its arcs. */
function inOrder(triples: Int32Array): Int32Array {
  const starts = Int32Array.from({ length: triples.length / 3 }, (_, i) => 3 * i);
  return starts.sort((a, b) => triples[a] - triples[b] || triples[a + 1] - triples[b + 1] || a - b);
}

function indexOf(triples: Int32Array, arcCount: number): TurnIndex {
  const first = sharedArray(Int32Array, arcCount + 1);
  const [next, row] = [sharedArray(Int32Array, triples.length / 3), sharedArray(Int32Array, triples.length / 3)];
  inOrder(triples).forEach((at, i) => {
    first[triples[at] + 1]++;
    next[i] = triples[at + 1];
    row[i] = triples[at + 2];
  });
  for (let arc = 1; arc < first.length; arc++) first[arc] += first[arc - 1];
  return { first, next, row };
}

/** An empty cell says the same as no row: 0, false or "". */
function withoutEmptyCells({ filled, ...cells }: ColumnCells): ColumnCells {
  const blank = cells.dictionary?.intern("") ?? 0;
  return { ...cells, values: cells.values.map((value, row) => (filled?.[row] === 0 ? blank : value)) };
}
