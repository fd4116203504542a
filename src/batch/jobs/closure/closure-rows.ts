import { decimalOf } from "../../../algebra/decimal.js";
import { cyclesThrough, Elimination } from "../../../algebra/elimination.js";
import { UNBOUNDED } from "../../../algebra/numbers.js";
import type { Factor, PathProblem, Recipe } from "../../../algebra/recipe.js";
import type { Ranking } from "../../../algebra/semiring.js";
import { Subgraph } from "../../../algebra/subgraph.js";
import { allWords, leastWords } from "../../../algebra/words.js";
import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { repeatsRing } from "../../../graph/rings.js";
import { bestCycle, problemSearch, mayBeTight } from "./closure-search.js";

/** With built-in semirings it is plain data, so workers can be sent it. */
export interface ClosureJob {
  readonly factors: readonly Factor[];
  readonly weights: readonly string[];
  readonly source?: number;
  readonly plus: boolean;
  readonly k: number;
  readonly format: "tsv" | "matrix";
  readonly maxBytes: number;
  readonly maxLength: number;
}

/** The printed values of each target: none for the semiring's zero, and several only for a list of words. */
export type Row = (target: number) => Iterable<string>;

/** Does a source's work and throws what there is to refuse. The text is made only when the row is read. */
export type Rows = (source: number) => Row;

/** A row of the star. Where `costs` has minus infinity, the value is unbounded whatever `values` has. */
interface Values {
  readonly values: unknown[];
  readonly costs?: Float64Array;
}

function searchedRows(graph: Graph, problem: PathProblem, job: ClosureJob): Rows {
  const search = problemSearch(graph, problem, job.maxBytes);
  return (source) => {
    const costs = search(source);
    if (job.plus) costs[source] = bestCycle(graph, problem, costs, source);
    return (target) => {
      const cost = costs[target];
      if (Number.isNaN(cost) || (cost === 0 && problem.name === "reliable")) return [];
      return [problem.name === "reach" ? "true" : cost === -Infinity ? UNBOUNDED : String(cost)];
    };
  };
}

/** A search for the first factor leaves a subgraph with few cycles or none, which is quick to solve exactly. */
function starValues(graph: Graph, { problem, algebra, listing }: Recipe, job: ClosureJob): (source: number) => Values {
  let whole: Elimination<unknown> | undefined;
  const byElimination = (source: number): Values => {
    whole ??= new Elimination(new Subgraph(graph, job.source), algebra, job.maxBytes);
    return { values: whole.row(source) };
  };
  if (!problem?.column) return byElimination;
  const isExact = problem.name === "shortest" && problem.column.schema.type === "int";
  // Rounding can make a cycle of weight 0 look negative, and the other way round.
  if (!isExact && problem.column.schema.min < 0 && !graph.schema.acyclic) return byElimination;
  const search = problemSearch(graph, problem, job.maxBytes);
  return (source) => {
    const costs = search(source);
    if (isExact && listing && job.factors.length === 1) {
      return { costs, values: Array.from(costs, (cost) => (Number.isFinite(cost) ? decimalOf(cost) : algebra.zero)) };
    }
    const tight = new Subgraph(graph, source, mayBeTight(graph, problem, costs));
    return { costs, values: new Elimination(tight, algebra, job.maxBytes).row(source) };
  };
}

function* firstOf(words: Iterable<string>, count: number, prefix: string): Generator<string> {
  for (const word of words) {
    yield prefix + word;
    if (--count === 0) return;
  }
}

/** The arcs of the best paths, and for the plus those that end the best cycles. */
function bestArcs(
  graph: Graph,
  ranking: Ranking<unknown>,
  values: unknown[],
  source: number,
  own: unknown,
): { tight: Subgraph; closing: Set<number> } {
  const gives = (tail: number, arc: number, best: unknown): boolean =>
    !ranking.isZero(best) &&
    !ranking.isUnbounded(best) &&
    ranking.compare(ranking.times(values[tail], ranking.ofArc(arc)), best) === 0;
  const closing = new Set<number>();
  for (let i = graph.firstIn[source]; i < graph.firstIn[source + 1]; i++) {
    const arc = graph.inArc[i];
    if (!repeatsRing(graph, arc) && gives(graph.tail[i], arc, own)) closing.add(arc);
  }
  return { closing, tight: new Subgraph(graph, source, (tail, arc) => gives(tail, arc, values[graph.head[arc]])) };
}

/** How a target's value is printed, given the row of the star and the source's own value. */
function printerOf(
  graph: Graph,
  { algebra, listing }: Recipe,
  job: ClosureJob,
  { values, source, own }: { values: unknown[]; source: number; own: unknown },
): (value: unknown, target: number) => Iterable<string> {
  if (!listing) return (value) => [algebra.format(value)];
  const { tight, closing } = bestArcs(graph, algebra, values, source, own);
  const lastArcs = job.plus ? closing : undefined;
  const least = listing === "least-word" && leastWords(tight, source, lastArcs);
  if (!least && job.k === Infinity) {
    for (const [, arc] of tight.cyclicArcs()) {
      const found = `edge ${graph.edgeNumber[arc]} lies on a cycle of weight 0, so infinitely many paths tie`;
      throw new OpqError(`${found}; say how many to list with --k, or use shortest-regex`);
    }
  }
  return (value, target) => {
    if (algebra.isUnbounded(value)) return [algebra.format(value)];
    const prefix = `${algebra.format(value)}:`;
    return least ? [prefix + least(target)] : firstOf(allWords(tight, source, target, lastArcs), job.k, prefix);
  };
}

export function createRows(graph: Graph, recipe: Recipe, job: ClosureJob): Rows {
  const { algebra, problem } = recipe;
  if (problem && recipe.isGoalAlone) return searchedRows(graph, problem, job);
  const valuesFrom = starValues(graph, recipe, job);
  return (source) => {
    const { values, costs } = valuesFrom(source);
    const own = job.plus ? cyclesThrough(graph, algebra, values, source) : values[source];
    algebra.weigh?.(own);
    const print = printerOf(graph, recipe, job, { values, source, own });
    return (target) => {
      if (costs?.[target] === -Infinity) return [UNBOUNDED];
      const value = target === source ? own : values[target];
      return algebra.isZero(value) ? [] : print(value, target);
    };
  };
}
