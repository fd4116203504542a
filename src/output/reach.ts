import { type Coordinates, coordinatesOf } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { segmentLengths } from "../graph/positions.js";
import type { Output } from "../io/output.js";
import { METRES_PER_DEGREE } from "../places/nearest-edge.js";
import { cutAtAntimeridian } from "./antimeridian.js";
import { type Ground, groundInDegrees } from "./core/ground.js";
import { columnNamed } from "./core/route.js";
import { printable, rounded } from "./core/wording.js";
import { writeFeatures } from "./geojson.js";
import { outlinesOf, type Polygon } from "./outline.js";
import { drawMap, groundForMap } from "./thematic-map.js";

export const REACH_FORMATS = ["geojson", "svg", "html"] as const;
export const REACH_SHAPES = ["area", "lines"] as const;

export interface ReachStyle {
  readonly format?: (typeof REACH_FORMATS)[number];
  readonly shape?: (typeof REACH_SHAPES)[number];
}

/** A stretch of an arc, between two fractions. */
export interface Stretch {
  readonly arc: number;
  readonly from: number;
  readonly to: number;
}

export interface Reach {
  /** By rising cost. No stretch overlaps another of its limit, in either direction. */
  readonly limits: readonly { readonly maxCost: number; readonly stretches: readonly Stretch[] }[];
  readonly places: readonly Point[];
  readonly isToPlaces: boolean;
  /** As it was written. */
  readonly objective: string;
}

/** From the nearest limit to the furthest, as red, green and blue. */
const RAMPS = {
  area: [
    [24, 98, 160],
    [176, 226, 178],
  ],
  lines: [
    [16, 62, 122],
    [96, 196, 168],
  ],
};
const LINE_PIXELS = 2.2;

function shadeOf(shape: keyof typeof RAMPS, i: number, count: number): string {
  const [[near, far], share] = [RAMPS[shape], count > 1 ? i / (count - 1) : 0.4];
  return `rgb(${near.map((value, k) => Math.round(value + share * (far[k] - value)))})`;
}

/** By the column `length`, or else along the lines: in metres, or in the units of a projected graph. */
function lengthOf(graph: Graph, ground: Ground, stretches: readonly Stretch[]): number {
  const column = columnNamed(graph.edgeColumns, "length");
  const { isProjected } = coordinatesOf(graph) as Coordinates;
  const wholeLength = (arc: number): number => {
    if (column && !column.dictionary && column.filled?.[arc] !== 0) return column.values[arc];
    const lengths = segmentLengths(ground.shapeOf(arc) ?? [], isProjected);
    return lengths.reduce((a, b) => a + b, 0) * (isProjected ? 1 : METRES_PER_DEGREE);
  };
  const total = stretches.reduce((sum, { arc, from, to }) => sum + wholeLength(arc) * (to - from), 0);
  return Number(total.toFixed(total < 100 ? 3 : 1));
}

/** Refuses a graph that the format cannot show, before any work is done. */
export function reachWriter(
  graph: Graph,
  { format = "geojson", shape = "area" }: ReachStyle,
  warn: (message: string) => void,
): (reach: Reach, output: Output) => Promise<void> {
  const { ground, warning } =
    format === "geojson" ? groundInDegrees("GeoJSON", graph) : { ground: groundForMap(graph), warning: undefined };
  if (warning) warn(warning);
  const lineOf = ({ arc, from, to }: Stretch): Point[][] => {
    const line = ground.shapeOf(arc, from > 0 ? from : undefined, to < 1 ? to : undefined);
    return line ? [line] : [];
  };
  return async (reach, output) => {
    const lines = reach.limits.map(({ stretches }) => stretches.flatMap(lineOf));
    const areas = shape === "area" ? await outlinesOf(lines, ground.isDegrees) : undefined;
    const limits = reach.limits.map(({ maxCost, stretches }, i) => ({
      i,
      maxCost,
      length: lengthOf(graph, ground, stretches),
    }));
    if (format === "geojson") {
      return writeFeatures(output, limits, ({ i, ...properties }) => ({
        properties,
        geometry: areas
          ? areaOf(areas[i])
          : { type: "MultiLineString", coordinates: lines[i].flatMap(cutAtAntimeridian) },
      }));
    }
    const looks = limits.map(({ i }) => ({
      colour: shadeOf(shape, i, limits.length),
      width: areas ? undefined : LINE_PIXELS,
    }));
    const isInMetres =
      graph.schema.origin !== undefined || (ground.isDegrees && !columnNamed(graph.edgeColumns, "length"));
    const road = (length: number): string =>
      isInMetres ? `${rounded(Number((length / 1000).toFixed(1)))} km of road` : `a length of ${rounded(length)}`;
    const ends = reach.places.length === 1 ? "the marked place" : `the nearest of ${reach.places.length} places`;
    return output.write(
      drawMap(format, {
        graph,
        ground,
        title: "Service area",
        remark: `By ${printable(reach.objective.replace(/\s+/g, " "))}, ${reach.isToPlaces ? "to" : "from"} ${ends}`,
        layers: limits.map(({ i }) => ({ ...looks[i], lines: areas ? areas[i].flat() : lines[i] })).reverse(),
        legend: limits.map(({ i, maxCost, length }) => ({
          ...looks[i],
          text: `within ${rounded(maxCost)}: ${road(length)}`,
        })),
        places: reach.places,
        vertices: (reach.limits[0]?.stretches ?? []).map(({ arc }) => graph.head[arc]),
      }),
    );
  };
}

function areaOf(polygons: readonly Polygon[]): object {
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}
