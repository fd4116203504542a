import { OpqError, placed, type Place } from "../../errors.js";
import { warnAt } from "../../formats/options.js";
import { sampleColumns, titleOf, type ColumnSample } from "../../formats/tables/sample.js";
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

/** One id on each line, or a table's first column after any row labels, under a header or not. */
async function readVertices(graph: Graph, source: Source, role: string, text?: TextOptions): Promise<number[]> {
  const input = await openInput(source, text);
  const [firstLine] = withoutByteOrderMark(await input.peek(1 << 12))
    .toString()
    .trimStart()
    .split(/[\r\n]/, 1);
  const isQuotedName = /^"[^"]*"(?: "[^"]*")*$/.test(firstLine) && graph.ids.find(firstLine.slice(1, -1)) < 0;
  const isTable = (/[\t,;]/.test(firstLine) && graph.ids.find(firstLine.trim()) < 0) || isQuotedName;
  const isVertex = (id: string): boolean => graph.ids.find(id) >= 0;
  const start = isTable
    ? await findStart(input, { isHeader: ([name]) => HEADER.test(name ?? "") && !isVertex(name) })
    : { separator: "\n" };
  const vertices: number[] = [];
  let column: number | undefined;
  for await (const rows of readTable(input, start)) {
    for (const { line, cells, fault } of rows) {
      const place = { file: input.name, line };
      if (fault) throw new OpqError(fault, place);
      if (column === undefined) {
        const hasLabels = cells[0] === "";
        const below = rows.slice(1).map((row) => row.cells);
        column = hasLabels ? listedColumn(sampleColumns(cells, below), isVertex, text ?? {}, place) : 0;
        if (hasLabels || (!isVertex(cells[0]) && HEADER.test(cells[0]))) continue;
      }
      const id = cells[column] ?? "";
      vertices.push(placed(place, () => vertexOf(graph, id, role)));
    }
  }
  return vertices;
}

/** A data frame's row numbers may well be ids too, so they yield to a column that is named for ids or is all of ids. */
function listedColumn(
  columns: readonly ColumnSample[],
  isVertex: (id: string) => boolean,
  text: TextOptions,
  place: Place,
): number {
  const [labels, ...rest] = columns;
  const areVertices = ({ values }: ColumnSample): boolean => values.size > 0 && [...values].every(isVertex);
  const named = rest.find(({ name }) => HEADER.test(name));
  const taken =
    (named && (areVertices(named) || !areVertices(labels)) ? named : undefined) ??
    (rest.length === 1 && !areVertices(labels) ? rest[0] : undefined) ??
    rest.find(areVertices) ??
    labels;
  if (taken !== named)
    warnAt(text, place, `the ids are taken from column ${titleOf(taken)}; if that is wrong, name their column id`);
  return taken.position;
}
