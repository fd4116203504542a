// What a pathfinder is asked.
import type { Point } from "../graph/graph.js";
import type { VertexId } from "../output/core/format.js";
import type { SnapOptions } from "../places/locator.js";
import type { SpeedUp } from "../plan/derivation/speed-ups.js";

/** A vertex id, a position as `[lon, lat]` or `"@lon,lat"`, or `"column=value"`. */
export type Endpoint = VertexId | Point;

/** A geometry, a feature or a collection, in GeoJSON. */
export interface GeoJson {
  readonly type: string;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
  readonly geometry?: unknown;
  readonly properties?: unknown;
  readonly features?: unknown;
}

/**
 * Values for a spec's parameters, by name. A `vertex` is an endpoint, and `vertices` and `edges` are arrays.
 * An `area` is GeoJSON, or the name of a file that holds it.
 */
export type ParameterValues = Readonly<Record<string, boolean | Endpoint | readonly Endpoint[] | GeoJson | undefined>>;

/** A pathfinder takes these as its defaults, and each request may override them. */
export interface SearchOptions extends SnapOptions {
  readonly parameters?: ParameterValues;
  /** A path that costs more counts as none. */
  readonly maxCost?: number;
  /** Accepts a path that costs up to 1 + epsilon times the best. The constraint is still kept exactly. */
  readonly epsilon?: number;
  /** For each search; past it, the status is `limit`. */
  readonly timeoutSeconds?: number;
  /** For each search; past it, the status is `limit`. */
  readonly maxMemoryBytes?: number;
}

export interface PathfinderOptions extends SearchOptions {
  /** Speed-ups to leave out. None changes a cost. */
  readonly without?: readonly SpeedUp[];
  /** Told of likely slips in the spec, such as a label that the graph never uses, and of doubtful positions. */
  readonly onWarning?: (message: string) => void;
}

export interface CostRequest extends SearchOptions {
  /** `null` leaves the start free. */
  readonly from: Endpoint | null;
  /** `null` leaves the end free. */
  readonly to: Endpoint | null;
  /** Makes a `limit` carry the best feasible path so far, and a bound on the optimum. */
  readonly bestFound?: boolean;
}

export interface RouteRequest extends CostRequest {
  /** Names of edge or vertex columns to read along the path. */
  readonly with?: readonly string[];
}

export interface RoutesRequest extends RouteRequest {
  /** Lists this many of the best paths, or all if there are fewer. */
  readonly k?: number;
  /** Lists the paths that tie for best. If there are more than `k`, by default 1,000, the status is `limit`. */
  readonly allOptimal?: boolean;
  /** Lists the best path and then routes that really differ, up to this many in all. */
  readonly alternatives?: number;
  /** How much of an earlier route's cost an alternative may have in common with it: from 0 to 1, by default 0.7. */
  readonly overlap?: number;
}

/** For work that may be shared among threads. Its result does not depend on their number. */
export interface WorkOptions {
  /** By default, one per core. */
  readonly threads?: number;
  readonly onProgress?: (done: number, total?: number) => void;
}

export interface MatrixRequest extends SearchOptions, WorkOptions {
  /** By default, every vertex. */
  readonly sources?: readonly Endpoint[];
  /** By default, every vertex. */
  readonly targets?: readonly Endpoint[];
}
