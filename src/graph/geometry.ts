// Where vertices lie, and the lines that arcs follow.
import type { Column, Graph, Point } from "./graph.js";
import { tailOf } from "./lookup.js";
import type { ColumnSchema } from "./schema.js";

const COORDINATE_NAMES = [
  ["lon", "lat"],
  ["lng", "lat"],
  ["longitude", "latitude"],
  ["x", "y"],
];

export interface Coordinates {
  /** By vertex: eastward and northward. */
  readonly lon: Column["values"];
  readonly lat: Column["values"];
  /** Whether the values are too large for degrees, and so lie in a plane. */
  readonly isProjected: boolean;
  /** Whether the vertex has both. */
  readonly has: (vertex: number) => boolean;
}

const knownCoordinates = new WeakMap<Graph, Coordinates | undefined>();

/** The vertex columns that hold the eastward and the northward coordinate. */
export function coordinateColumns<T extends Pick<ColumnSchema, "name" | "type">>({
  vertexColumns,
}: {
  readonly vertexColumns: readonly T[];
}): T[] | undefined {
  const numeric = vertexColumns.filter(({ type }) => type === "int" || type === "real");
  return COORDINATE_NAMES.map((names) =>
    names.flatMap((wanted) => numeric.find(({ name }) => name.toLowerCase() === wanted) ?? []),
  ).find((axes) => axes.length === 2);
}

/** Undefined if the graph has no such columns as `lon` and `lat`. */
export function coordinatesOf(graph: Graph): Coordinates | undefined {
  if (!knownCoordinates.has(graph)) knownCoordinates.set(graph, findCoordinates(graph));
  return knownCoordinates.get(graph);
}

function findCoordinates({ schema, vertexColumns }: Graph): Coordinates | undefined {
  const axes = coordinateColumns(schema);
  if (!axes) return undefined;
  const [lon, lat] = axes.map((axis) => vertexColumns[schema.vertexColumns.indexOf(axis)]);
  const [lonReach, latReach] = axes.map(({ min, max }) => Math.max(-min, max));
  return {
    lon: lon.values,
    lat: lat.values,
    isProjected: lonReach > 360 || latReach > 90,
    has: (vertex) => lon.filled?.[vertex] !== 0 && lat.filled?.[vertex] !== 0,
  };
}

/** Small `x` and `y` may as well lie in a plane, except on a street map. */
export function isSurelyInDegrees(graph: Graph): boolean {
  if (coordinatesOf(graph)?.isProjected !== false) return false;
  const isXy = coordinateColumns(graph.schema)?.[0].name.toLowerCase() === "x";
  return !isXy || graph.schema.edgeColumns.some(({ name }) => name.toLowerCase() === "highway");
}

export function isOffEarth(lon: number, lat: number): boolean {
  return Math.abs(lon) > 360 || Math.abs(lat) > 90;
}

/** All points from the arc's tail to its head, both included. Both must have coordinates. */
export function shapeOf(graph: Graph, arc: number): Point[] {
  const { lon, lat, isProjected } = coordinatesOf(graph)!;
  const [start, end] = [tailOf(graph, arc), graph.head[arc]].map((v): Point => [lon[v], lat[v]]);
  const between = storedPoints(graph, arc);
  // A projected OSMnx graph keeps its vertices' degrees, but has its shapes in metres.
  if (!isProjected && between.some(([x, y]) => isOffEarth(x, y))) return [start, end];
  while (between.length > 0 && isSame(between[0], start)) between.shift();
  while (between.length > 0 && isSame(between[between.length - 1], end)) between.pop();
  return [start, ...between, end];
}

function storedPoints({ shapes }: Graph, arc: number): Point[] {
  const shape = shapes?.ofArc[arc];
  if (!shape) return [];
  const { first, points } = shapes;
  const list: Point[] = [];
  for (let i = first[Math.abs(shape) - 1]; i < first[Math.abs(shape)]; i++)
    list.push([points[2 * i], points[2 * i + 1]]);
  return shape < 0 ? list.reverse() : list;
}

function isSame(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}
