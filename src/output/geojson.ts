import { OpqError } from "../errors.js";
import { coordinatesOf, shapeOf, type Coordinates } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { summaryJson, type Format, type Walk } from "./format.js";
import { stepsOf, verticesOf, type ShownColumn } from "./route.js";

/** A FeatureCollection (RFC 7946) with one feature per answer. */
export function pathsAsGeojson(graph: Graph, shown: readonly ShownColumn[]): Format {
  const axes = coordinatesOf(graph);
  if (!axes) {
    throw new OpqError(
      "the graph has no coordinates, which GeoJSON needs; load it with --coords, or with --vertices and columns lon and lat",
    );
  }
  return {
    header: '{"type":"FeatureCollection","features":[',
    separator: ",",
    footer: "\n]}\n",
    entry(summary, walk) {
      const properties = summaryJson(summary, walk && stepsOf(graph, walk, shown));
      const geometry = JSON.stringify(walk ? lineString(graph, axes, walk) : null);
      return `\n{"type":"Feature","properties":${properties},"geometry":${geometry}}`;
    },
  };
}

function lineString(graph: Graph, { lon, lat, has }: Coordinates, walk: Walk): object | null {
  if (!verticesOf(graph, walk).every(has)) return null;
  const start: Point = [lon[walk.start], lat[walk.start]];
  // A LineString needs two positions, even for the empty path.
  const rest = walk.arcs.length === 0 ? [start] : Array.from(walk.arcs).flatMap((arc) => shapeOf(graph, arc).slice(1));
  return { type: "LineString", coordinates: [start, ...rest] };
}
