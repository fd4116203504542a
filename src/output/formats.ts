import { UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { answersAsNdjson, answersAsTsv } from "./answers.js";
import type { Format, TableColumns } from "./core/format.js";
import { findShownColumns } from "./core/route.js";
import { answersAsCsv, pathsAsCsv } from "./csv.js";
import { pathsAsDot } from "./dot.js";
import { pathsAsGeojson } from "./geojson.js";
import { pathsAsGpx } from "./gpx.js";
import { pathsAsHtml } from "./html.js";
import { pathsAsNdjson } from "./ndjson.js";
import { costsAsNpy, type Shape } from "./npy.js";
import { answersAsParquet } from "./parquet-answers.js";
import { pathsAsSvg } from "./svg.js";
import { pathsAsText } from "./text.js";
import { pathsAsTsv } from "./tsv.js";

export const ANSWER_FORMATS = ["ndjson", "tsv", "npy", "csv", "parquet"] as const;
export const PATH_FORMATS = ["ndjson", "tsv", "text", "geojson", "gpx", "dot", "svg", "html", "csv"] as const;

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
  /** The column that cuts a path into legs, or false for none. By default one such as `line` or `name`. */
  readonly groupBy?: string | false;
}

export type Style = AnswerStyle | PathStyle;

/** What a format needs to know of the queries. */
export interface Asking extends TableColumns {
  readonly isMaximized?: boolean;
  /** Several objectives are text. */
  readonly costType?: "int" | "real" | "text";
  /** As they were written. */
  readonly objectives?: readonly string[];
  /** Present if the queries are all pairs. */
  readonly shape?: Shape;
}

export function createFormat(graph: Graph, style: Style, asking: Asking = {}): Format {
  const { isMaximized = false, shape, objectives } = asking;
  if (style.format === "npy") {
    if (!shape) throw new UsageError("--format npy writes a matrix, and needs --all-pairs");
    return costsAsNpy(shape, isMaximized, asking);
  }
  if (style.format === "parquet") return answersAsParquet(graph, asking);
  if (style.print === "answers" && style.format === "csv") return answersAsCsv(asking);
  if (style.print === "answers") return style.format === "tsv" ? answersAsTsv(asking) : answersAsNdjson(graph, asking);
  const { format, groupBy } = style;
  const shown = findShownColumns(graph, style.with ?? []);
  if (format === "text") return pathsAsText(graph, shown, groupBy);
  if (format === "svg") return pathsAsSvg(graph, { groupBy, objectives });
  if (format === "html") return pathsAsHtml(graph, { groupBy, objectives });
  const writers = {
    ndjson: pathsAsNdjson,
    tsv: pathsAsTsv,
    csv: pathsAsCsv,
    geojson: pathsAsGeojson,
    gpx: pathsAsGpx,
    dot: pathsAsDot,
  };
  return writers[format](graph, shown, asking);
}

export function isBinary(format: string | undefined): format is "npy" | "parquet" {
  return format === "npy" || format === "parquet";
}

export function showsPaths(style: Style): boolean {
  return style.print === "paths" || style.format === "ndjson";
}
