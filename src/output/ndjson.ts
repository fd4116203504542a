import type { Graph } from "../graph/graph.js";
import { answersAsNdjson } from "./answers.js";
import { type Format, summaryJson, type TableColumns } from "./core/format.js";
import { type ShownColumn, stepsOf } from "./core/route.js";

export function pathsAsNdjson(graph: Graph, shown: readonly ShownColumn[], columns: TableColumns): Format {
  return {
    costWriters: answersAsNdjson(graph, columns).costWriters,
    entry: (summary, walk) => `${summaryJson(summary, walk && stepsOf(graph, walk, shown))}\n`,
  };
}
