// What a feature's geometry means to a graph, and how it is measured.
import { distance } from "geokdbush";
import { OpqError, type Place } from "../../errors.js";
import type { Point } from "../../graph/graph.js";
import { counted, excerpt, warnAt, type LoadOptions } from "../core/options.js";

export interface Geometry {
  /** Each has two points or more. */
  readonly lines: readonly Point[][];
  readonly point?: Point;
  /** What it is, if it is neither lines nor a point, and not empty. */
  readonly other?: string;
  readonly isProjected?: boolean;
}

export const NO_GEOMETRY: Geometry = { lines: [] };
export const METRES_PER_DEGREE = (6_371_000 * Math.PI) / 180;

const OTHERS = new Map([
  ["Polygon", "polygon"],
  ["MultiPolygon", "polygon"],
  ["MultiPoint", "MultiPoint"],
]);

/** Checks a GeoJSON geometry, whose positions `accepts` must allow. */
export function geometryOf(value: unknown, place: Place, accepts: (x: number, y: number) => boolean): Geometry {
  const { type, coordinates, geometries } = (value ?? {}) as Record<string, unknown>;
  const listOf = (list: unknown, least: number): unknown[] => {
    if (Array.isArray(list) && list.length >= least) return list;
    throw unexpected(list, `coordinates: a list of ${least} or more`, place);
  };
  const pointOf = (position: unknown): Point => {
    const [x, y] = listOf(position, 2);
    if (typeof x === "number" && typeof y === "number" && accepts(x, y)) return [x + 0, y + 0];
    throw unexpected(
      position,
      "[longitude, latitude] in degrees; convert it to WGS 84 with ogr2ogr -t_srs EPSG:4326",
      place,
    );
  };
  const linesOf = (list: unknown): Point[][] => (listOf(list, 0).length === 0 ? [] : [listOf(list, 2).map(pointOf)]);
  if (OTHERS.has(type as string)) return { lines: [], other: OTHERS.get(type as string) };
  if (type === undefined || coordinates === null) return NO_GEOMETRY;
  if (type === "Point")
    return listOf(coordinates, 0).length === 0 ? NO_GEOMETRY : { lines: [], point: pointOf(coordinates) };
  if (type === "LineString") return { lines: linesOf(coordinates) };
  if (type === "MultiLineString") return { lines: listOf(coordinates, 0).flatMap(linesOf) };
  if (type !== "GeometryCollection") throw unexpected(type, "a type of geometry, such as LineString", place);
  const lines = listOf(geometries, 0).flatMap((member) => geometryOf(member, place, accepts).lines);
  return lines.length > 0 ? { lines } : { lines, other: "lineless collection" };
}

export function unexpected(value: unknown, expected: string, place: Place): OpqError {
  const found = value === undefined ? "nothing" : excerpt(typeof value === "string" ? value : JSON.stringify(value));
  return new OpqError(`found ${found}, expected ${expected}`, place);
}

/** Whether coordinates are degrees or lie in a plane, which shows only once all are known. */
export class Plane {
  isProjected = false;

  get axes(): readonly string[] {
    return this.isProjected ? ["x", "y"] : ["lon", "lat"];
  }

  note({ lines, point, isProjected = false }: Geometry): void {
    const isBeyond = ([x, y]: Point): boolean => Math.abs(x) > 360 || Math.abs(y) > 90;
    this.isProjected ||= isProjected || (!!point && isBeyond(point)) || lines.some((line) => line.some(isBeyond));
  }

  /** In metres, or in the plane's own unit. */
  distance(a: Point, b: Point): number {
    return this.isProjected ? Math.hypot(a[0] - b[0], a[1] - b[1]) : 1000 * distance(a[0], a[1], b[0], b[1]);
  }

  lengthOf(points: readonly Point[]): number {
    return points.reduce((sum, point, i) => (i === 0 ? 0 : sum + this.distance(points[i - 1], point)), 0);
  }

  /** How long a unit of each axis is at this y. */
  scaleAt(y: number): Point {
    return this.isProjected ? [1, 1] : [METRES_PER_DEGREE * Math.cos((y * Math.PI) / 180), METRES_PER_DEGREE];
  }
}

/** Counts the features that give a graph nothing. */
export class Skipped {
  private readonly counts = new Map<string, number>();
  private firstLine?: number;

  add(noun: string | undefined, line?: number): void {
    this.counts.set((noun ??= "empty feature"), (this.counts.get(noun) ?? 0) + 1);
    this.firstLine ??= line;
  }

  tell(options: LoadOptions, file: string): void {
    const list = Array.from(this.counts, ([noun, count]) => counted(count, noun)).join(", ");
    if (list) warnAt(options, { file, line: this.firstLine }, `skipped ${list}`);
  }
}
