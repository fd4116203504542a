import type { Graph, Point } from "../graph/graph.js";
import type { Output } from "../io/output.js";
import { cutAtAntimeridian } from "./antimeridian.js";
import { type Format, summaryJson } from "./core/format.js";
import { groundInDegrees, lineOf } from "./core/ground.js";
import { type ShownColumn, stepsOf } from "./core/route.js";
import { writeLines } from "./document.js";

const COLLECTION = { header: '{"type":"FeatureCollection","features":[', separator: ",", footer: "\n]}\n" };

export async function writeFeatures<Item>(
  output: Output,
  items: readonly Item[],
  featureOf: (item: Item) => { properties: object; geometry: object | null },
): Promise<void> {
  const { header, separator, footer } = COLLECTION;
  await writeLines(
    output,
    header,
    items,
    (item, i) => `${i > 0 ? separator : ""}\n${JSON.stringify({ type: "Feature", ...featureOf(item) })}`,
  );
  await output.write(footer);
}

/** A FeatureCollection (RFC 7946) with one feature per answer. */
export function pathsAsGeojson(graph: Graph, shown: readonly ShownColumn[]): Format {
  const { ground, warning } = groundInDegrees("GeoJSON", graph);
  return {
    warning,
    ...COLLECTION,
    entry(summary, walk) {
      const properties = summaryJson(summary, walk && stepsOf(graph, walk, shown));
      const line = walk && lineOf(ground, walk);
      return `\n{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(line ? geometryOf(line) : null)}}`;
    },
  };
}

export function geometryOf(line: readonly Point[]): object {
  const parts = cutAtAntimeridian(line);
  return parts.length > 1
    ? { type: "MultiLineString", coordinates: parts }
    : { type: "LineString", coordinates: parts[0] };
}
