import type { Graph } from "../graph/graph.js";
import { tailOf } from "../graph/lookup.js";
import type { Output } from "../io/output.js";
import { tsvCell, type VertexId } from "./core/format.js";
import { groundInDegrees } from "./core/ground.js";
import { writeLines } from "./document.js";
import { flowMap } from "./flow-map.js";
import { geometryOf, writeFeatures } from "./geojson.js";
import type { ParquetColumn } from "./parquet/column.js";
import { writeParquet } from "./parquet/writer.js";
import { drawMap, groundForMap } from "./thematic-map.js";

export const FLOW_FORMATS = ["tsv", "geojson", "parquet", "svg", "html"] as const;
export type FlowFormat = (typeof FLOW_FORMATS)[number];

export const FLOW_HEADER = "edge\tfrom\tto\tflow";

export interface ArcFlow {
  readonly arc: number;
  readonly flow: number;
}

type FlowWriter = (flows: readonly ArcFlow[], output: Output) => Promise<void>;

function fieldsOf(graph: Graph, arc: number): { edge: number; from: VertexId; to: VertexId } {
  const { edgeNumber, ids, head } = graph;
  return { edge: edgeNumber[arc], from: ids.id(tailOf(graph, arc)), to: ids.id(head[arc]) };
}

export function flowRow(graph: Graph, arc: number, flow: number | string): string {
  const { edge, from, to } = fieldsOf(graph, arc);
  return `${edge}\t${tsvCell(from)}\t${tsvCell(to)}\t${flow}`;
}

/** Refuses a graph that the format cannot show, before any work is done. */
export function flowWriter(graph: Graph, format: FlowFormat, warn: (message: string) => void): FlowWriter {
  if (format === "tsv")
    return (flows, output) =>
      writeLines(output, `${FLOW_HEADER}\n`, flows, ({ arc, flow }) => `${flowRow(graph, arc, flow)}\n`);
  if (format === "parquet") {
    const { type } = graph.schema.ids;
    const columns: ParquetColumn[] = [
      { name: "edge", type: "int" },
      { name: "from", type },
      { name: "to", type },
      { name: "flow", type: "real" },
    ];
    return (flows, output) =>
      writeParquet(
        output,
        columns,
        flows.map(({ arc, flow }) => [...Object.values(fieldsOf(graph, arc)), flow]),
      );
  }
  if (format === "geojson") {
    const { ground, warning } = groundInDegrees("GeoJSON", graph);
    if (warning) warn(warning);
    return (flows, output) =>
      writeFeatures(output, flows, ({ arc, flow }) => {
        const line = ground.shapeOf(arc);
        return { properties: { ...fieldsOf(graph, arc), flow }, geometry: line ? geometryOf(line) : null };
      });
  }
  const ground = groundForMap(graph);
  return (flows, output) => output.write(drawMap(format, flowMap(graph, ground, flows)));
}
