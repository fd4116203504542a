import { didYouMean, OpqError, type Place } from "../../errors.js";
import { excerpt, type LoadOptions } from "../options.js";
import { END_NAMES, findEnds, findName } from "./header.js";

export function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

/** The positions of the columns that hold an edge's two ends. */
export function chooseEnds(names: readonly string[], options: LoadOptions, place: Place): [number, number] {
  if (names.length < 2) {
    throw new OpqError(`found one column (${excerpt(names.join())}), expected at least an edge's two ends`, place);
  }
  const [from, to] = [options.fromColumn, options.toColumn].map((column) =>
    column === undefined ? undefined : positionOf(column, names, place),
  );
  if (from === undefined && to === undefined) return findEnds(names) ?? firstTwo(names, place);
  if (from === to) throw new OpqError("--from-column and --to-column are the same column; name two", place);
  const otherThan = (taken: number, end: 0 | 1): number =>
    END_NAMES.map((pair) => findName(names, pair[end])).find((i) => i >= 0 && i !== taken) ?? (taken === 0 ? 1 : 0);
  return [from ?? otherThan(to!, 0), to ?? otherThan(from!, 1)];
}

export function positionOf(column: string, names: readonly string[], place: Place): number {
  const position = isPosition(column) ? Number(column) - 1 : findName(names, column);
  if (position >= 0 && position < names.length) return position;
  const expected = `a position from 1 to ${names.length} or one of ${names.map(excerpt).join(", ")}`;
  throw new OpqError(`found no column ${excerpt(column)}, expected ${expected}${didYouMean(column, names)}`, place);
}

function firstTwo(names: readonly string[], place: Place): [number, number] {
  const [first, second] = names.map((name) => name.toLowerCase());
  if (!END_NAMES.some(([from, to]) => first === to.toLowerCase() || second === from.toLowerCase())) return [0, 1];
  const found = names.map(excerpt).join(", ");
  throw new OpqError(`cannot tell an edge's ends among ${found}; give --from-column and --to-column`, place);
}
