import type { Junctions } from "./junctions.js";
import type { ColumnSchema, Schema } from "./schema.js";

/** Distinct strings, numbered from 0. */
export interface Dictionary {
  readonly size: number;
  text(code: number): string;
  /** -1 if absent. */
  find(text: string): number;
}

/** One value per arc or per vertex. An empty cell holds 0, or the code of "" in a text column. */
export interface Column {
  readonly schema: ColumnSchema;
  /** Numbers (Int32Array when all fit), 0 or 1 for bool, dictionary codes for text. */
  readonly values: Int32Array | Float64Array | Uint8Array;
  /** 1 where the cell is filled; absent if all are. */
  readonly filled?: Uint8Array;
  readonly dictionary?: Dictionary;
}

/** The user's ids of the vertices 0, 1, 2, ... */
export interface VertexIds {
  /** Set when vertex v has the integer id `firstId + v`, as in DIMACS files. */
  readonly firstId?: number;
  /** A number if the schema's ids are `int`, else a string. */
  id(vertex: number): number | string;
  /** -1 if no vertex has this id. */
  find(id: string | number): number;
}

/** For i from `first[a]` up to `first[a + 1]`, the turn from arc a into `next[i]` has `row[i]`. Those arcs rise. */
export interface TurnIndex {
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly row: Int32Array;
}

/** No path may hold the arcs `arcs[first[i]]` up to `arcs[first[i + 1]]` in a row. There are three or more of them. */
export interface BannedPaths {
  readonly first: Int32Array;
  readonly arcs: Int32Array;
}

/** Longitude and latitude, or x and y. */
export type Point = readonly [number, number];

/** Shape s, from 1, has the points `first[s - 1]` up to `first[s]`; point i is `points[2 * i]`, `points[2 * i + 1]`. */
export interface Shapes {
  /** The shape between each arc's ends: 0 if it is straight, negated if the arc runs it backward. */
  readonly ofArc: Int32Array;
  readonly first: Int32Array;
  readonly points: Float64Array;
}

/** A point that splits an arc, and its twin, as a vertex would. */
export interface EdgePosition {
  readonly arc: number;
  /** The share of the arc's length that lies before the point: above 0 and below 1. */
  readonly fraction: number;
}

/** What is left of an arc between two vertices of a split graph. */
export interface Part {
  /** The first part of an arc keeps its number. The others are numbered after the graph's arcs, by their tails. */
  readonly arc: number;
  readonly whole: number;
  readonly tail: number;
  readonly head: number;
  /** Fractions of the whole arc. */
  readonly from: number;
  readonly to: number;
  /** The part after it, and the one that runs back beside it. */
  next?: Part;
  opposite?: Part;
}

/** How a graph was made from another by splitting some edges. */
export interface Split {
  readonly whole: Graph;
  /** Those of the new vertices, which are numbered after the whole graph's. */
  readonly positions: readonly EdgePosition[];
  readonly parts: readonly Part[];
  /** Joins the parts again, splits the edges at these positions, and gives the vertex of each. */
  cut(positions: readonly EdgePosition[]): readonly number[];
  isNew(vertex: number): boolean;
  /** Undefined for an arc that is whole. */
  partOf(arc: number): Part | undefined;
  /** Each arc's edge number as the user knows it. The graph's own tell parts apart, so that a trail may use them all. */
  givenNumbers(): Int32Array;
}

/** An immutable graph in compressed sparse rows: views of shared memory, so threads need no copy. */
export interface Graph {
  readonly schema: Schema;
  /** Arcs `firstOut[v]` up to `firstOut[v + 1]` leave v, in input order. */
  readonly firstOut: Int32Array;
  readonly head: Int32Array;
  /** Each arc's edge number: its 1-based position in the input. */
  readonly edgeNumber: Int32Array;
  /** For i from `firstIn[v]` up to `firstIn[v + 1]`, arc `inArc[i]` comes to v from `tail[i]`. */
  readonly firstIn: Int32Array;
  readonly tail: Int32Array;
  readonly inArc: Int32Array;
  /** The vertices with every arc pointing forward; present if the graph is acyclic. */
  readonly topologicalOrder?: Int32Array;
  readonly ids: VertexIds;
  /** In the order of the schema's columns. Edge columns are indexed by arc. */
  readonly edgeColumns: readonly Column[];
  readonly vertexColumns: readonly Column[];
  /** Indexed by row of the turn table. Row 0 stands for every turn that the table does not list. */
  readonly turnColumns?: readonly Column[];
  readonly turns?: TurnIndex;
  readonly bannedPaths?: BannedPaths;
  readonly shapes?: Shapes;
  /** @internal Added by a search that keeps the rules of the road. */
  readonly junctions?: Junctions;
  /** @internal Set if this is another graph with some edges split. Turns and shapes are then to be had from that. */
  readonly split?: Split;
}
