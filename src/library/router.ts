import type { Graph } from "../graph/graph.js";
import { findShownColumns, stepsOf, type Route, type ShownColumn } from "../output/core/route.js";
import type { Plan } from "../plan/plan.js";
import type { SolverOptions } from "../search/core/answers.js";
import { createSolver } from "../search/solver.js";
import { Binder, checkParameterNames } from "../batch/queries/binder.js";
import { rowOfRequest, type Request } from "../batch/queries/rows.js";
import { reportAnswers } from "../batch/jobs/answers/summaries.js";
import { solveTrip } from "../batch/jobs/answers/trips.js";
import { cutsEdges } from "../batch/queries/trip.js";
import { PositionWarnings } from "../batch/run/warnings.js";
import type { SnapOptions } from "../places/locator.js";

export interface RouterOptions extends SolverOptions, SnapOptions {
  /** Names of columns to read along each path. */
  readonly with?: readonly string[];
  /** Told of positions that lie far from the network, and of sums that a part of an edge has no share of. */
  readonly onWarning?: (message: string) => void;
}

export interface Router {
  /** The paths in rank order, or one route whose status says why there is none. A bad request throws `OpqError`. */
  route(request: Request): Route[];
}

/** A router whose columns to show may change from one request to the next. */
export type Answerer = (request: Request, shown: readonly ShownColumn[]) => Route[];

export function createAnswerer(graph: Graph, plan: Plan, options: Omit<RouterOptions, "with">): Answerer {
  const solver = createSolver(graph, plan, options);
  const binder = new Binder(graph, plan, { snap: options.snap, maxSnap: options.maxSnap });
  const { onWarning } = options;
  const warnings = onWarning && new PositionWarnings(plan, onWarning);
  return (request, shown) => {
    checkParameterNames(Object.keys(request.parameters ?? {}), plan.parameters);
    const trip = binder.trip(rowOfRequest(request, plan.parameters));
    if (onWarning) for (const doubt of [...binder.doubtsOnEnds(trip), ...binder.doubtsOn(trip)]) onWarning(doubt);
    if (warnings && cutsEdges(trip)) warnings.onPartEdges();
    const routes: Route[] = [];
    reportAnswers(graph, { query: 1 }, solveTrip(graph, solver, binder, trip), (summary, walk) => {
      const fields = Object.entries({ ...summary, ...(walk && stepsOf(graph, walk, shown)) });
      routes.push(Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as Route);
    });
    return routes;
  };
}

/** Answers queries by vertex ids on the calling thread. Make one and reuse it. */
export function createRouter(graph: Graph, plan: Plan, options: RouterOptions = {}): Router {
  const answer = createAnswerer(graph, plan, options);
  const shown = findShownColumns(graph, options.with ?? []);
  return { route: (request) => answer(request, shown) };
}
