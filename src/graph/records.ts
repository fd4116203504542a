import { OpqError, type Place } from "../errors.js";
import { GraphBuilder } from "./builder.js";
import type { Graph } from "./graph.js";

type Id = string | number;

/** Fields other than the ids are columns. Null, undefined and "" are empty cells. */
export interface GraphRecords {
  readonly edges: Iterable<{ readonly from: Id; readonly to: Id; readonly [column: string]: unknown }>;
  readonly vertices?: Iterable<{ readonly id: Id; readonly [column: string]: unknown }>;
  readonly undirected?: boolean;
}

/** Builds a graph in memory. Vertices are indexed as they first appear: in `vertices`, then in `edges`. */
export function graphFromRecords({ edges, vertices = [], undirected = false }: GraphRecords): Graph {
  const builder = new GraphBuilder();
  builder.undirected = undirected;
  for (const vertex of vertices) addVertexRecord(builder, vertex, "id");
  for (const edge of edges) addEdgeRecord(builder, edge, ["from", "to"]);
  return builder.build();
}

export type Fields = Readonly<Record<string, unknown>>;

export function addEdgeRecord(builder: GraphBuilder, edge: Fields, keys: readonly string[], line?: number): void {
  const [fromKey, toKey] = keys;
  const [from, to] = [idText(edge[fromKey]), idText(edge[toKey])];
  if (from === undefined || to === undefined) {
    const place = { file: builder.edges.file, line };
    throw badId(edge, from === undefined ? fromKey : toKey, `edge ${builder.edges.count + 1}`, place);
  }
  builder.edges.setFields(builder.addEdge(from, to, line), edge, fromKey, toKey);
}

export function addVertexRecord(builder: GraphBuilder, vertex: Fields, key: string, line?: number): void {
  const id = idText(vertex[key]);
  if (id === undefined) {
    throw badId(vertex, key, `vertex ${builder.vertices.count + 1}`, { file: builder.vertices.file, line });
  }
  builder.vertices.setFields(builder.addVertex(id, line), vertex, key);
}

function idText(id: unknown): string | undefined {
  if (typeof id === "string") return id === "" ? undefined : id;
  if (typeof id === "number") return Math.abs(id) <= Number.MAX_SAFE_INTEGER ? String(id) : undefined;
  // NetworkX writes a tuple, such as a grid's (0, 1), as a list.
  return Array.isArray(id) ? JSON.stringify(id) : undefined;
}

function badId(record: Fields, key: string, owner: string, place: Place): OpqError {
  const found = Object.hasOwn(record, key) ? `${JSON.stringify(record[key])} as the` : "no";
  return new OpqError(`found ${found} "${key}" of ${owner}, expected a vertex id: text, or a number below 2^53`, place);
}
