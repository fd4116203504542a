import type { Graph, Point } from "../graph/graph.js";
import { cutAtAntimeridian } from "./antimeridian.js";
import { summaryJson, type Format } from "./core/format.js";
import { groundInDegrees, lineOf } from "./core/ground.js";
import { stepsOf, type ShownColumn } from "./core/route.js";

/** A FeatureCollection (RFC 7946) with one feature per answer. */
export function pathsAsGeojson(graph: Graph, shown: readonly ShownColumn[]): Format {
  const { ground, warning } = groundInDegrees("GeoJSON", graph);
  return {
    warning,
    header: '{"type":"FeatureCollection","features":[',
    separator: ",",
    footer: "\n]}\n",
    entry(summary, walk) {
      const properties = summaryJson(summary, walk && stepsOf(graph, walk, shown));
      const line = walk && lineOf(ground, walk);
      return `\n{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(line ? geometryOf(line) : null)}}`;
    },
  };
}

function geometryOf(line: readonly Point[]): object {
  const parts = cutAtAntimeridian(line);
  return parts.length > 1
    ? { type: "MultiLineString", coordinates: parts }
    : { type: "LineString", coordinates: parts[0] };
}
