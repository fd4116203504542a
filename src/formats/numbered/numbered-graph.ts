// What the line-based formats with vertices from 1 to a declared count have in common.
import { OpqError, type Place } from "../../errors.js";
import { withRoom } from "../../graph/arrays.js";
import type { VertexTable } from "../../graph/assemble.js";
import { Rows, VertexRows } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { consecutiveIds, IdsBuilder } from "../../graph/ids.js";
import { wholeValue } from "../../graph/numerals.js";
import type { Input } from "../../io/input.js";
import { lineBlocks } from "../../io/lines.js";
import { finishGraph } from "../core/finish.js";
import { excerpt, type LoadOptions } from "../core/options.js";
import type { VertexOwner } from "../tables/vertices.js";

const MOST = 2 ** 29;

export const UNENDED = "found no line end, so if the file is cut short, its last number is wrong";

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

export function countOf(text: string, what: string, place: Place): number {
  if (/^\d+$/.test(text) && Number(text) <= MOST) return Number(text);
  throw new OpqError(`found ${excerpt(text)}, expected ${what}: a whole number up to ${MOST}`, place);
}

export class NumberedGraph {
  readonly edges = new Rows();
  /** Present if the vertices have other ids than 1 to their count. */
  private ownIds?: IdsBuilder;
  private from = new Int32Array(8);
  private to = new Int32Array(8);

  /** `declaration` is what gave the count, for messages. */
  constructor(
    private readonly declared: number,
    private readonly declaration: string,
    file: string,
  ) {
    this.edges.file = file;
  }

  get vertexCount(): number {
    return this.ownIds?.count ?? this.declared;
  }

  /** Gives the first vertices these ids. Others are added as they are named, up to the declared count. */
  useIds(ids: Iterable<number>): void {
    this.ownIds = new IdsBuilder();
    for (const id of ids) this.ownIds.vertexOf(String(id));
  }

  idOf(vertex: number): number {
    return this.ownIds ? Number(this.ownIds.idOf(vertex)) : vertex + 1;
  }

  /** The 0-based index of a vertex. */
  vertexOf(id: string, place: Place): number {
    const { ownIds, declared } = this;
    const number = numberOfId(id);
    if (this.has(number)) return ownIds ? ownIds.find(String(number)) : number - 1;
    if (ownIds && ownIds.count < declared && Number.isSafeInteger(number)) return ownIds.vertexOf(String(number));
    const expected = `${ownIds ? "one of" : "1 to"} ${declared} as ${this.declaration} says`;
    throw new OpqError(`found vertex ${excerpt(id)}, expected ${expected}`, place);
  }

  /** Starts an edge's row. Its ends may be set later. */
  addEdge(from: number, to: number, line: number): number {
    const row = this.edges.add(line);
    this.from = withRoom(this.from, row + 1);
    this.to = withRoom(this.to, row + 1);
    this.setEnds(row, from, to);
    return row;
  }

  setEnds(row: number, from: number, to: number): void {
    this.from[row] = from;
    this.to[row] = to;
  }

  build(undirected: boolean, vertexTables: readonly VertexTable[], options: LoadOptions): Graph {
    const { edges, vertexCount } = this;
    const parts = {
      ...{ vertexCount, undirected, vertexTables },
      from: this.from.subarray(0, edges.count),
      to: this.to.subarray(0, edges.count),
      ids: this.ownIds?.finish() ?? consecutiveIds(1, vertexCount),
      edgeColumns: edges.finish(),
      edgePlace: (edge: number) => edges.shortPlace(edge),
    };
    return finishGraph(parts, options, edges.file);
  }

  /** Reads rows for some of the vertices. */
  async vertexRows(read: (rows: Rows, owner: VertexOwner) => Promise<unknown>): Promise<VertexRows> {
    const rows = new VertexRows();
    await read(rows, {
      add: (id, line) => rows.addVertex(this.vertexOf(id, { file: rows.file, line }), id, line),
      idTest: async () => (id) => this.has(numberOfId(id)),
    });
    return rows;
  }

  tableOf(rows: VertexRows): VertexTable {
    return rows.toTable(this.vertexCount, (vertex) => String(this.idOf(vertex)));
  }

  private has(id: number): boolean {
    return this.ownIds ? this.ownIds.find(String(id)) >= 0 : id >= 1 && id <= this.declared;
  }
}

/** NaN unless it is a whole number. */
export function numberOfId(id: string): number {
  return /^\d+$/.test(id) ? Number(id) : wholeValue(id);
}
