import type { Program } from "../../spec/core/core.js";
import type { ParameterValue, Query } from "./answers.js";
import type { Found, FoundMany } from "./found.js";
import { isQueryFault } from "./limits.js";

/** Said by an engine that leaves the query to the next one in its strategy. */
export const DECLINED = Symbol("declined");
export type Declined = typeof DECLINED;

export interface SearchTask {
  readonly query: Query;
  /** The ends that the query and the spec pin; either may be `FREE`. */
  readonly start: number;
  readonly end: number;
  /** Dearer paths need not be found. */
  readonly maxCost: number;
  /** The best walk, for engines that go on from one that repeats itself. */
  readonly walk?: Found;
}

/** For a search whose costs are not those of the task. */
export const withoutMaxCost = (task: SearchTask): SearchTask => ({ ...task, maxCost: Infinity });

/** An engine has the methods for the shapes of query that a strategy may give it. Faults are thrown. */
export interface Engine {
  /** Undefined if there is no path. */
  findBest?(task: SearchTask): Found | undefined | Declined;
  /** `task.query.to` is one of the targets. */
  findMany?(task: SearchTask, targets: Int32Array): FoundMany | Declined;
  /** Paths that include the whole Pareto front. */
  findFront?(task: SearchTask): Found[] | Declined;
  /** Distinct, lasting paths, best first, of which only `most` may be asked for. Nothing else may search meanwhile. */
  findRanked?(task: SearchTask, most: number): Iterable<Found> | Declined;
}

/** The engine for a whole strategy. */
export type Fallbacks = Required<Engine>;

/** Finds best paths for programs that have more parameters than the plan. It chooses their strategies as they come. */
export type SubproblemSolver = (task: SearchTask, moreParameters: readonly ParameterValue[]) => Found | undefined;
export type SolverFor = (cases: readonly Program[]) => SubproblemSolver;

/** For a strategy whose last step never declines. */
export function settled<Result>(result: Result | Declined): Result {
  if (result === DECLINED) throw new Error("the last engine of a strategy declined");
  return result;
}

/** For an engine that may meet a fault, or run out of memory, where the next does not. */
export function decliningOnFault<Result>(search: () => Result): Result | Declined {
  try {
    return search();
  } catch (error) {
    if (isQueryFault(error)) return DECLINED;
    throw error;
  }
}
