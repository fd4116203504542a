import { fingerprint } from "./assemble.js";
import type { Graph } from "./graph.js";
import type { Schema } from "./schema.js";
import { adoptGraph, shareGraph } from "./storage.js";

/** The same graph with facts that only its reader knows. */
export function withMarks(graph: Graph, marks: Pick<Schema, "throughColumn" | "origin">): Graph {
  const { metadata, sections } = shareGraph(graph);
  return adoptGraph({
    metadata: { ...metadata, ...marks, fingerprint: fingerprint([metadata.fingerprint, marks], {}) },
    sections,
  });
}
