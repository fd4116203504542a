import type { Graph } from "../graph/graph.js";
import { answersAsNdjson, answersAsTsv } from "./answers.js";
import type { Format } from "./format.js";
import { pathsAsGeojson } from "./geojson.js";
import { pathsAsNdjson } from "./ndjson.js";
import { findShownColumns } from "./route.js";
import { pathsAsText } from "./text.js";
import { pathsAsTsv } from "./tsv.js";

export const ANSWER_FORMATS = ["ndjson", "tsv"] as const;
export const PATH_FORMATS = ["ndjson", "tsv", "text", "geojson"] as const;

/** Answers as `opq-run` prints them. */
export interface AnswerStyle {
  readonly print: "answers";
  readonly format: (typeof ANSWER_FORMATS)[number];
}

/** Paths as `opq-path` prints them. */
export interface PathStyle {
  readonly print: "paths";
  readonly format: (typeof PATH_FORMATS)[number];
  /** Names of columns to show along each path. */
  readonly with?: readonly string[];
}

export type Style = AnswerStyle | PathStyle;

export function createFormat(graph: Graph, style: Style, withIds = false): Format {
  if (style.print === "answers") return style.format === "tsv" ? answersAsTsv(withIds) : answersAsNdjson(graph);
  const writers = { ndjson: pathsAsNdjson, tsv: pathsAsTsv, text: pathsAsText, geojson: pathsAsGeojson };
  return writers[style.format](graph, findShownColumns(graph, style.with ?? []));
}

export function showsPaths(style: Style): boolean {
  return style.print === "paths" || style.format !== "tsv";
}
