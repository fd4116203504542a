import { basename } from "node:path";
import { OpqError, type Place } from "../errors.js";
import { withRoom } from "./arrays.js";
import { assembleGraph, type GraphParts, type VertexTable } from "./assemble.js";
import { ColumnBuilder, type ColumnCells } from "./column-builder.js";
import type { Graph } from "./graph.js";
import { IdsBuilder } from "./ids.js";
import { ShapesBuilder } from "./shapes.js";

export const MAX_COLUMNS = 4096;
export const TOO_MANY_COLUMNS = `found more than ${MAX_COLUMNS} columns, expected fewer; keep those that specs will read`;

/** The columns of the edges, or of the vertices, and where each row came from. */
export class Rows {
  count = 0;
  /** The input that the rows come from. */
  file = "records";
  private lines = new Uint32Array(8);
  private readonly columns = new Map<string, ColumnBuilder>();

  /** Starts a row. Its line is 0 if the input has no lines to speak of. */
  add(line: number): number {
    if (this.count === this.lines.length) this.lines = withRoom(this.lines, this.count + 1);
    this.lines[this.count] = line;
    return this.count++;
  }

  column(name: string): ColumnBuilder {
    let column = this.columns.get(name);
    if (column) return column;
    if (this.columns.size === MAX_COLUMNS) throw new OpqError(TOO_MANY_COLUMNS, { file: this.file });
    this.columns.set(name, (column = new ColumnBuilder(name)));
    return column;
  }

  /** Sets a row's cells from a record's fields, but for those that hold ids. */
  setFields(row: number, record: Readonly<Record<string, unknown>>, idKey: string, otherIdKey?: string): void {
    for (const name of Object.keys(record)) {
      if (name !== idKey && name !== otherIdKey) this.column(name).set(row, record[name]);
    }
  }

  place(row: number): Place {
    return { file: this.file, line: this.lines[row] || undefined };
  }

  /** Has no directory, so that the graph's bytes do not depend on where its input lies. */
  shortPlace(row: number): string {
    return basename(this.file) + (this.lines[row] ? `:${this.lines[row]}` : "");
  }

  finish(): ColumnCells[] {
    return [...this.columns.values()].map((column) => column.finish(this.count));
  }
}

/** The rows of a vertex table, at most one for each vertex. */
export class VertexRows extends Rows {
  private rowNumbers = new Int32Array(8);

  addVertex(vertex: number, id: string, line: number): number {
    return this.claim(vertex, id, this.add(line));
  }

  private claim(vertex: number, id: string, row: number): number {
    this.rowNumbers = withRoom(this.rowNumbers, vertex + 1);
    if (this.rowNumbers[vertex] !== 0) {
      const first = this.shortPlace(this.rowNumbers[vertex] - 1);
      throw new OpqError(`found vertex ${JSON.stringify(id)} again (first at ${first}); keep one`, this.place(row));
    }
    this.rowNumbers[vertex] = row + 1;
    return row;
  }

  /** The vertex of each row. */
  listed(): Int32Array {
    const vertices = new Int32Array(this.count);
    this.rowNumbers.forEach((rowNumber, vertex) => rowNumber > 0 && (vertices[rowNumber - 1] = vertex));
    return vertices;
  }

  /** -1 if the vertex has none. */
  rowOf(vertex: number): number {
    return (this.rowNumbers[vertex] ?? 0) - 1;
  }

  /** Gives each row's vertex its new number. `idOf` takes the old one. */
  renumber(numbers: Int32Array, idOf: (vertex: number) => string): void {
    const listed = this.listed();
    this.rowNumbers = new Int32Array(8);
    listed.forEach((vertex, row) => this.claim(numbers[vertex], idOf(vertex), row));
  }

  firstUnlisted(): number {
    const vertex = this.rowNumbers.indexOf(0);
    return vertex < 0 ? this.rowNumbers.length : vertex;
  }

  toTable(vertexCount: number, idOf: (vertex: number) => string): VertexTable {
    const rowNumbers = withRoom(this.rowNumbers, vertexCount).subarray(0, vertexCount);
    const place = (row: number): string => this.shortPlace(row);
    const describe = (row: number): string =>
      `vertex ${idOf(rowNumbers.indexOf(row + 1))} (${row < 0 ? `not in ${basename(this.file)}` : place(row)})`;
    return { columns: this.finish(), rowNumbers, rowless: vertexCount - this.count, place, describe };
  }
}

/** Collects edges and vertices one at a time into typed arrays. */
export class GraphBuilder {
  readonly edges = new Rows();
  readonly vertices = new VertexRows();
  readonly shapes = new ShapesBuilder();
  undirected = false;
  /** Whether `2` and `2.0` are to stay two vertices. */
  keepsIdSpellings = false;
  ids = new IdsBuilder();
  private from = new Int32Array(8);
  private to = new Int32Array(8);
  private ways?: { edgeCount: number; edgeNumbers: Int32Array };

  /** Returns the edge's row in `edges`. */
  addEdge(fromId: string, toId: string, line = 0): number {
    const row = this.edges.add(line);
    if (row === this.from.length) {
      this.from = withRoom(this.from, row + 1);
      this.to = withRoom(this.to, row + 1);
    }
    this.from[row] = this.ids.vertexOf(fromId);
    this.to[row] = this.ids.vertexOf(toId);
    return row;
  }

  /** For an input whose edges have a row for each way, in place of `addEdge`: starts the next edge, with no way yet. */
  startEdge(fromId: string, toId: string): void {
    this.ids.vertexOf(fromId);
    this.ids.vertexOf(toId);
    (this.ways ??= { edgeCount: 0, edgeNumbers: new Int32Array(8) }).edgeCount++;
  }

  /** Adds one of the two ways of the edge last started. Returns its row in `edges`. */
  addWay(fromId: string, toId: string, line: number): number {
    const row = this.addEdge(fromId, toId, line);
    const ways = this.ways!;
    ways.edgeNumbers = withRoom(ways.edgeNumbers, row + 1);
    ways.edgeNumbers[row] = ways.edgeCount;
    return row;
  }

  /** The vertices at the ends of each row of `edges`. */
  ends(): { from: Int32Array; to: Int32Array } {
    return { from: this.from.subarray(0, this.edges.count), to: this.to.subarray(0, this.edges.count) };
  }

  /** Numbers the vertices afresh, those of `first` first, under new ids. Vertices that get the same id become one. */
  renumber(first: Iterable<number>, respell = (id: string): string => id): void {
    const { ids: old } = this;
    this.ids = new IdsBuilder();
    const numbers = new Int32Array(old.count).fill(-1);
    for (const vertices of [first, numbers.keys()]) {
      for (const vertex of vertices)
        if (numbers[vertex] < 0) numbers[vertex] = this.ids.vertexOf(respell(old.idOf(vertex)));
    }
    for (const ends of Object.values(this.ends())) ends.forEach((vertex, edge) => (ends[edge] = numbers[vertex]));
    this.vertices.renumber(numbers, (vertex) => old.idOf(vertex));
  }

  /** Whether any edge has an end that `vertices` lists. */
  usesListedVertex(): boolean {
    return Object.values(this.ends()).some((ends) => ends.some((vertex) => this.vertices.rowOf(vertex) >= 0));
  }

  /** Returns the vertex's row in `vertices`. */
  addVertex(id: string, line = 0): number {
    return this.vertices.addVertex(this.ids.vertexOf(id), id, line);
  }

  /** How many edge ends are at the vertex with this id. */
  degreeOf(id: string): number {
    const vertex = this.ids.find(id);
    let degree = 0;
    for (let edge = 0; vertex >= 0 && edge < this.edges.count; edge++) {
      degree += Number(this.from[edge] === vertex) + Number(this.to[edge] === vertex);
    }
    return degree;
  }

  /** The id of a vertex that edges name and `vertices` does not. */
  unlistedVertex(): string | undefined {
    return this.ids.count > this.vertices.count ? this.ids.idOf(this.vertices.firstUnlisted()) : undefined;
  }

  build(): Graph {
    return assembleGraph(this.parts());
  }

  parts(): GraphParts {
    const { edges, ids } = this;
    return {
      vertexCount: ids.count,
      ...this.ends(),
      undirected: this.undirected,
      ways: this.ways,
      ids: ids.finish(),
      edgeColumns: edges.finish(),
      shapes: this.shapes,
      edgePlace: (edge) => edges.shortPlace(edge),
      vertexTables: [this.vertices.toTable(ids.count, (vertex) => ids.idOf(vertex))],
    };
  }
}
