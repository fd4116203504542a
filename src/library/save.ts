import type { Graph } from "../graph/graph.js";
import { graphChunks } from "../graph/storage.js";
import { openOutput, withOutput } from "../io/output.js";
import { expecting } from "./option-check.js";

const A_PATH = expecting("a file's path", (value) => typeof value === "string" && value !== "");

export async function saveChunks(owner: string, file: string, chunks: Iterable<Uint8Array>): Promise<void> {
  A_PATH(file, `the file of ${owner}`);
  await withOutput(openOutput(file), async (output) => {
    for (const chunk of chunks) await output.write(chunk);
  });
}

/** Writes the graph, all or nothing, in the form that `loadGraph` and the tools open fastest. */
export async function saveGraph(graph: Graph, file: string): Promise<void> {
  await saveChunks("saveGraph", file, graphChunks(graph));
}
