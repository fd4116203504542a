import { type Input, openInput, type Source } from "../io/input.js";
import {
  BLOCK_BYTES,
  type Container,
  containerChunks,
  type ContainerFormat,
  type Content,
  damaged,
  isContainer,
  readContainer,
} from "./container.js";
import { placesOfAll } from "./decimals.js";
import { type DictionaryArrays, TextDictionary } from "./dictionary.js";
import { coordinatesOf } from "./geometry.js";
import type { Column, Graph } from "./graph.js";
import { viewIds } from "./ids.js";
import { noteDictionary } from "./quantities.js";
import type { ColumnSchema, Schema } from "./schema.js";
import { buildSegmentIndex, type SegmentIndex, snapsToEdges, storedSegmentIndex } from "./segment-index.js";
import { isSoundGraph } from "./soundness.js";

/** A graph that can be posted to a worker thread without copying its arrays. */
export type SharedGraph = Content<Schema>;

export const GRAPH_FORMAT: ContainerFormat = { kind: "graph", version: 2, madeBy: "opq-load", blockBytes: BLOCK_BYTES };

const contents = new WeakMap<Graph["head"], SharedGraph>();

/** Opens a graph that opq-load wrote. */
export async function readGraph(source: Source | Input): Promise<Graph> {
  return graphOfContainer(await readContainer<Schema>(source, GRAPH_FORMAT));
}

export function graphOfContainer({ metadata: stored, sections, file }: Container<Schema>): Graph {
  const metadata = withBounds(stored, (bound) =>
    bound === "Infinity" || bound === "-Infinity" ? Number(bound) : bound,
  );
  if (!isSoundGraph({ metadata, sections })) throw damaged(file, GRAPH_FORMAT, "its sections do not fit its counts");
  return adoptGraph({ metadata, sections });
}

/** Whether a file is one that opq wrote, rather than an input to load. */
export async function isGraphFile(path: string): Promise<boolean> {
  const input = await openInput(path);
  return input
    .peek(8)
    .then(isContainer)
    .finally(() => input.close());
}

/** The bytes of the graph's file. */
export function graphChunks(graph: Graph): Iterable<Uint8Array> {
  return containerChunks(GRAPH_FORMAT, storedGraph(graph));
}

/** What the graph's file holds. */
export function storedGraph(graph: Graph): Content<Schema> {
  const { metadata, sections: all } = shareGraph(graph);
  // The bytes must not depend on whether a query has had the segment index built.
  const own = Object.entries(all).filter(([name]) => !name.startsWith("segments."));
  const sections = { ...Object.fromEntries(own), ...(snapsToEdges(graph) && segmentIndexOf(graph)) };
  const stored = withBounds(metadata, (bound) => (Number.isFinite(bound) ? bound : String(bound)));
  return { metadata: stored, sections };
}

/** Respells the columns' least and greatest values, since JSON has no infinite numbers. The schema may be unsound. */
function withBounds(schema: Schema, respell: (bound: unknown) => unknown): Schema {
  const lists = (["edgeColumns", "vertexColumns", "turnColumns"] as const)
    .filter((key) => Array.isArray(schema?.[key]))
    .map((key) => [key, schema[key]!.map((each) => ({ ...each, min: respell(each?.min), max: respell(each?.max) }))]);
  return { ...schema, ...Object.fromEntries(lists) };
}

export function shareGraph(graph: Graph): SharedGraph {
  const content = contents.get(graph.head);
  if (!content) throw new TypeError("expected a graph that opq loaded or built");
  return content;
}

/** Built now if the graph's file had none, and shared with the graph from then on. The graph must have coordinates. */
export function segmentIndexOf(graph: Graph): SegmentIndex {
  const { metadata, sections } = shareGraph(graph);
  const index = storedSegmentIndex(sections) ?? buildSegmentIndex(graph, coordinatesOf(graph)!);
  contents.set(graph.head, { metadata, sections: { ...sections, ...index } });
  return index;
}

/** Counts the decimal places of the real columns that do not have them yet: new ones, and those of older files. */
function withPlaces({ metadata, sections }: SharedGraph): SharedGraph {
  const counted = (kind: string, columns: readonly ColumnSchema[]): ColumnSchema[] =>
    columns.map((column, i) =>
      column.type === "real" && column.places === undefined
        ? { ...column, places: placesOfAll(sections[`${kind}.${i}.values`]) }
        : column,
    );
  const { edgeColumns, vertexColumns, turnColumns } = metadata;
  const columns = {
    edgeColumns: counted("edge", edgeColumns),
    vertexColumns: counted("vertex", vertexColumns),
    ...(turnColumns && { turnColumns: counted("turn", turnColumns) }),
  };
  return { metadata: { ...metadata, ...columns }, sections };
}

export function adoptGraph(content: SharedGraph): Graph {
  const shared = withPlaces(content);
  const { metadata: schema, sections } = shared;
  const integers = (name: string): Int32Array => sections[name] as Int32Array;
  const graph: Graph = {
    schema,
    firstOut: integers("firstOut"),
    head: integers("head"),
    edgeNumber: integers("edgeNumber"),
    firstIn: integers("firstIn"),
    tail: integers("tail"),
    inArc: integers("inArc"),
    topologicalOrder: integers("topologicalOrder"),
    ids: viewIds({ schema: schema.ids, arrays: group(shared, "ids") }, schema.vertexCount),
    edgeColumns: schema.edgeColumns.map((column, i) => viewColumn(column, group(shared, `edge.${i}`))),
    vertexColumns: schema.vertexColumns.map((column, i) => viewColumn(column, group(shared, `vertex.${i}`))),
    turnColumns: schema.turnColumns?.map((column, i) => viewColumn(column, group(shared, `turn.${i}`))),
    turns: schema.turnColumns && {
      first: integers("turns.first"),
      next: integers("turns.next"),
      row: integers("turns.row"),
    },
    bannedPaths: sections["banned.first"] && { first: integers("banned.first"), arcs: integers("banned.arcs") },
    shapes: sections["shapes.ofArc"] && {
      ofArc: integers("shapes.ofArc"),
      first: integers("shapes.first"),
      points: sections["shapes.points"] as Float64Array,
    },
  };
  contents.set(graph.head, shared);
  return graph;
}

type ColumnArrays = Pick<Column, "values" | "filled"> & DictionaryArrays;

function group<Arrays>({ sections }: SharedGraph, prefix: string): Arrays {
  const names = ["values", "filled", "bytes", "offsets", "slots"];
  return Object.fromEntries(names.map((name) => [name, sections[`${prefix}.${name}`]])) as Arrays;
}

function viewColumn(schema: ColumnSchema, arrays: ColumnArrays): Column {
  const dictionary = schema.type === "text" ? new TextDictionary(arrays) : undefined;
  if (dictionary) noteDictionary(schema, dictionary);
  return { schema, values: arrays.values, filled: arrays.filled, dictionary };
}
