// Numbers as spreadsheets and databases spell them: decimal commas, grouped thousands, and marks for no value.
import { OpqError } from "../../errors.js";
import type { Rows } from "../../graph/builder.js";
import type { ColumnBuilder } from "../../graph/column-builder.js";
import { decimalValue, infiniteValue } from "../../graph/numerals.js";
import { excerpt, type LoadOptions } from "./options.js";

export type DecimalMark = "." | ",";

const MARKS: readonly DecimalMark[] = [".", ","];
const NO_VALUE = /^(?:\\N|null|na|n\/a|#n\/a|nan|none|<na>)$/i;
const BOOLEAN = /^(?:true|false)$/i;
/** No one means this as text. */
export const SQL_NULL = "\\N";

const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?[1-9](?:\d{0,2}([,'’ \xa0\u202f\u2009])\d{3}(?:\1\d{3})*|\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \xa0\u202f\u2009])\d{3}(?:\1\d{3})*(?:,\d+)?$/,
};

export function meansNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}

/** The number in plain spelling, if the text is one under this decimal mark. */
function plainNumeral(text: string, mark: DecimalMark): string | undefined {
  let plain = text.replace(/^\u2212/, "-");
  if (!Number.isNaN(infiniteValue(plain))) return plain;
  if (GROUPED[mark].test(plain)) plain = plain.replace(mark === "." ? /[^-+\d.]/g : /[^-+\d,]/g, "");
  if (mark === ",") plain = plain.includes(".") ? "" : plain.replace(",", ".");
  return Number.isNaN(decimalValue(plain)) ? undefined : plain;
}

/** Semicolons separate cells where the comma is taken, so there a comma is decimal and a point is in doubt. */
function usualMark(text: string, separator?: string): DecimalMark | undefined {
  if (text.includes(",")) return separator === ";" ? "," : undefined;
  return separator === ";" ? undefined : ".";
}

function doubt(text: string, where: string): string {
  const readings = MARKS.map((mark) => `${plainNumeral(text, mark)} (--decimal ${mark})`).join(" or ");
  return `found ${excerpt(text)} ${where}, and cannot tell whether it is ${readings}; give that flag`;
}

/** One cell by itself, as in a query, which cannot wait for the rest of its column. Other text is left as it is. */
export function respellNumber(text: string, name: string, decimal?: DecimalMark, separator?: string): string {
  if (/^\d*$/.test(text)) return text;
  if (meansNoValue(text)) return "";
  const [point, comma] = MARKS.map((mark) => plainNumeral(text, mark));
  const mark = decimal ?? (point && comma && point !== comma ? usualMark(text, separator) : point ? "." : ",");
  if (!mark) throw new OpqError(doubt(text, `for $${name}`));
  const plain = mark === "." ? point : comma;
  if (plain === undefined && (point ?? comma)) {
    throw new OpqError(`found ${excerpt(text)} for $${name}, expected a number with --decimal ${mark}`);
  }
  return plain ?? text;
}

interface Survey {
  readonly column: ColumnBuilder;
  /** The marks under which every cell is a number or no value. */
  readonly marks: readonly DecimalMark[];
  /** A cell whose value depends on the mark. */
  readonly example?: string;
}

/** Once a table is read, turns its columns of numbers in any such spelling into numbers. */
export function settleNumbers(rows: Rows, columns: ColumnBuilder[], options: LoadOptions, separator?: string): void {
  const surveys = columns.map((column) => survey(column, options.decimal));
  const shown = new Set(surveys.flatMap(({ marks }) => (marks.length === 1 ? marks : [])));
  for (const { column, marks, example } of surveys) {
    if (marks.length === 0) {
      settleText(column, options.decimal);
      continue;
    }
    const place = (text: string): { file: string; line?: number } => rows.place(column.rowOf(text));
    const where = `in column ${excerpt(column.name)}`;
    let mark: DecimalMark | undefined = marks[0];
    if (marks.length > 1 && example) {
      mark = shown.size === 1 ? [...shown][0] : usualMark(example, separator);
      // Among commas, `"1,5"` may be a list, which is too little to make a thousand of 1.234.
      if (separator === "," && !example.includes(",")) mark = ".";
      if (!mark) throw new OpqError(`${doubt(example, where)}, or --text-columns`, place(example));
    }
    if (example?.includes(",") && mark === "," && separator !== ";" && !options.decimal) {
      const { file, line } = place(example);
      const mend = "give --decimal , to confirm it, or --text-columns";
      options.onWarning?.(`${file}:${line}: ${excerpt(example)} ${where} is read with a decimal comma; ${mend}`);
    }
    if (!column.isText && (mark === "." || !example)) continue;
    column.respell((text) => (meansNoValue(text) ? "" : (plainNumeral(text, mark) ?? text)));
  }
}

function survey(column: ColumnBuilder, decimal?: DecimalMark): Survey {
  let marks = decimal ? [decimal] : MARKS;
  let example: string | undefined;
  const kinds = new Set<"number" | "bool">();
  for (const text of column.spellings()) {
    if (meansNoValue(text)) continue;
    kinds.add(BOOLEAN.test(text) ? "bool" : "number");
    if (!kinds.has("number")) continue;
    marks = marks.filter((mark) => kinds.size === 1 && plainNumeral(text, mark) !== undefined);
    if (plainNumeral(text, ".") !== plainNumeral(text, ",")) example ??= text;
    // The rest of a column that is numbers already cannot overturn the point.
    if (marks.length === 0 || (!column.isText && !marks.includes(","))) break;
  }
  // Marks alone, such as Namibia's NA, are text.
  return { column, marks: kinds.size === 0 && column.isText ? [] : marks, example };
}

/** Blames the cell that is a typo, rather than the first that has a decimal comma or no value. */
function settleText(column: ColumnBuilder, decimal?: DecimalMark): void {
  if (column.isText) column.empty(SQL_NULL);
  const texts = (): Iterable<string> => column.spellings();
  const firstMisfit = (marks: readonly DecimalMark[]): string | undefined => {
    for (const text of texts()) if (!meansNoValue(text) && !marks.some((mark) => plainNumeral(text, mark))) return text;
    return undefined;
  };
  const first = firstValue(texts());
  const mark = first === undefined ? undefined : MARKS.find((each) => plainNumeral(first, each));
  if (!mark && !column.holdsNumbers) return;
  const culprit = firstMisfit(decimal ? [decimal] : MARKS) ?? firstMisfit([mark ?? "."]);
  if (culprit === undefined) return;
  const isNumber = MARKS.some((each) => plainNumeral(culprit, each));
  column.blame(culprit, isNumber ? " (the column's decimal mark is another; see --decimal)" : "");
}

function firstValue(texts: Iterable<string>): string | undefined {
  for (const text of texts) if (!meansNoValue(text)) return text;
  return undefined;
}
