import { didYouMean, OpqError, type Place } from "../../errors.js";
import { namesAnyId } from "../core/column-names.js";
import { excerpt, warnAt, type LoadOptions } from "../core/options.js";
import { guessEnds } from "./end-guess.js";
import { END_NAMES, findEnds, findName } from "../core/header.js";
import { rowLabels, sampleColumns, titleOf, type Cells, type ColumnSample } from "./sample.js";

const MEND = "give --from-column and --to-column";

export function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

export function areEndsGiven({ fromColumn, toColumn }: LoadOptions): boolean {
  return fromColumn !== undefined || toColumn !== undefined;
}

/** The positions of the columns that hold an edge's two ends. A guess is checked against the first rows, and told. */
export function chooseEnds(names: Cells, rows: readonly Cells[], options: LoadOptions, place: Place): [number, number] {
  if (names.length < 2) {
    throw new OpqError(`found one column (${excerpt(names.join())}), expected at least an edge's two ends`, place);
  }
  const [from, to] = [options.fromColumn, options.toColumn].map((column) =>
    column === undefined ? undefined : positionOf(column, names, place),
  );
  if (from === undefined && to === undefined)
    return findEnds(names) ?? guessedEnds(sampleColumns(names, rows), options, place);
  if (from === to) throw new OpqError("--from-column and --to-column are the same column; name two", place);
  const otherThan = (taken: number, end: 0 | 1): number =>
    END_NAMES.map((pair) => findName(names, pair[end])).find((i) => i >= 0 && i !== taken) ??
    guessedPartner(sampleColumns(names, rows), taken, end, options, place);
  return [from ?? otherThan(to!, 0), to ?? otherThan(from!, 1)];
}

export function positionOf(column: string, names: Cells, place: Place): number {
  const position = isPosition(column) ? Number(column) - 1 : findName(names, column);
  if (position >= 0 && position < names.length) return position;
  const expected = `a position from 1 to ${names.length} or one of ${names.map(excerpt).join(", ")}`;
  throw new OpqError(`found no column ${excerpt(column)}, expected ${expected}${didYouMean(column, names)}`, place);
}

function guessedEnds(columns: readonly ColumnSample[], options: LoadOptions, place: Place): [number, number] {
  const { ends: [from, to] = columns, doubt } = guessEnds(columns) ?? {};
  const [first, second] = [from, to].map(({ name }) => name.toLowerCase());
  if (END_NAMES.some((usual) => first === usual[1].toLowerCase() || second === usual[0].toLowerCase())) {
    throw new OpqError(`cannot tell an edge's ends among ${columns.map(titleOf).join(", ")}; ${MEND}`, place);
  }
  // With no names, or no other columns, it is no guess that the ends come first.
  const isPlain = from.position === 0 && to.position === 1 && (columns.length === 2 || first + second === "");
  if (!isPlain || doubt) {
    const taken = `edges are taken to lead from column ${titleOf(from)} to column ${titleOf(to)}`;
    warnAt(options, place, `${taken}${doubt ? `, but ${doubt}` : ""}; if that is wrong, ${MEND}`);
  }
  return [from.position, to.position];
}

function guessedPartner(
  columns: readonly ColumnSample[],
  taken: number,
  end: 0 | 1,
  options: LoadOptions,
  place: Place,
): number {
  const guessed = guessEnds(columns)?.ends;
  const others = columns.filter(({ position }) => position !== taken);
  const labels = rowLabels(columns);
  const partner =
    (guessed?.includes(columns[taken]) ? guessed.find(({ position }) => position !== taken) : undefined) ??
    others.find((column) => !labels.includes(column) && !namesAnyId(column.name) && column.kind !== "geometry") ??
    others[0];
  if (others.length > 1) {
    const [verb, flag] = end === 0 ? ["start", "--from-column"] : ["end", "--to-column"];
    warnAt(options, place, `edges are taken to ${verb} at column ${titleOf(partner)}; if that is wrong, give ${flag}`);
  }
  return partner.position;
}
