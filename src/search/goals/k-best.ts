import { count } from "../../io/prose.js";
import type { SolverOptions } from "../core/answers.js";
import { costsOf, type Found, walkOf } from "../core/found.js";
import { compareCosts } from "../core/front.js";
import { QueryFault, Unbounded } from "../core/limits.js";

/** Cycles that cost nothing make the ties endless. */
const DEFAULT_MAX_TIES = 1000;

/** How many paths are looked at. One more than are listed tells whether a tie goes on. */
export function mostRanked({ alternatives, k = alternatives ?? DEFAULT_MAX_TIES, allOptimal }: SolverOptions): number {
  return allOptimal ? k + 1 : k;
}

type Order = (a: Found, b: Found) => number;

function tooManyTies(ties: readonly Found[], next: Found): QueryFault {
  const repeatsAnEdge = (found: Found): boolean => {
    const arcs = walkOf(found)?.arcs ?? [];
    return new Set(arcs).size < arcs.length;
  };
  const advice = [next, ...ties].some(repeatsAnEdge)
    ? "some go round a cycle that costs nothing, so add simple(x) to the condition, or raise --k to list more"
    : "raise --k to list more, or add simple(x) if some go round a cycle that costs nothing";
  return new QueryFault("limit", `the tie for best has more paths than ${count(ties.length)}; ${advice}`);
}

function collectTies(paths: Iterable<Found>, most: number, ties: Found[], byCosts: Order): void {
  try {
    for (const found of paths) {
      const order = ties.length === 0 ? 0 : byCosts(found, ties[0]);
      if (order > 0) return;
      if (order < 0) ties.length = 0;
      if (ties.length === most) throw tooManyTies(ties, found);
      ties.push(found);
    }
  } catch (error) {
    // A later objective may be unbounded among paths that are worse in an earlier one.
    if (!(error instanceof Unbounded && ties.length > 0)) throw error;
  }
}

function* within(paths: Iterable<Found>, maxCost: number): Generator<Found> {
  for (const found of paths) {
    if (found.cost > maxCost) return;
    yield found;
  }
}

/** The `k` best of the paths, or all that tie, and what was thrown if the list was cut short. */
export function listBest(
  inOrder: Iterable<Found>,
  { alternatives, k = alternatives ?? DEFAULT_MAX_TIES, allOptimal }: SolverOptions,
  maxCost: number,
  tolerances: readonly number[],
): { paths: Found[]; fault?: unknown } {
  const byCosts: Order = (a, b) => compareCosts(costsOf(a), costsOf(b), tolerances);
  const paths: Found[] = [];
  let fault: unknown;
  try {
    if (allOptimal) collectTies(within(inOrder, maxCost), k, paths, byCosts);
    else for (const found of within(inOrder, maxCost)) if (paths.push(found) === k) break;
  } catch (error) {
    fault = error;
  }
  // Sums of reals that differ in their last digits may have come out of order.
  const exactly = tolerances.map((tolerance, i) => (i === tolerances.length - 1 ? 0 : tolerance));
  return { paths: paths.sort((a, b) => compareCosts(costsOf(a), costsOf(b), exactly)), fault };
}
