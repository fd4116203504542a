import { OpqError } from "../errors.js";
import { coordinateColumns, coordinatesOf, shapeOf } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { tailOf } from "../graph/lookup.js";
import type { Walk } from "./format.js";
import { columnNamed } from "./legs.js";

/** Where vertices and arcs lie, if that is known: by the graph's coordinates, or in a layout. */
export interface Ground {
  /** Not assumed of small `x` and `y`, except on a street map. */
  readonly isDegrees: boolean;
  pointOf(vertex: number): Point | undefined;
  shapeOf(arc: number): Point[] | undefined;
}

export function groundOf(graph: Graph): Ground | undefined {
  const coordinates = coordinatesOf(graph);
  if (!coordinates) return undefined;
  const { lon, lat, has, isProjected } = coordinates;
  const isXy = coordinateColumns(graph.schema)?.[0].name.toLowerCase() === "x";
  return {
    isDegrees: !isProjected && (!isXy || !!columnNamed(graph.edgeColumns, "highway")),
    pointOf: (vertex) => (has(vertex) ? [lon[vertex], lat[vertex]] : undefined),
    shapeOf: (arc) => (has(graph.head[arc]) && has(tailOf(graph, arc)) ? shapeOf(graph, arc) : undefined),
  };
}

/** For a format that holds only longitudes and latitudes. */
export function groundInDegrees(format: string, graph: Graph): { ground: Ground; warning?: string } {
  const ground = groundOf(graph);
  if (!ground) {
    throw new OpqError(
      `the graph has no coordinates, which ${format} needs; load it with --coords, or with --vertices and columns lon and lat`,
    );
  }
  const axes = coordinateColumns(graph.schema)!
    .map(({ name }) => `v.${name}`)
    .join(" and ");
  const mend = "print the paths as svg, or load the graph with longitudes and latitudes as lon and lat";
  if (coordinatesOf(graph)!.isProjected) throw new OpqError(`${axes} are not degrees, which ${format} needs; ${mend}`);
  return {
    ground,
    warning: ground.isDegrees ? undefined : `${format} takes ${axes} as degrees; if they lie in a plane, ${mend}`,
  };
}

/** Undefined if a vertex on the way has no position. */
export function lineOf(ground: Ground, { start, arcs }: Walk): Point[] | undefined {
  const first = ground.pointOf(start);
  if (!first) return undefined;
  const line = [first];
  for (const arc of arcs) {
    const shape = ground.shapeOf(arc);
    if (!shape) return undefined;
    for (let i = 1; i < shape.length; i++) line.push(shape[i]);
  }
  return line;
}
