import type { Graph, Point } from "../graph/graph.js";
import { summaryJson, type Format } from "./format.js";
import { groundFor, lineOf } from "./ground.js";
import { stepsOf, type ShownColumn } from "./route.js";

/** A FeatureCollection (RFC 7946) with one feature per answer. */
export function pathsAsGeojson(graph: Graph, shown: readonly ShownColumn[]): Format {
  const ground = groundFor("GeoJSON", graph);
  return {
    header: '{"type":"FeatureCollection","features":[',
    separator: ",",
    footer: "\n]}\n",
    entry(summary, walk) {
      const properties = summaryJson(summary, walk && stepsOf(graph, walk, shown));
      const line = walk && lineOf(ground, walk);
      return `\n{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(line ? lineString(line) : null)}}`;
    },
  };
}

/** A LineString needs two positions, even for the empty path. */
function lineString(line: readonly Point[]): object {
  return {
    type: "LineString",
    coordinates: line.length > 1 ? line : [line[0], line[0]],
  };
}
