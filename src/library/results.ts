// What a pathfinder answers.
import type { Point } from "../graph/graph.js";
import type { Cell } from "../graph/lookup.js";
import type { PartEdges } from "../graph/positions.js";
import type { VertexId } from "../output/core/format.js";
import type { Route } from "../output/core/route.js";
import type { Cost, Failure } from "../search/core/answers.js";

export interface FoundCost {
  readonly status: "ok";
  /** The vertices that the request's ends stand for: for a position on an edge, one of that edge's. A free end is the path's own. */
  readonly from: VertexId;
  readonly to: VertexId;
  /** The value of the first objective. */
  readonly cost: number;
  /** The value of each objective. */
  readonly costs: readonly number[];
  /** Present if the cost is only known to be within `epsilon` of the best. */
  readonly approximate?: true;
  /** The path's own ends, present where the spec makes them differ from `from` and `to`. */
  readonly start?: VertexId;
  readonly end?: VertexId;
  /** How far a position that was given for an end lies from the network. */
  readonly fromDistance?: number;
  readonly toDistance?: number;
  /** Those positions. */
  readonly fromPoint?: Point;
  readonly toPoint?: Point;
}

export interface FoundRoute extends FoundCost, PartEdges {
  readonly vertices: readonly VertexId[];
  /** Edge numbers: 1-based positions in the input. */
  readonly edges: readonly number[];
  /** The steps, from 0, that go round a two-way ring against its line; absent if none does. */
  readonly reversed?: readonly number[];
  /** For each column that was asked for, its value at each edge or vertex; null where the cell is empty. */
  readonly with: Readonly<Record<string, readonly Cell[]>>;
}

/** A `limit` with what `bestFound` adds, each part if it is known. */
export interface BestFound<Found> {
  readonly status: "limit";
  readonly message: string;
  /** The best feasible path so far. */
  readonly best?: Omit<Found, "status">;
  /** No path is better than this in the first objective. */
  readonly bound?: number;
}

export type Outcome<Found> = Found | BestFound<Found> | Exclude<Failure, { status: "limit" | "error" }> | ErrorResult;
export type ErrorResult = { readonly status: "error"; readonly message: string };

export type CostResult = Outcome<FoundCost>;

export type RouteResult = Outcome<FoundRoute>;

/** The routes are in rank order. After `limit` or `error` they are those that were found before it. */
export type RoutesResult = { readonly routes: readonly FoundRoute[] } & (
  { readonly status: "ok" } | Exclude<RouteResult, FoundRoute>
);

export interface Matrix {
  readonly sources: readonly VertexId[];
  readonly targets: readonly VertexId[];
  /**
   * `costs[i][j]` is from source i to target j. It is `Infinity` with no path and `-Infinity` if unbounded, the other
   * way round for `maximize`, and `NaN` if the search ended in `limit` or `error`.
   */
  readonly costs: readonly Float64Array[];
}

/** An incomplete matrix has cells that are `NaN`. */
export type MatrixResult = Matrix &
  ({ readonly status: "ok" } | { readonly status: "incomplete"; readonly message: string });

/** An index is empty if none would help. It can be saved and opened all the same. */
export type IndexResult = { readonly status: "ok" } | { readonly status: "empty"; readonly message: string };

function resultOf<Found extends FoundCost>(route: Route, found?: Found): Outcome<Found> {
  const { status, message = "", bound } = route;
  if (status === "none" || status === "unbounded") return { status };
  if (status === "error") return { status, message };
  // An answer that is `ok` fails only by having a path too long to list.
  if (status === "ok") return found ?? { status: "limit", message };
  const best = found && (without(found, ["status", "message", "bound"]) as Omit<Found, "status">);
  return { status, message, ...(best && { best }), ...(bound !== undefined && { bound }) };
}

function without(object: object, names: readonly string[]): object {
  return Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));
}

function foundCost(route: Route): FoundCost {
  const costs = [route.cost as Cost].flat();
  return { ...(without(route, ["query", "rank"]) as FoundCost), cost: costs[0], costs };
}

export function costResult(route: Route): CostResult {
  return resultOf(route, route.cost === undefined ? undefined : foundCost(route));
}

export function routeResult(route: Route): RouteResult {
  const { vertices, edges, with: cells = {} } = route;
  return resultOf(route, vertices && edges && { ...foundCost(route), vertices, edges, with: cells });
}

export function routesResult(answers: readonly Route[]): RoutesResult {
  const routes: FoundRoute[] = [];
  for (const answer of answers) {
    const result = routeResult(answer);
    if (result.status !== "ok") return { ...result, routes };
    routes.push(result);
  }
  return { status: "ok", routes };
}
