// Whether an edge table's first row is its header, and whether the table is a list of edges at all.
import { OpqError, type Place } from "../../errors.js";
import type { GraphBuilder } from "../../graph/builder.js";
import { isGeometry } from "../gis/well-known.js";
import { excerpt, warnAt, type LoadOptions } from "../core/options.js";
import { isNumeric } from "./cells.js";
import { areEndsGiven, isPosition } from "./ends.js";
import { findEnds, findName } from "../core/header.js";
import { meansNoValue } from "../core/numbers.js";
import { wordsAboveNumbers, type Cells } from "./sample.js";

/** A guess is checked once all edges are known. */
interface FirstRow {
  readonly isHeader: boolean;
  readonly isGuess?: boolean;
}

/** Only u and v are as likely to be vertices as names. */
export function namesEnds(cells: Cells, { fromColumn, toColumn }: LoadOptions): boolean {
  const given = [fromColumn, toColumn].filter((name): name is string => name !== undefined && !isPosition(name));
  if (given.length > 0) return given.every((name) => findName(cells, name) >= 0);
  const ends = findEnds(cells);
  return ends !== undefined && cells[ends[0]].length > 1;
}

export function judgeFirstRow([cells, ...rest]: readonly Cells[], options: LoadOptions): FirstRow {
  const { header, columns, fromColumn, toColumn } = options;
  if (header !== undefined) return { isHeader: header };
  if (columns?.every((name, i) => name.toLowerCase() === cells[i]?.toLowerCase())) return { isHeader: true };
  const named = wordsAboveNumbers(cells, rest);
  if (columns) return { isHeader: false, isGuess: !cells.some(isNumeric) && named.length > 0 };
  if ([fromColumn, toColumn].some((column) => column !== undefined && !isPosition(column))) return { isHeader: true };

  if (namesEnds(cells, options) || namesGeometry(cells, rest)) return { isHeader: true };
  const isLabelled = cells[0] === "" && rest.length > 0 && rest.every(([label]) => label !== "");
  if (isLabelled && (!areEndsGiven(options) || isNumbering(cells.slice(1)))) return { isHeader: true };
  if (isNumbering(cells)) return { isHeader: rest.length > 0 && rest.every(([id]) => !/^-?\d+$/.test(id)) };
  if (cells.some(isNumeric)) return { isHeader: named.includes(0) && named.includes(1) };
  if (findEnds(cells) || named.length > 0) return { isHeader: true, isGuess: true };
  return { isHeader: false, isGuess: rest.length > 0 && !cells.some(isGeometry) };
}

function namesGeometry(cells: Cells, rest: readonly Cells[]): boolean {
  const isName = (cell: string): boolean => cell !== "" && !meansNoValue(cell) && !isGeometry(cell);
  return cells.some((cell, i) => isName(cell) && rest.some((below) => isGeometry(below[i] ?? "")));
}

/** The names that pandas gives to columns that have none. */
export function isNumbering(cells: Cells): boolean {
  return cells.length > 1 && cells.every((cell, i) => cell === String(i));
}

export function warnOfNumbering(cells: Cells, isHeader: boolean, options: LoadOptions, place: Place): void {
  const reading = isHeader
    ? "a header; if it is an edge, give --no-header"
    : "an edge; give --header if it numbers the columns, or else --no-header";
  warnAt(options, place, `the row ${excerpt(cells.join(" "))} is taken as ${reading}`);
}

/** A header's names are not vertices, and a first edge is seldom cut off from all the others. */
export function confirmGuess(builder: GraphBuilder, isHeader: boolean, ends: string[], place: Place): void {
  const others = ends.reduce((sum, id) => sum + builder.degreeOf(id), 0) - (isHeader ? 0 : 2);
  if (isHeader === (others === 0)) return;
  const row = `${ends.map(excerpt).join(" and ")} are column names or an edge's ends`;
  throw new OpqError(`cannot tell whether ${row}; give --header or --no-header`, place);
}

/** An adjacency matrix would load as nonsense. One with labels is sure; one without may be a few edges. */
export function checkForMatrix(sample: readonly Cells[], options: LoadOptions, place: Place): void {
  const [first, ...rest] = sample;
  if (areEndsGiven(options) || options.columns || first.length < 3) return;
  const isSquare = (rows: readonly Cells[], width: number): boolean =>
    rows.length === width || (rows.length > 900 && width > 900);
  const isVoid = (cell = ""): boolean => Number(cell) === 0 || meansNoValue(cell) || /^(?:inf|-)$/i.test(cell);
  const isAmount = (cell: string): boolean => isVoid(cell) || isNumeric(cell);
  const mend = (reading: string): string =>
    `convert it: python3 -c 'import pandas as p; s = p.read_csv("FILE", ${reading}).stack(); s[s != 0].rename_axis(["from", "to"]).rename("weight").to_csv("edges.csv")'`;
  const hasCorner = first[0] === "" || (!isNumeric(first[0]) && rest.every((cells) => cells.slice(1).every(isAmount)));
  if (hasCorner && isSquare(rest, first.length - 1) && rest.every(([label], i) => label === first[i + 1])) {
    if (!isNumbering(first.slice(1)) || rest.every((cells, i) => isVoid(cells[i + 1]))) {
      throw new OpqError(`found an adjacency matrix, expected a row for each edge; ${mend("index_col=0")}`, place);
    }
  }
  if (isSquare(sample, first.length) && sample.every((cells, i) => isVoid(cells[i]) && cells.every(isAmount))) {
    warnAt(
      options,
      place,
      `each row is taken as an edge; if this is an adjacency matrix, ${mend('header=None, sep=None, engine="python"')}`,
    );
  }
}
