import { fingerprint, type Sections } from "./assemble.js";
import type { Graph } from "./graph.js";
import type { Schema } from "./schema.js";
import { adoptGraph, shareGraph } from "./storage.js";

type Marks = Pick<Schema, "throughColumn" | "accessColumn" | "bannedPathCount" | "measures" | "origin">;

/** The same graph with facts that only its reader knows, and the sections that go with them. */
export function withMarks(graph: Graph, marks: Marks, added: Sections = {}): Graph {
  const { metadata, sections } = shareGraph(graph);
  return adoptGraph({
    metadata: { ...metadata, ...marks, fingerprint: fingerprint([metadata.fingerprint, marks], added) },
    sections: { ...sections, ...added },
  });
}
