import { didYouMean, OpqError, UsageError } from "../errors.js";
import type { Column, Graph } from "../graph/graph.js";
import { regex } from "./expression.js";
import { lexicographic, lexicographicRanking } from "./lexicographic.js";
import { count, reach, reliable, shortest, widest } from "./numbers.js";
import { algebraOf, type Algebra, type Ranking, type StarSemiring } from "./semiring.js";
import { weightColumn } from "./weights.js";

const NAMES = [
  ...["reach", "shortest", "widest", "reliable", "count", "regex"],
  ...["shortest-regex", "shortest-words", "least-word"],
];
const UNWEIGHTED: readonly Factor[] = ["reach", "count", "regex"];
const RANKINGS: readonly Factor[] = ["reach", "shortest", "reliable"];

/** A built-in semiring's name, or the user's own. Several make a lexicographic product. */
export type Factor = string | StarSemiring<unknown>;

/** What a search can find of the first factor. */
export interface PathProblem {
  readonly name: "reach" | "shortest" | "widest" | "reliable";
  readonly column?: Column;
}

/** How to get the values of a product. Words are read off the edges that are best under a ranking. */
export type Recipe = { readonly problem?: PathProblem; readonly isGoalAlone: boolean } & (
  | { readonly listing?: undefined; readonly algebra: Algebra<unknown> }
  | { readonly listing: "shortest-words" | "least-word"; readonly algebra: Ranking<unknown> }
);

export function checkFactors(factors: readonly Factor[]): void {
  if (factors.length === 0) throw new UsageError(`found no semiring, expected one of ${NAMES.join(", ")}`);
  factors.forEach((factor, i) => {
    if (typeof factor === "string" && !NAMES.includes(factor)) {
      const advice = didYouMean(factor, NAMES) || `; expected one of ${NAMES.join(", ")}, or a path like ./module.mjs`;
      throw new UsageError(`there is no semiring ${JSON.stringify(factor)}${advice}`);
    }
    if (i < factors.length - 1 && !RANKINGS.includes(factor)) throw new UsageError(whyLast(factor, factors[i + 1]));
  });
}

function whyLast(factor: Factor, next: Factor): string {
  const name = typeof factor === "string" ? factor : "a module";
  if (next === "reach") return `reach adds nothing after ${name}; leave it out`;
  if (factor !== "widest") {
    return `${name} can only come last in a product: it does not rank paths by a number, with ties for the next to settle`;
  }
  return (
    "a product that goes on after widest is not a semiring: a narrow edge makes a wider path tie with a narrower one " +
    "that was already dropped, so times does not distribute over plus; use a lexicographic goal with opq-run, " +
    "such as 'maximize smallest(e.width), minimize sum(e.time)'"
  );
}

/** The columns may be given for all factors, or only for those that read one. */
function columnNames(factors: readonly Factor[], given: readonly string[]): readonly (string | undefined)[] {
  if (given.length === factors.length) return given;
  const reading = factors.map((factor) => !UNWEIGHTED.includes(factor));
  const builtIn = factors.filter((factor, i) => reading[i] && typeof factor === "string").length;
  if (given.length !== builtIn && given.length !== reading.filter(Boolean).length && (given.length || builtIn > 1)) {
    throw new UsageError(`--weight names ${given.length} columns, expected one for each factor that reads weights`);
  }
  const rest = [...given];
  return reading.map((reads) => (reads ? rest.shift() : undefined));
}

function checkChances({ schema: { name, min, max } }: Column, isInMiddle: boolean): void {
  const found = `the column ${JSON.stringify(name)} runs from ${min} to ${max}`;
  if (min < 0 || max > 1) throw new OpqError(`${found}, but reliable needs chances from 0 to 1; see --weight`);
  if (min === 0 && isInMiddle) {
    const reason = "a chance of 0 makes all paths tie, so reliable in the middle of a product is not a semiring";
    throw new OpqError(`${found}; ${reason}; use a lexicographic goal with opq-run`);
  }
}

export function ownAlgebra<T>(graph: Graph, semiring: StarSemiring<T>, name?: string): Algebra<T> {
  // A semiring that reads no weight must work on a graph where it is unclear which column that is.
  let column = name ? weightColumn(graph, name) : undefined;
  return algebraOf(semiring, (arc) => ({
    number: graph.edgeNumber[arc],
    get weight() {
      return (column ??= weightColumn(graph)).values[arc];
    },
  }));
}

function rankingOf(factor: Factor, column?: Column): Ranking<unknown> {
  return !column ? reach : factor === "reliable" ? reliable(column.values) : shortest(column.values);
}

export function createRecipe(
  graph: Graph,
  factors: readonly Factor[],
  weights: readonly string[],
  maxLength: number,
): Recipe {
  checkFactors(factors);
  const names = columnNames(factors, weights);
  const end = factors.length - 1;
  const columns = factors.map((factor, i) => {
    if (typeof factor !== "string" || UNWEIGHTED.includes(factor)) return undefined;
    const column = weightColumn(graph, names[i]);
    if (factor === "reliable") checkChances(column, i > 0 && i < end);
    return column;
  });
  const name: PathProblem["name"] =
    (["reach", "widest", "reliable"] as const).find((known) => known === factors[0]) ?? "shortest";
  const isGoalAlone = end === 0 && factors[0] === name;
  const search = { isGoalAlone, problem: columns[0] || isGoalAlone ? { name, column: columns[0] } : undefined };
  const rankings = factors.slice(0, end).map((factor, i) => rankingOf(factor, columns[i]));
  const [last, column] = [factors[end], columns[end]];
  if (last === "shortest-words" || last === "least-word") {
    const algebra = rankings.reduceRight((rest, first) => lexicographicRanking(first, rest), rankingOf(last, column));
    return { ...search, listing: last, algebra };
  }
  const tail = typeof last === "string" ? builtIn(graph, last, column, maxLength) : ownAlgebra(graph, last, names[end]);
  return { ...search, algebra: rankings.reduceRight((rest, first) => lexicographic(first, rest), tail) };
}

function builtIn({ edgeNumber }: Graph, name: string, column: Column | undefined, maxLength: number): Algebra<unknown> {
  if (name === "count") return count;
  if (name === "regex") return regex(edgeNumber, maxLength);
  if (name === "shortest-regex") return lexicographic(rankingOf(name, column), regex(edgeNumber, maxLength), ":");
  return name === "widest" && column ? widest(column.values) : rankingOf(name, column);
}
