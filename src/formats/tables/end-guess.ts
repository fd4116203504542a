// Which columns hold an edge's ends, where they lack the usual names.
import { namesAnyId, namesEdgeId, namesMeasure, squashed } from "../core/column-names.js";
import { overlap, rowLabels, titleOf, type ColumnSample } from "./sample.js";

type Pair = readonly [ColumnSample, ColumnSample];

export interface EndGuess {
  readonly ends: Pair;
  /** Whether their names leave little doubt, as `from_node` and `to_node` do. */
  readonly isNamed?: boolean;
  /** Whether their names pair up at all, as `A` and `B` do. */
  readonly isPaired?: boolean;
  /** What the data has against it. */
  readonly doubt?: string;
}

const pairsIn = (text: string): string[][] => text.split(" ").map((pair) => pair.split("/"));
const DIRECTED_MARKS = pairsIn(
  "from/to source/target src/dst src/dest origin/destination origin/dest orig/dest init/term tail/head",
);
const LOOSE_MARKS = pairsIn("start/end 1/2 0/1");
/** These count only by themselves, or beside a word for a vertex. */
const LETTER_MARKS = pairsIn("a/b i/j u/v f/t s/t o/d");
const VERTEX_WORD = /^(?:node|vertex|junction|jnctn|stop|station)(?:id|no)?$/;
const NO_VERTEX = /^(?:[xyz]|lon|long|lng|lat|longitude|latitude|date|day|year|mile|elev|elevation|level|zlev)$/;
const RELATIVE = /parent|next|prev|pred|succ|child|neighbo/i;
/** Fewer rows count up, or share values, by chance. */
const ENOUGH_ROWS = 10;

/** Undefined if there are no two columns that could be ends. */
export function guessEnds(columns: readonly ColumnSample[]): EndGuess | undefined {
  const hasRows = columns.some(({ kind }) => kind !== "empty");
  const possible = columns.filter(
    ({ kind, name }) => kind !== "geometry" && (kind !== "empty" || name !== "" || !hasRows),
  );
  const labels = rowLabels(columns);
  const unlabelled = possible.filter((column) => !labels.includes(column));
  const isMeasure = ({ name }: ColumnSample): boolean => name.length > 1 && namesMeasure(name);
  const likely = unlabelled.filter((column) => !isMeasure(column));
  // A frame may be indexed by its edges' starts.
  const choices = [likely, possible.filter((column) => !isMeasure(column)), possible].find(({ length }) => length >= 2);
  if (!choices) return undefined;
  const [first, second, third] = choices;
  const named = namedEnds(choices);
  if (named && outranks(named, [first, second])) return named;
  if (third && isEdgeId(first, [second, third], columns.some(isMeasure))) return { ends: [second, third] };
  return { ends: [first, second], doubt: doubtOf(first, second, third, columns.length) };
}

function namedEnds(columns: readonly ColumnSample[]): EndGuess | undefined {
  const byName = new Map(columns.map((column) => [squashed(column.name), column]));
  const found = [...byName].flatMap(([name, start]) =>
    [...DIRECTED_MARKS, ...LOOSE_MARKS, ...LETTER_MARKS].flatMap((marks): EndGuess[] => {
      const [from, to] = marks;
      const isPrefix = name.startsWith(from);
      if (!isPrefix && !name.endsWith(from)) return [];
      const stem = isPrefix ? name.slice(from.length) : name.slice(0, -from.length);
      const end = byName.get(isPrefix ? to + stem : stem + to);
      if (!end || NO_VERTEX.test(stem) || namesMeasure(stem) || start.kind === "fraction") return [];
      if (LETTER_MARKS.includes(marks) && stem !== "" && stem !== "id" && !VERTEX_WORD.test(stem)) return [];
      const isDirected = DIRECTED_MARKS.includes(marks) || from === "start";
      const ends: Pair = isDirected || start.position < end.position ? [start, end] : [end, start];
      return [{ ends, isPaired: true, isNamed: DIRECTED_MARKS.includes(marks) || VERTEX_WORD.test(stem) }];
    }),
  );
  return found[0];
}

/** Columns such as `r1` and `r2` pair up too, so the first two yield only to evidence. */
function outranks({ ends, isNamed }: EndGuess, [first, second]: Pair): boolean {
  if (ends.includes(first)) return isNamed || ends.includes(second) || overlap(...ends) > overlap(first, second);
  if (isNamed) return ends.includes(second) || namesAnyId(first.name) || first.counts || overlap(first, second) === 0;
  const isApart = first.kind !== second.kind && overlap(first, second) === 0;
  if (ends.includes(second)) return namesAnyId(first.name) || (overlap(...ends) > 0 && (first.counts || isApart));
  return namesEdgeId(first.name) && overlap(...ends) > 0;
}

/** A tree's list of children and parents also starts with a column of distinct values. */
function isEdgeId(first: ColumnSample, [second, third]: Pair, hasWeight: boolean): boolean {
  if (namesEdgeId(first.name)) return true;
  if (!first.isDistinct || second.kind !== third.kind || second.kind === "fraction" || RELATIVE.test(second.name))
    return false;
  if (namesAnyId(first.name)) return overlap(second, third) > 0 || overlap(first, second) === 0;
  // Otherwise the third column might be the weight.
  if (hasWeight && first.values.size > 2 && overlap(first, second) === 0 && overlap(second, third) >= 0.25) return true;
  const isUnlike = first.counts || first.kind !== second.kind;
  return isUnlike && first.values.size >= ENOUGH_ROWS && !second.isDistinct && overlap(second, third) >= 0.75;
}

function doubtOf(
  first: ColumnSample,
  second: ColumnSample,
  third: ColumnSample | undefined,
  width: number,
): string | undefined {
  if (!third) return undefined;
  const odd = [first, second].find(({ kind }) => kind === "fraction");
  if (odd && first.kind !== second.kind) return `column ${titleOf(odd)} holds fractions`;
  if (second.kind !== third.kind || first.values.size < 3) return undefined;
  if (first.kind !== second.kind && overlap(second, third) > overlap(first, second))
    return "they have few values in common";
  const isSuspect = first.counts && !second.counts && (width > 3 || overlap(second, third) > overlap(first, second));
  return isSuspect ? `column ${titleOf(first)} counts the rows` : undefined;
}
