import { TextCodes } from "./dictionaries.js";

/** Any cell may be null. `int` is INT64, and `real` is DOUBLE. */
export interface ParquetColumn {
  readonly name: string;
  readonly type: "int" | "real" | "bool" | "text";
}

/** An `int` past 2^53 is a bigint. */
export type ParquetCell = number | bigint | boolean | string | null | undefined;

const WORD = 2 ** 32;

/** One column's cells in the row group that is being filled. A row that is given none has a null. */
export class ColumnBuffer {
  /** The number of cells that are not null. Only those have values. */
  count = 0;
  readonly filled: Uint8Array;
  /** Two for each number; one for each boolean, or for the code of each text. */
  readonly words: Int32Array;
  readonly reals: Float64Array;
  texts = new TextCodes();
  private readonly isReal: boolean;

  constructor(
    readonly column: ParquetColumn,
    rows: number,
  ) {
    this.filled = new Uint8Array(rows);
    this.reals = new Float64Array(rows);
    this.words = new Int32Array(this.reals.buffer);
    this.isReal = column.type === "real";
  }

  set(row: number, cell: ParquetCell): void {
    if (cell === null || cell === undefined) return;
    const { name, type } = this.column;
    if (type === "text") {
      const text = Buffer.from(String(cell));
      this.setText(row, text, 0, text.length);
    } else if (type === "bool" && typeof cell === "boolean") this.setBoolean(row, cell);
    else if (type === "int" && typeof cell === "bigint") this.setWords(row, lowWord(cell), lowWord(cell >> 32n));
    else if (typeof cell === "number" && (type === "real" || (type === "int" && Number.isSafeInteger(cell))))
      this.setNumber(row, cell);
    else throw new TypeError(`found ${String(cell)} for the ${type} column ${name}`);
  }

  /** NaN is null, since its bits differ between machines. */
  setNumber(row: number, value: number): void {
    if (!this.isReal) return this.setWords(row, value | 0, Math.floor(value / WORD));
    if (Number.isNaN(value)) return;
    this.filled[row] = 1;
    this.reals[this.count++] = value + 0;
  }

  setBoolean(row: number, value: boolean): void {
    this.filled[row] = 1;
    this.words[this.count++] = Number(value);
  }

  setText(row: number, utf8: Uint8Array, start: number, end: number): void {
    this.filled[row] = 1;
    this.words[this.count++] = this.texts.codeOf(utf8, start, end);
  }

  clear(): void {
    if (this.count === 0) return;
    this.filled.fill(0);
    this.count = 0;
    this.texts = new TextCodes();
  }

  private setWords(row: number, low: number, high: number): void {
    const at = 2 * this.count++;
    this.filled[row] = 1;
    this.words[at] = low;
    this.words[at + 1] = high;
  }
}

function lowWord(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}
