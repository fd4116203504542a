import { createHash } from "node:crypto";
import { backwardArcs, forwardArcs, topologicalOrder, type EdgeEnds } from "./adjacency.js";
import { byteWindows } from "./arrays.js";
import type { ColumnCells } from "./column-builder.js";
import { layOutColumn, type LaidOutColumn, type RowMap } from "./column-layout.js";
import type { Section } from "./container.js";
import type { Graph } from "./graph.js";
import type { StoredIds } from "./ids.js";
import type { ShapesBuilder } from "./shapes.js";
import { adoptGraph } from "./storage.js";

/** A graph as its input lists it. Every format's reader ends in one of these. */
export interface GraphParts extends EdgeEnds {
  readonly ids: StoredIds;
  readonly edgeColumns: readonly ColumnCells[];
  /** Where a 0-based edge is in the input: `gap.csv:3`. */
  edgePlace(edge: number): string;
  readonly vertexTables: readonly VertexTable[];
  /** Present if the rows are not edges but their ways, of which an edge has up to two: each row's edge. */
  readonly ways?: { readonly edgeCount: number; readonly edgeNumbers: Int32Array };
  readonly shapes?: ShapesBuilder;
}

export interface VertexTable extends RowMap {
  readonly columns: readonly ColumnCells[];
}

export type Sections = Record<string, Section>;

export function assembleGraph(parts: GraphParts): Graph {
  const { vertexCount, vertexTables, ways, edgePlace: place } = parts;
  const forward = forwardArcs(parts);
  const backward = backwardArcs(forward);
  const order = topologicalOrder(forward, backward);
  const describe = (edge: number): string => `edge ${ways?.edgeNumbers[edge] ?? edge + 1} (${place(edge)})`;
  const edgeRows = { rowNumbers: forward.edgeNumber, rowless: 0, isUsed: parts.directions, place, describe };
  const edgeColumns = parts.edgeColumns.map((cells) => layOutColumn(cells, edgeRows));
  const vertexColumns = vertexTables.flatMap((table) => table.columns.map((cells) => layOutColumn(cells, table)));

  const essential: Sections = { ...forward };
  addSections(essential, "ids", parts.ids.arrays);
  edgeColumns.forEach((column, i) => addSections(essential, `edge.${i}`, column.arrays));
  vertexColumns.forEach((column, i) => addSections(essential, `vertex.${i}`, column.arrays));
  addSections(essential, "shapes", parts.shapes?.layOut(parts, forward) ?? {});

  if (ways) forward.edgeNumber.forEach((row, arc, numbers) => (numbers[arc] = ways.edgeNumbers[row - 1]));

  const schema = {
    fingerprint: fingerprint([parts.ids.schema, headings(edgeColumns), headings(vertexColumns)], essential),
    vertexCount,
    edgeCount: ways?.edgeCount ?? parts.from.length,
    arcCount: forward.head.length,
    acyclic: order !== undefined,
    ids: parts.ids.schema,
    edgeColumns: edgeColumns.map((column) => column.schema),
    vertexColumns: vertexColumns.map((column) => column.schema),
    ...(parts.shapes?.hasLines && { hasGeometry: true as const }),
  };
  const sections = { ...essential, ...backward, ...(order && { topologicalOrder: order }) };
  return adoptGraph({ metadata: schema, sections });
}

export function addSections(sections: Sections, prefix: string, arrays: object): void {
  for (const [name, array] of Object.entries(arrays)) sections[`${prefix}.${name}`] = array as Section;
}

/** Leaves out the examples, which name the input file. */
export function headings(columns: readonly LaidOutColumn[]): string[][] {
  return columns.map(({ schema }) => [schema.name, schema.type]);
}

export function fingerprint(description: unknown, sections: Sections): string {
  const sizes = Object.entries(sections).map(([name, array]) => [name, array.byteLength]);
  const digest = createHash("sha256").update(JSON.stringify([description, sizes]));
  for (const array of Object.values(sections)) for (const bytes of byteWindows(array)) digest.update(bytes);
  return digest.digest("hex").slice(0, 32);
}
