import { withRoom } from "./arrays.js";
import { TextDictionary, TextList } from "./dictionary.js";
import { decimalValue, infiniteValue, isInexactInteger, isWholeNumeral, plainInteger } from "./numerals.js";
import type { ColumnType } from "./schema.js";

/** A column in the order of the input's rows. */
export interface ColumnCells {
  readonly name: string;
  readonly type: ColumnType;
  readonly values: Int32Array | Float64Array;
  /** Not 0 where the cell is filled; absent if all are. */
  readonly filled?: Uint8Array;
  readonly dictionary?: TextDictionary;
  readonly isAuxiliary?: true;
  /** In a text column that also holds numbers, the first cell that is not one. */
  readonly firstNonNumber?: { readonly row: number; readonly description: string };
}

/** A row's cell as the user knows it; undefined if it is empty. */
export function cellAt(
  { type, values, filled, dictionary }: ColumnCells,
  row: number,
): string | number | boolean | undefined {
  if (filled?.[row] === 0) return undefined;
  return dictionary ? dictionary.text(values[row]) : type === "bool" ? values[row] === 1 : values[row];
}

const EMPTY = 0;
const PLAIN = 1;
/** The cell's text is not how its value prints, so it is kept in case the column turns out to be text. */
const SPELLED = 2;
const BOOLEAN = /^(?:true|false)$/i;

/** Collects cells, in rising order of row, and infers the narrowest type that loses nothing. */
export class ColumnBuilder {
  holdsNumbers = false;
  /** See `ColumnSchema`. */
  isAuxiliary?: true;
  private type?: ColumnType;
  private values = new Float64Array(8);
  private kinds = new Uint8Array(8);
  private spelled = new TextList();
  private dictionary?: TextDictionary;
  private firstNonNumber?: { row: number; text: string; note?: string };

  constructor(readonly name: string) {}

  get isText(): boolean {
    return this.type === "text";
  }

  /** Adds a cell of a table, whose type shows only in its spelling. */
  parse(row: number, text: string): void {
    if (text === "") return;
    if (this.dictionary && this.holdsNumbers && this.firstNonNumber) return this.addText(row, text);
    const integer = plainInteger(text);
    if (!Number.isNaN(integer)) return this.add(row, "int", integer);
    const decimal = decimalValue(text);
    if (!Number.isNaN(decimal)) return this.add(row, isWholeNumeral(text) ? "int" : "real", decimal, text);
    if (BOOLEAN.test(text)) return this.add(row, "bool", text.length === "true".length ? 1 : 0, text);
    const infinite = infiniteValue(text);
    if (!Number.isNaN(infinite)) return this.add(row, "real", infinite, text);
    this.addNonNumber(row, text);
  }

  /** Adds a value that has its own type, as in JSON. Lists and objects become JSON text. */
  set(row: number, value: unknown): void {
    if (value === null || value === undefined || value === "" || Number.isNaN(value)) return;
    if (typeof value === "number") this.add(row, Number.isSafeInteger(value) ? "int" : "real", value);
    else if (typeof value === "boolean") this.add(row, "bool", Number(value), String(value));
    else if (typeof value === "bigint") this.parse(row, String(value));
    else this.addNonNumber(row, typeof value === "object" ? JSON.stringify(value) : String(value));
  }

  /** The texts of a text column, each once; of another, those of the cells that are not plain integers. */
  *spellings(): Generator<string> {
    const list = this.dictionary ?? this.spelled;
    for (let code = 0; code < list.size; code++) yield list.text(code);
  }

  /** The first row that has one of the `spellings`. */
  rowOf(text: string): number {
    const code = this.dictionary?.find(text);
    let next = 0;
    return this.kinds.findIndex((kind, row) =>
      this.dictionary
        ? kind !== EMPTY && this.values[row] === code
        : kind === SPELLED && this.spelled.text(next++) === text,
    );
  }

  /** Infers the type afresh, from new spellings of the same cells. */
  respell(change: (text: string) => string): void {
    if (!this.dictionary) this.respellAsText();
    const texts = Array.from(this.spellings(), change);
    const fresh = new ColumnBuilder(this.name);
    for (let row = 0; row < this.kinds.length; row++)
      if (this.kinds[row] !== EMPTY) fresh.parse(row, texts[this.values[row]]);
    Object.assign(this, fresh, { isAuxiliary: this.isAuxiliary });
  }

  /** Empties the cells of a text column that hold this text. */
  empty(text: string): void {
    if (this.dictionary!.find(text) >= 0) this.respell((each) => (each === text ? "" : each));
  }

  /** Makes the column text, and names the cell that keeps it from being numbers. */
  blame(text: string, note: string): void {
    this.widen("text");
    this.holdsNumbers = true;
    this.firstNonNumber = { row: this.rowOf(text), text, note };
  }

  finish(rowCount: number): ColumnCells {
    const { name, dictionary, isAuxiliary, firstNonNumber: first } = this;
    const values = withRoom(this.values, rowCount).subarray(0, rowCount);
    const filled = withRoom(this.kinds, rowCount).subarray(0, rowCount);
    const cells = { name, type: this.type ?? "int", values, filled, dictionary, isAuxiliary };
    const isInexact = first !== undefined && isInexactInteger(first.text);
    if (!first || !(this.holdsNumbers || isInexact)) return cells;
    const description =
      JSON.stringify(first.text) + (isInexact ? " (past 2^53, so not exact as a number)" : (first.note ?? ""));
    return { ...cells, firstNonNumber: { row: first.row, description } };
  }

  private add(row: number, type: ColumnType, value: number, spelling?: string): void {
    if (type === "bool") this.firstNonNumber ??= { row, text: spelling! };
    else this.holdsNumbers = true;
    if (type !== this.type) this.widen(type);
    if (this.dictionary) return this.addText(row, spelling ?? String(value));
    if (spelling !== undefined) this.spelled.push(spelling);
    // Adding 0 turns -0 into 0.
    this.store(row, spelling === undefined ? PLAIN : SPELLED, value + 0);
  }

  private addNonNumber(row: number, text: string): void {
    this.firstNonNumber ??= { row, text };
    this.widen("text");
    this.addText(row, text);
  }

  private addText(row: number, text: string): void {
    this.store(row, PLAIN, this.dictionary!.intern(text));
  }

  private store(row: number, kind: number, value: number): void {
    if (row >= this.values.length) {
      this.values = withRoom(this.values, row + 1);
      this.kinds = withRoom(this.kinds, row + 1);
    }
    this.values[row] = value;
    this.kinds[row] = kind;
  }

  private widen(type: ColumnType): void {
    if (this.type === "text") return;
    const isNumeric = (each?: ColumnType): boolean => each === "int" || each === "real";
    this.type = this.type === undefined ? type : isNumeric(type) && isNumeric(this.type) ? "real" : "text";
    if (this.type === "text") this.respellAsText();
  }

  private respellAsText(): void {
    const { kinds, values } = this;
    this.dictionary = new TextDictionary();
    for (let row = 0, next = 0; row < kinds.length; row++) {
      if (kinds[row] === EMPTY) continue;
      values[row] = this.dictionary.intern(kinds[row] === SPELLED ? this.spelled.text(next++) : `${values[row]}`);
    }
    this.spelled = new TextList();
  }
}
