import { OpqError } from "../../errors.js";
import { coordinateColumns, coordinatesOf, isSurelyInDegrees, shapeOf } from "../../graph/geometry.js";
import type { Graph, Point } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import { shapeBetween } from "../../graph/positions.js";
import type { Walk } from "./format.js";
import { isCut, spanOf } from "./parts.js";

/** Where vertices and arcs lie, if that is known: by the graph's coordinates, or in a layout. */
export interface Ground {
  /** Not assumed of small `x` and `y`, except on a street map. */
  readonly isDegrees: boolean;
  pointOf(vertex: number): Point | undefined;
  /** The arc's line, or its part between two fractions. A layout has only whole lines. */
  shapeOf(arc: number, from?: number, to?: number): Point[] | undefined;
}

export function groundOf(graph: Graph): Ground | undefined {
  const coordinates = coordinatesOf(graph);
  if (!coordinates) return undefined;
  const { lon, lat, has } = coordinates;
  return {
    isDegrees: isSurelyInDegrees(graph),
    pointOf: (vertex) => (has(vertex) ? [lon[vertex], lat[vertex]] : undefined),
    shapeOf(arc, from, to) {
      if (!has(graph.head[arc]) || !has(tailOf(graph, arc))) return undefined;
      return (from ?? to) === undefined
        ? shapeOf(graph, arc)
        : withoutNoise(shapeBetween(graph, arc, from ?? 0, to ?? 1), from, to);
    },
  };
}

/** Rounds the ends that were cut to nine decimals or twelve digits, which is finer than a millimetre. */
function withoutNoise(line: Point[], from?: number, to?: number): Point[] {
  const short = (value: number): number => Number(Number(value.toFixed(9)).toPrecision(12));
  const rounded = ([x, y]: Point): Point => [short(x), short(y)];
  if (from !== undefined) line[0] = rounded(line[0]);
  if (to !== undefined) line[line.length - 1] = rounded(line[line.length - 1]);
  return line;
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
export function lineOf(ground: Ground, walk: Walk): Point[] | undefined {
  const { start, arcs } = walk;
  const first = ground.pointOf(start);
  if (!first) return undefined;
  const line = [first];
  const hasCuts = isCut(walk);
  for (let step = 0; step < arcs.length; step++) {
    const span = hasCuts ? spanOf(walk, step) : undefined;
    const shape = ground.shapeOf(arcs[step], span?.fromFraction, span?.toFraction);
    if (!shape) return undefined;
    if (step === 0) line[0] = shape[0];
    for (let i = 1; i < shape.length; i++) line.push(shape[i]);
  }
  return line;
}
