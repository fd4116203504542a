// What the line-based formats with vertices from 1 to a declared count have in common.
import { OpqError, type Place } from "../../errors.js";
import { withRoom } from "../../graph/arrays.js";
import { assembleGraph, type VertexTable } from "../../graph/assemble.js";
import { Rows, VertexRows } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { consecutiveIds } from "../../graph/ids.js";
import type { Input } from "../../io/input.js";
import { lineBlocks } from "../../io/lines.js";
import { excerpt } from "../options.js";

const MOST = 2 ** 29;
const NUMERAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?$/;

/** Visits the lines that are not blank, trimmed. Returns the place of the last line. */
export async function forEachLine(
  input: Input,
  visit: (text: string, place: Place & { line: number }, isEnded: boolean) => void,
): Promise<Place> {
  let line = 0;
  for await (const block of lineBlocks(input)) {
    const lines = block.toString().split("\n");
    if (lines.at(-1) === "") lines.pop();
    const isEnded = block.at(-1) === 10;
    for (const raw of lines) {
      const text = raw.trim();
      line++;
      if (text !== "") visit(text, { file: input.name, line }, isEnded);
    }
  }
  return { file: input.name, line: line || undefined };
}

/** A finite number as C or Fortran prints it; else NaN. */
export function numberOf(text: string): number {
  const value = NUMERAL.test(text) ? Number(text.replace(/d/i, "e")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function countOf(text: string, what: string, place: Place): number {
  if (/^\d+$/.test(text) && Number(text) <= MOST) return Number(text);
  throw new OpqError(`found ${excerpt(text)}, expected ${what}: a whole number up to ${MOST}`, place);
}

export class NumberedGraph {
  readonly edges = new Rows();
  private from = new Int32Array(8);
  private to = new Int32Array(8);

  /** `declaration` is what gave the count, for messages. */
  constructor(
    readonly vertexCount: number,
    readonly declaration: string,
    file: string,
  ) {
    this.edges.file = file;
  }

  /** The 0-based index of a vertex. */
  vertexOf(id: string, place: Place): number {
    const number = /^\d+$/.test(id) ? Number(id) : 0;
    if (number >= 1 && number <= this.vertexCount) return number - 1;
    const expected = `1 to ${this.vertexCount} as ${this.declaration} says`;
    throw new OpqError(`found vertex ${excerpt(id)}, expected ${expected}`, place);
  }

  addEdge(from: number, to: number, line: number): number {
    const row = this.edges.add(line);
    this.from = withRoom(this.from, row + 1);
    this.to = withRoom(this.to, row + 1);
    this.from[row] = from;
    this.to[row] = to;
    return row;
  }

  build(undirected: boolean, vertexTables: readonly VertexTable[]): Graph {
    const { edges, vertexCount } = this;
    return assembleGraph({
      ...{ vertexCount, undirected, vertexTables },
      from: this.from.subarray(0, edges.count),
      to: this.to.subarray(0, edges.count),
      ids: consecutiveIds(1, vertexCount),
      edgeColumns: edges.finish(),
      edgePlace: (edge) => edges.shortPlace(edge),
    });
  }

  /** Reads rows for some of the vertices. */
  async vertexTable(
    read: (rows: Rows, addVertex: (id: string, line: number) => number) => Promise<unknown>,
  ): Promise<VertexTable> {
    const rows = new VertexRows();
    await read(rows, (id, line) => rows.addVertex(this.vertexOf(id, { file: rows.file, line }), id, line));
    return rows.toTable(this.vertexCount, (vertex) => String(vertex + 1));
  }
}
