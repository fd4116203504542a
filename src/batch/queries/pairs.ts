import { OpqError, placed } from "../../errors.js";
import { findStart } from "../../formats/tables/start.js";
import { readTable } from "../../formats/tables/read.js";
import type { Graph } from "../../graph/graph.js";
import type { TextOptions } from "../../io/encoding.js";
import { openInput, type Source } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import { vertexOf } from "./binder.js";

/** Every source with every target, as vertices. Queries are numbered source by source. */
export interface Pairs {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** One side of a matrix: these ids, the ids in a file, or by default every vertex. */
export type Side = { readonly ids: readonly (number | string)[] } | { readonly file: Source } | undefined;

const HEADER = /^(id|name|vertex|vertices|node|from|to|source|target|src|dst|origin|destination)s?([ _]?id)?$/i;

export async function selectPairs(graph: Graph, sources?: Side, targets?: Side, text?: TextOptions): Promise<Pairs> {
  return {
    sources: await verticesOn(graph, sources, "from", text),
    targets: await verticesOn(graph, targets, "to", text),
  };
}

async function verticesOn(graph: Graph, side: Side, role: string, text?: TextOptions): Promise<Int32Array> {
  if (side === undefined) return everyVertex(graph);
  return Int32Array.from(
    "ids" in side ? side.ids.map((id) => vertexOf(graph, id, role)) : await readVertices(graph, side.file, role, text),
  );
}

function everyVertex({ schema }: Graph): Int32Array {
  const vertices = new Int32Array(schema.vertexCount);
  for (let vertex = 0; vertex < vertices.length; vertex++) vertices[vertex] = vertex;
  return vertices;
}

/** One id on each line, or the first column of a table, under a header or not. */
async function readVertices(graph: Graph, source: Source, role: string, text?: TextOptions): Promise<number[]> {
  const input = await openInput(source, text);
  const [firstLine] = withoutByteOrderMark(await input.peek(1 << 12))
    .toString()
    .trimStart()
    .split(/[\r\n]/, 1);
  const isTable = /[\t,;]/.test(firstLine) && graph.ids.find(firstLine.trim()) < 0;
  const vertices: number[] = [];
  let isFirst = true;
  for await (const rows of readTable(
    input,
    isTable
      ? await findStart(input, { isHeader: ([name]) => HEADER.test(name ?? "") && graph.ids.find(name) < 0 })
      : { separator: "\n" },
  )) {
    for (const { line, cells, fault } of rows) {
      const place = { file: input.name, line };
      if (fault) throw new OpqError(fault, place);
      const isHeader = isFirst && graph.ids.find(cells[0]) < 0 && HEADER.test(cells[0]);
      if (!isHeader) vertices.push(placed(place, () => vertexOf(graph, cells[0], role)));
      isFirst = false;
    }
  }
  return vertices;
}
