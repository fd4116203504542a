import { OpqError, type Place } from "../errors.js";
import { GraphBuilder } from "./builder.js";
import type { Graph, Point } from "./graph.js";
import { findTurnKeys, type TurnName } from "./turn-finder.js";
import { isBanColumn, TurnTableBuilder } from "./turn-table.js";

export type Id = string | number;

/** Fields other than the ids are columns. Null, undefined and "" are empty cells. */
export interface GraphRecords {
  /** A `shape` that is a list of `[lon, lat]` pairs is no column: the edge passes those points, from its start on. */
  readonly edges: Iterable<{ readonly from: Id; readonly to: Id; readonly [column: string]: unknown }>;
  readonly vertices?: Iterable<{ readonly id: Id; readonly [column: string]: unknown }>;
  /** Each is named by three vertex ids or two edge numbers. A true `banned` forbids it. */
  readonly turns?: Iterable<
    Fields &
      (
        | { readonly from: Id; readonly via: Id; readonly to: Id }
        | { readonly fromEdge: number; readonly toEdge: number }
      )
  >;
  readonly undirected?: boolean;
}

/** Builds a graph in memory. Vertices are indexed as they first appear: in `vertices`, then in `edges`. */
export function graphFromRecords({ edges, vertices = [], turns, undirected = false }: GraphRecords): Graph {
  const builder = new GraphBuilder();
  builder.undirected = undirected;
  for (const vertex of vertices) addVertexRecord(builder, vertex, "id");
  for (const edge of edges) addShapedRecord(builder, edge);
  return turns ? withTurnRecords(builder.build(), turns) : builder.build();
}

function addShapedRecord(builder: GraphBuilder, edge: Fields): void {
  if (!isLine(edge.shape)) return addEdgeRecord(builder, edge, ["from", "to"]);
  const { shape, ...fields } = edge;
  builder.shapes.set(builder.edges.count, shape as Point[]);
  addEdgeRecord(builder, fields, ["from", "to"]);
}

function isLine(value: unknown): boolean {
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length >= 2 && point.every(Number.isFinite);
  return Array.isArray(value) && value.every(isPoint);
}

export function withTurnRecords(graph: Graph, turns: Iterable<Fields>, bansUTurns = false): Graph {
  const builder = new TurnTableBuilder(graph);
  for (const turn of turns) {
    const names = Object.keys(turn);
    const keys = findTurnKeys(names);
    if (!keys) {
      const expected = 'expected "from", "via" and "to", or "fromEdge" and "toEdge"';
      throw new OpqError(`turn ${builder.rows.count}: found the keys ${JSON.stringify(names)}, ${expected}`, {
        file: builder.rows.file,
      });
    }
    const cell = (position: number): unknown => turn[names[position]];
    const row = builder.add(
      Object.fromEntries(keys.map(([field, i]) => [field, idText(cell(i)) ?? String(cell(i) ?? "")])) as TurnName,
    );
    names.forEach((name, i) => {
      if (isBanColumn(name)) builder.setBanned(row, cell(i));
      else if (keys.every(([, position]) => position !== i)) builder.rows.column(name).set(row, cell(i));
    });
  }
  if (bansUTurns) builder.banUTurns();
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

export function idText(id: unknown): string | undefined {
  if (typeof id === "string") return id === "" ? undefined : id;
  if (typeof id === "number") return Math.abs(id) <= Number.MAX_SAFE_INTEGER ? String(id) : undefined;
  // NetworkX writes a tuple, such as a grid's (0, 1), as a list.
  return Array.isArray(id) ? JSON.stringify(id) : undefined;
}

function badId(record: Fields, key: string, owner: string, place: Place): OpqError {
  const found = Object.hasOwn(record, key) ? `${JSON.stringify(record[key])} as the` : "no";
  return new OpqError(`found ${found} "${key}" of ${owner}, expected a vertex id: text, or a number below 2^53`, place);
}
