export type ColumnType = "int" | "real" | "bool" | "text";

export interface ColumnSchema {
  readonly name: string;
  readonly type: ColumnType;
  /** The least and greatest value among the filled cells; for text, of the dictionary codes. A real may be infinite. */
  readonly min: number;
  readonly max: number;
  /** For a real column: the decimal places that spell all its values exactly, or null if up to 6 do not. */
  readonly places?: number | null;
  /** Absent if every cell is filled. `example` names one empty cell: `edge 2 (gap.csv:3)`. */
  readonly empty?: { readonly count: number; readonly example: string };
  /** In a text column that also holds numbers, the first cell that is not one: `"1O" at typo.csv:4`. */
  readonly firstNonNumber?: string;
  /** Set on numbers that no one means as the weight, such as row numbers. */
  readonly isAuxiliary?: true;
}

/** All that specs and plans know of a graph. */
export interface Schema {
  /** A digest of the graph's content, which ties plans, indexes and trees to it. */
  readonly fingerprint: string;
  readonly vertexCount: number;
  /** Edges in the input. An undirected edge is two arcs, unless it is a loop with no shape. */
  readonly edgeCount: number;
  readonly arcCount: number;
  readonly acyclic: boolean;
  readonly ids: { readonly type: "int"; readonly min: number; readonly max: number } | { readonly type: "text" };
  readonly edgeColumns: readonly ColumnSchema[];
  readonly vertexColumns: readonly ColumnSchema[];
  /** The position of a bool vertex column. Where it is false, a path may start or end but not pass through. */
  readonly throughColumn?: number;
  /** The position of a bool edge column. A run of edges where it is true must hold the path's start, its end or a stop. */
  readonly accessColumn?: number;
  /** Set if a path may turn back only at a dead end: the row of the turn table for any other U-turn, which bans it. */
  readonly uTurnRow?: number;
  /** How many `bannedPaths` the graph has, if any. */
  readonly bannedPathCount?: number;
  /** How many states the graph's `junctions` have, once a search has made them. */
  readonly junctionStateCount?: number;
  /** The names of the edge columns that a part of an edge has its share of, beside the usual ones. */
  readonly measures?: readonly string[];
  /** Set if the edges came with lines, even if all are straight. No fingerprint covers it. */
  readonly hasGeometry?: true;
  /** Set if the graph was read from OpenStreetMap, which fixes the units of its columns and must be credited. */
  readonly origin?: "OpenStreetMap";
  /** Present if the graph has a turn table. Their ranges include the 0 of a turn that has no row, and no cell is empty. */
  readonly turnColumns?: readonly ColumnSchema[];
}

/** A guess if the automaton is yet to be made, when only explanations read it. */
export function junctionStatesOf({ junctionStateCount, vertexCount }: Schema): number {
  return junctionStateCount ?? Math.ceil(vertexCount / 8);
}
