import type { Point } from "../graph/graph.js";
import type { EdgePosition } from "../graph/positions.js";

/** Where on the graph a place lies. */
export interface Location {
  /** For a place on an edge, the nearer of that edge's ends. */
  readonly vertex: number;
  readonly position?: EdgePosition;
  /** The point that was given, if one was. */
  readonly point?: Point;
  /** From that point: in metres, or in the graph's own units if its coordinates are projected. */
  readonly distance?: number;
}

export type Snapped = Location & Required<Pick<Location, "point" | "distance">>;

export type Role = "from" | "to" | "stop";

export type ArcTest = (arc: number) => boolean;

/** What a spec lets any path do. A test is absent if it would pass everything. */
export interface Passage {
  readonly isUsable?: ArcTest;
  readonly mayTurn?: (before: number, after: number) => boolean;
}
