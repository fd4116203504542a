import type { Graph } from "../graph/graph.js";
import { findShownColumns, stepsOf, type Route, type ShownColumn } from "../output/route.js";
import type { Plan } from "../plan/plan.js";
import type { SolverOptions } from "../search/core/answers.js";
import { createSolver } from "../search/solver.js";
import { Binder, checkParameterNames } from "../batch/queries/binder.js";
import { rowOfRequest, type Request } from "../batch/queries/rows.js";
import { reportAnswers } from "../batch/jobs/answers/summaries.js";

export interface RouterOptions extends SolverOptions {
  /** Names of columns to read along each path. */
  readonly with?: readonly string[];
}

export interface Router {
  /** The paths in rank order, or one route whose status says why there is none. A bad request throws `OpqError`. */
  route(request: Request): Route[];
}

/** A router whose columns to show may change from one request to the next. */
export type Answerer = (request: Request, shown: readonly ShownColumn[]) => Route[];

export function createAnswerer(graph: Graph, plan: Plan, options: SolverOptions): Answerer {
  const solver = createSolver(graph, plan, options);
  const binder = new Binder(graph, plan.parameters);
  return (request, shown) => {
    checkParameterNames(Object.keys(request.parameters ?? {}), plan.parameters);
    const query = binder.query(rowOfRequest(request, plan.parameters));
    const routes: Route[] = [];
    reportAnswers(graph, { ...query, query: 1 }, solver.solve(query), (summary, walk) => {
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
