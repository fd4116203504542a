import { OpqError, type Place, placed } from "../../errors.js";
import { findName } from "../../formats/core/header.js";
import { warnAt } from "../../formats/core/options.js";
import { cellsOfLine, WHITESPACE } from "../../formats/tables/cells.js";
import { isParquet } from "../../formats/tables/parquet.js";
import { readTable, type Row, type TableOptions } from "../../formats/tables/read.js";
import { type ColumnSample, sampleColumns, titleOf } from "../../formats/tables/sample.js";
import { findStart } from "../../formats/tables/start.js";
import { coordinateColumns, coordinatesOf } from "../../graph/geometry.js";
import type { Graph, Point } from "../../graph/graph.js";
import type { TextOptions } from "../../io/encoding.js";
import { type Input, openInput, type Source } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import { meansPosition, parsePoint } from "../../places/places.js";
import { vertexOf } from "./binder.js";
import { findAxes, positionOf } from "./columns.js";

/** A source or target as it was given. */
export interface ListedPlace {
  readonly given: number | string | Point;
  /** From the table of positions that it is a row of. */
  readonly id?: string;
  readonly file?: string;
  readonly line?: number;
}

/** The places of a side that has positions. Where those lie depends on the plan, so a batch finds them itself. */
export interface ListedPlaces {
  /** The side's vertices. The places count only while the pairs hold this very array. */
  readonly of: Int32Array;
  readonly places: readonly ListedPlace[];
}

/** Every source with every target, as vertices. Queries are numbered source by source. */
export interface Pairs {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly listedSources?: ListedPlaces;
  readonly listedTargets?: ListedPlaces;
}

/** One side of a matrix: these ids or positions, those in a file, or by default every vertex. */
export type Side = { readonly ids: readonly ListedPlace["given"][] } | { readonly file: Source } | undefined;

const HEADER = /^(id|name|vertex|vertices|node|from|to|source|target|src|dst|origin|destination)s?([ _]?id)?$/i;

/** A position stands among the vertices as the nearest one, for programs that hand them to a solver themselves. */
export async function selectPairs(graph: Graph, sources?: Side, targets?: Side, text?: TextOptions): Promise<Pairs> {
  const pairs = await listPairs(graph, sources, targets, text);
  const sides = { from: pairs.listedSources, to: pairs.listedTargets };
  for (const [role, side] of Object.entries(sides))
    side?.places.forEach((place, i) => (side.of[i] = vertexAt(graph, place, role)));
  return pairs;
}

/** The pairs for a batch. A position stands among the vertices as -1. */
export async function listPairs(graph: Graph, sources?: Side, targets?: Side, text?: TextOptions): Promise<Pairs> {
  const [from, to] = [await listSide(graph, sources, "from", text), await listSide(graph, targets, "to", text)];
  return {
    sources: from.of,
    targets: to.of,
    ...(from.places.length > 0 && { listedSources: from }),
    ...(to.places.length > 0 && { listedTargets: to }),
  };
}

async function listSide(graph: Graph, side: Side, role: string, text?: TextOptions): Promise<ListedPlaces> {
  if (side === undefined) return { of: everyVertex(graph), places: [] };
  const places: readonly ListedPlace[] =
    "ids" in side ? Array.from(side.ids, (given) => ({ given })) : await readPlaces(graph, side.file, text);
  const isPosition = ({ given }: ListedPlace): boolean => meansPosition(graph, given) && !!coordinatesOf(graph);
  const of = Int32Array.from(places, (place) => (isPosition(place) ? -1 : vertexAt(graph, place, role)));
  return { of, places: of.includes(-1) || places.some(({ id }) => id !== undefined) ? places : [] };
}

function vertexAt(graph: Graph, { given, file, line }: ListedPlace, role: string): number {
  const find = (): number => vertexOf(graph, given, role);
  return file === undefined ? find() : placed({ file, line }, find);
}

function everyVertex({ schema }: Graph): Int32Array {
  const vertices = new Int32Array(schema.vertexCount);
  for (let vertex = 0; vertex < vertices.length; vertex++) vertices[vertex] = vertex;
  return vertices;
}

/** One place on each line, a table of positions, or a table's first column after any row labels, under a header or not. */
async function readPlaces(graph: Graph, source: Source, text?: TextOptions): Promise<ListedPlace[]> {
  const input = await openInput(source, text);
  const isVertex = (id: string): boolean => graph.ids.find(id) >= 0;
  const places: ListedPlace[] = [];
  let read: ((cells: Row["cells"]) => Pick<ListedPlace, "given" | "id">) | undefined;
  for await (const rows of readTable(input, await layoutOf(graph, input))) {
    for (const { line, cells, fault } of rows) {
      const place = { file: input.name, line };
      if (fault) throw new OpqError(fault, place);
      if (!read) {
        if ((read = positionReader(graph, cells))) continue;
        const hasLabels = cells[0] === "";
        const below = rows.slice(1).map((row) => row.cells);
        const column = hasLabels ? listedColumn(sampleColumns(cells, below), isVertex, text ?? {}, place) : 0;
        read = (row) => ({ given: row[column] ?? "" });
        if (hasLabels || line === 0 || (!isVertex(cells[0]) && HEADER.test(cells[0]))) continue;
      }
      const { given, id } = read(cells);
      places.push({ given, id, file: input.name, line });
    }
  }
  return places;
}

async function layoutOf(graph: Graph, input: Input): Promise<TableOptions> {
  if (await isParquet(input)) return findStart(input, { isHeader: () => true });
  const { ids } = graph;
  const lines = withoutByteOrderMark(await input.peek(1 << 12))
    .toString()
    .trimStart()
    .split(/[\r\n]+/);
  const [first] = lines;
  const top = lines.find((line) => !line.startsWith("#"))?.trim() ?? "";
  const isQuotedName = /^"[^"]*"(?: "[^"]*")*$/.test(first) && ids.find(first.slice(1, -1)) < 0;
  const hasSeparator = /[\t,;]/.test(first) && ids.find(first.trim()) < 0 && !/^@[^\t,;]*,[^\t,;]*$/.test(top);
  if (!hasSeparator && !isQuotedName && !positionReader(graph, cellsOfLine(top, WHITESPACE)))
    return { separator: "\n" };
  const isHeader = (names: readonly string[]): boolean =>
    (HEADER.test(names[0] ?? "") && ids.find(names[0]) < 0) || positionReader(graph, names) !== undefined;
  return findStart(input, { isHeader });
}

/** Undefined unless this is the header of a table of positions, and the graph has coordinates to put them on. */
function positionReader(graph: Graph, names: Row["cells"]): ((cells: Row["cells"]) => ListedPlace) | undefined {
  const coordinates = coordinatesOf(graph);
  const [lon, lat] = findAxes(names, coordinateColumns(graph.schema)?.[0].name.toLowerCase() === "x");
  if (!coordinates || lat === undefined) return undefined;
  const idColumn = findName(names, "id");
  return (cells) => {
    const id = idColumn < 0 ? undefined : (cells[idColumn] ?? "");
    const position = positionOf([cells[lon], cells[lat]], "");
    const [vertex, point] = [graph.ids.find(id ?? ""), parsePoint(position)];
    // A row of the graph's own table of vertices means that vertex, though another may lie at the same point.
    const isOwn = !position || (point?.[0] === coordinates.lon[vertex] && point?.[1] === coordinates.lat[vertex]);
    return { given: id && vertex >= 0 && isOwn ? id : (position ?? "@,"), id };
  };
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
