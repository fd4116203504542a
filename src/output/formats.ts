import { UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { answersAsNdjson, answersAsTsv } from "./answers.js";
import type { Format } from "./format.js";
import { pathsAsGeojson } from "./geojson.js";
import { pathsAsNdjson } from "./ndjson.js";
import { costsAsNpy, type Shape } from "./npy.js";
import { findShownColumns } from "./route.js";
import { pathsAsText } from "./text.js";
import { pathsAsTsv } from "./tsv.js";

export const ANSWER_FORMATS = ["ndjson", "tsv", "npy"] as const;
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

/** What a format needs to know of the queries. */
export interface Asking {
  readonly hasIds?: boolean;
  readonly hasEpsilon?: boolean;
  readonly isMaximized?: boolean;
  /** Present if the queries are all pairs. */
  readonly shape?: Shape;
}

export function createFormat(
  graph: Graph,
  style: Style,
  { hasIds = false, hasEpsilon = false, isMaximized = false, shape }: Asking = {},
): Format {
  if (style.format === "npy") {
    if (!shape) throw new UsageError("--format npy writes a matrix, and needs --all-pairs");
    return costsAsNpy(shape, isMaximized);
  }
  if (style.print === "answers")
    return style.format === "tsv" ? answersAsTsv(hasIds, hasEpsilon) : answersAsNdjson(graph);
  const writers = { ndjson: pathsAsNdjson, tsv: pathsAsTsv, text: pathsAsText, geojson: pathsAsGeojson };
  return writers[style.format](graph, findShownColumns(graph, style.with ?? []));
}

export function showsPaths(style: Style): boolean {
  return style.print === "paths" || style.format === "ndjson";
}
