import type { Graph } from "../graph/graph.js";
import { answersAsNdjson } from "./answers.js";
import { summaryJson, type Format } from "./core/format.js";
import { stepsOf, type ShownColumn } from "./core/route.js";

export function pathsAsNdjson(graph: Graph, shown: readonly ShownColumn[]): Format {
  return {
    costWriters: answersAsNdjson(graph).costWriters,
    entry: (summary, walk) => `${summaryJson(summary, walk && stepsOf(graph, walk, shown))}\n`,
  };
}
