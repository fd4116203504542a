import { Readable } from "node:stream";
import { cellOf, loadGraph, tailOf } from "../../src/index.ts";

/** A stream of the text's bytes, in chunks of the given size. */
export function streamOf(text, size = Infinity) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  return Readable.from(chunks);
}

export const load = (text, options) => loadGraph(streamOf(text), options);

/** The graph, its arcs, and all warnings as one text. */
export async function loadWarned(text, options) {
  const warnings = [];
  const graph = await load(text, { ...options, onWarning: (message) => warnings.push(message) });
  return { graph, arcs: arcsOf(graph), warned: warnings.join("\n") };
}

const cells = (columns, i) => Object.fromEntries(columns.map((column) => [column.schema.name, cellOf(column, i)]));

/** The arcs as records, in the order of their edges. */
export function arcsOf(graph) {
  return [...graph.head.keys()]
    .sort((a, b) => graph.edgeNumber[a] - graph.edgeNumber[b])
    .map((arc) => ({
      from: graph.ids.id(tailOf(graph, arc)),
      to: graph.ids.id(graph.head[arc]),
      ...cells(graph.edgeColumns, arc),
    }));
}

export function verticesOf(graph) {
  return Array.from({ length: graph.schema.vertexCount }, (_, v) => ({
    id: graph.ids.id(v),
    ...cells(graph.vertexColumns, v),
  }));
}
