// Columns for a graph that is already laid out.
import { addSections, fingerprint, headings, type Sections } from "./assemble.js";
import type { ColumnCells } from "./column-builder.js";
import { layOutColumn, type LaidOutColumn } from "./column-layout.js";
import type { Graph } from "./graph.js";
import { adoptGraph, shareGraph } from "./storage.js";

type Owner = "edge" | "vertex";

/** The graph with more columns after its own. */
export function withColumns(graph: Graph, owner: Owner, columns: readonly LaidOutColumn[]): Graph {
  const { metadata, sections } = shareGraph(graph);
  const key = `${owner}Columns` as const;
  const added: Sections = {};
  columns.forEach(({ arrays }, i) => addSections(added, `${owner}.${metadata[key].length + i}`, arrays));
  const schema = {
    ...metadata,
    fingerprint: fingerprint([metadata.fingerprint, headings(columns)], added),
    [key]: [...metadata[key], ...columns.map((column) => column.schema)],
  };
  return adoptGraph({ metadata: schema, sections: { ...sections, ...added } });
}

/** The same, from cells that are in the order of the arcs or the vertices. */
export function withComputedColumns(graph: Graph, owner: Owner, columns: readonly ColumnCells[]): Graph {
  const describe = (i: number): string => `${owner} ${owner === "edge" ? graph.edgeNumber[i] : graph.ids.id(i)}`;
  const rowNumbers = new Int32Array(columns[0].values.length).map((_, i) => i + 1);
  const laidOut = columns.map((cells) => layOutColumn(cells, { rowNumbers, rowless: 0, place: describe, describe }));
  return withColumns(graph, owner, laidOut);
}
