import { addSections, fingerprint, headings, type Sections } from "./assemble.js";
import type { ColumnCells } from "./column-builder.js";
import { layOutColumn } from "./column-layout.js";
import type { Graph } from "./graph.js";
import { adoptGraph, shareGraph } from "./storage.js";

/**
 * The graph with more columns, whose cells are in the order of the arcs or the vertices. One that has the name of an
 * old one takes its place. `place` says where a cell was written.
 */
export function withColumns(
  graph: Graph,
  owner: "edge" | "vertex",
  columns: readonly ColumnCells[],
  place?: (position: number) => string,
): Graph {
  if (columns.length === 0) return graph;
  const describe = (i: number): string => `${owner} ${owner === "edge" ? graph.edgeNumber[i] : graph.ids.id(i)}`;
  const rowNumbers = new Int32Array(columns[0].values.length).map((_, i) => i + 1);
  const laidOut = columns.map((cells) =>
    layOutColumn(cells, { rowNumbers, rowless: 0, place: place ?? describe, describe }),
  );
  const { metadata, sections } = shareGraph(graph);
  const key = `${owner}Columns` as const;
  const schemas = [...metadata[key]];
  const [kept, added]: Sections[] = [{ ...sections }, {}];
  for (const { schema, arrays } of laidOut) {
    const old = schemas.findIndex(({ name }) => name === schema.name);
    const position = old < 0 ? schemas.length : old;
    schemas[position] = schema;
    for (const name of Object.keys(kept)) if (name.startsWith(`${owner}.${position}.`)) delete kept[name];
    addSections(added, `${owner}.${position}`, arrays);
  }
  return adoptGraph({
    metadata: {
      ...metadata,
      fingerprint: fingerprint([metadata.fingerprint, headings(laidOut)], added),
      [key]: schemas,
    },
    sections: { ...kept, ...added },
  });
}
