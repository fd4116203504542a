// What a table's first rows show of each column.
import { infiniteValue, wholeValue } from "../../graph/numerals.js";
import { isGeometry } from "../gis/well-known.js";
import { isNumeric } from "./cells.js";
import { meansNoValue } from "../core/numbers.js";

export type Cells = readonly string[];

export interface ColumnSample {
  readonly position: number;
  /** "" if it has none. */
  readonly name: string;
  readonly kind: "empty" | "whole" | "fraction" | "geometry" | "text";
  /** With whole numbers in their plain spelling. */
  readonly values: ReadonlySet<string>;
  /** Whether every row has a value of its own. */
  readonly isDistinct: boolean;
  /** Whether the values go up by one from row to row. */
  readonly counts: boolean;
}

const SAVED_LABEL = /^(?:Unnamed: \d+(?:\.\d+)?|\.\.\.\d+|level_0|row\.?names?)$/;

export function sampleColumns(names: Cells, rows: readonly Cells[]): ColumnSample[] {
  return names.map((name, position) => {
    const texts = rows.map((cells) => cells[position]).filter(Boolean);
    const wholes = texts.map(wholeValue);
    const values = new Set(texts.map((text, i) => (Number.isNaN(wholes[i]) ? text : String(wholes[i]))));
    return {
      position,
      name: name === `column${position + 1}` ? "" : name,
      kind: kindOf(texts, wholes),
      values,
      isDistinct: values.size === rows.length,
      counts: texts.length === rows.length && wholes.every((value, i) => value === wholes[0] + i),
    };
  });
}

function kindOf(texts: Cells, wholes: readonly number[]): ColumnSample["kind"] {
  if (texts.length === 0) return "empty";
  if (!wholes.some(Number.isNaN)) return "whole";
  if (isGeometry(texts.find((text) => !meansNoValue(text)) ?? "")) return "geometry";
  return texts.every(isNumeric) ? "fraction" : "text";
}

/** The share of the two columns' values that are in both. */
export function overlap(a: ColumnSample, b: ColumnSample): number {
  const shared = [...a.values].filter((value) => b.values.has(value)).length;
  return shared && shared / (a.values.size + b.values.size - shared);
}

/** The labels that pandas and R put before each row, also once they have been read back and saved again. */
export function rowLabels(columns: readonly ColumnSample[]): ColumnSample[] {
  const isLabel = ({ name, position, kind, counts }: ColumnSample): boolean => {
    const next = columns[position + 1]?.name;
    if (name === "") return position === 0 && kind !== "empty" && !!next;
    return SAVED_LABEL.test(name) || (counts && /^(?:X(?:\.\d+)?|index)$/.test(name) && !/^y$/i.test(next));
  };
  return columns.slice(
    0,
    Math.max(
      0,
      columns.findIndex((column) => !isLabel(column)),
    ),
  );
}

/** The columns in which a row has a word above what are mostly numbers. */
export function wordsAboveNumbers(first: Cells, rest: readonly Cells[]): number[] {
  return [...first.keys()].filter((i) => {
    const below = rest.map((cells) => cells[i]).filter(Boolean);
    const isWord =
      first[i] !== "" && !meansNoValue(first[i]) && !isNumeric(first[i]) && Number.isNaN(infiniteValue(first[i]));
    return isWord && 2 * below.filter(isNumeric).length > below.length;
  });
}

/** A column as a message names it. */
export function titleOf({ name, position }: Pick<ColumnSample, "name" | "position">): string {
  return name === "" ? String(position + 1) : JSON.stringify(name);
}
