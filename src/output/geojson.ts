import { OpqError } from "../errors.js";
import type { Column, Graph } from "../graph/graph.js";
import { summaryJson, type Format, type Walk } from "./format.js";
import { stepsOf, verticesOf, type ShownColumn } from "./route.js";

const COORDINATE_NAMES = [
  ["lon", "lat"],
  ["lng", "lat"],
  ["longitude", "latitude"],
  ["x", "y"],
];

/** A FeatureCollection (RFC 7946) with one feature per answer. */
export function pathsAsGeojson(graph: Graph, shown: readonly ShownColumn[]): Format {
  const axes = coordinateColumns(graph);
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

function lineString(graph: Graph, axes: readonly Column[], walk: Walk): object | null {
  // A LineString needs two positions, even for the empty path.
  const vertices = walk.arcs.length === 0 ? [walk.start, walk.start] : verticesOf(graph, walk);
  if (axes.some(({ filled }) => filled && vertices.some((vertex) => !filled[vertex]))) return null;
  return { type: "LineString", coordinates: vertices.map((vertex) => axes.map(({ values }) => values[vertex])) };
}

function coordinateColumns({ vertexColumns }: Graph): Column[] {
  const numeric = vertexColumns.filter(({ schema }) => schema.type === "int" || schema.type === "real");
  for (const names of COORDINATE_NAMES) {
    const axes = names.flatMap((name) => numeric.find(({ schema }) => schema.name.toLowerCase() === name) ?? []);
    if (axes.length === names.length) return axes;
  }
  throw new OpqError(
    "the graph has no coordinates, which GeoJSON needs; load it with --coords, or with --vertices and columns lon and lat",
  );
}
