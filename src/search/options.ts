// What a solver's options ask for, and which of them go together.
import { UsageError } from "../errors.js";
import type { Plan } from "../plan/plan.js";
import type { QueryShape } from "../plan/strategy/strategy.js";
import type { SolverOptions } from "./core/answers.js";

const DEFAULT_OVERLAP = 0.7;

/** What a query to one target asks for. */
export function wantedOf({ isPareto }: Plan, options: SolverOptions): QueryShape["wants"] {
  return isPareto ? "front" : rankingFlag(options) ? "ranked" : "best";
}

/** Whether a strategy for many targets is tried before that for each pair. */
export function isAskedAtOnce(wants: QueryShape["wants"], targetCount: number): boolean {
  return wants === "best" && targetCount > 1;
}

/** A search back from the targets gives one best path, and does not replay it. */
export function mayGoBackward(plan: Plan, options: SolverOptions): boolean {
  return wantedOf(plan, options) === "best" && !options.verify;
}

/** The flag that asks for several paths, if one does. */
export function rankingFlag({ k, allOptimal, alternatives }: SolverOptions): string | undefined {
  if (alternatives !== undefined) return "--alternatives";
  return allOptimal ? "--all-optimal" : k !== undefined ? "--k" : undefined;
}

/** Undefined if paths may share any amount, so that alternatives are just the best paths. */
export function overlapOf({ alternatives, overlap = DEFAULT_OVERLAP }: SolverOptions): number | undefined {
  return alternatives !== undefined && overlap < 1 ? overlap : undefined;
}

function checkAlternatives({ alternatives, overlap, k, allOptimal }: SolverOptions): void {
  if (overlap !== undefined && alternatives === undefined) throw new UsageError("--overlap needs --alternatives");
  if (overlap !== undefined && !(typeof overlap === "number" && overlap >= 0 && overlap <= 1))
    throw new UsageError(`found ${overlap} for --overlap, expected a number from 0 to 1`);
  if (alternatives !== undefined && (k !== undefined || allOptimal)) {
    const other = allOptimal ? "--all-optimal" : "--k";
    throw new UsageError(`--alternatives and ${other} list different paths; leave out one of the two`);
  }
}

function checkRanking({ isPareto }: Plan, options: SolverOptions): void {
  const flag = rankingFlag(options);
  const { alternatives, k = alternatives ?? 1, allOptimal, epsilon } = options;
  if (!flag) return;
  if (!Number.isSafeInteger(k) || k < 1)
    throw new UsageError(`found ${k} for ${allOptimal ? "--k" : flag}, expected a whole number from 1`);
  if (isPareto) throw new UsageError(`${flag} ranks paths, but a pareto goal has no order; use minimize or maximize`);
  if (epsilon) throw new UsageError(`${flag} lists paths in their exact order; leave out --epsilon`);
}

/** Refuses options that mean nothing for the plan's goal. */
export function checkSolverOptions(plan: Plan, options: SolverOptions): void {
  checkAlternatives(options);
  checkRanking(plan, options);
  const listing = plan.isPareto ? "a pareto goal" : rankingFlag(options);
  if (options.bestFound && listing) {
    throw new UsageError(`--best-found is for one best path, and ${listing} lists several; leave out one of the two`);
  }
  const [{ objectives }, { maxCost, epsilon }] = [plan, options];
  const flag = maxCost !== undefined ? "--max-cost" : epsilon ? "--epsilon" : undefined;
  if (flag && (objectives.length > 1 || objectives[0].isMaximized)) {
    throw new UsageError(`${flag} needs a goal that minimizes one objective; state a bound after s.t. instead`);
  }
}
