import type { Point } from "../../graph/graph.js";
import type { PartEdges } from "../../graph/positions.js";
import type { Answer, Cost } from "../../search/core/answers.js";
import type { ParquetColumn } from "../parquet/column.js";
import type { TextBuffer } from "./text-buffer.js";

export type VertexId = number | string;

/** What every format says of an answer, in the order of the printed fields. */
export interface Summary {
  /** The 1-based position of the query. */
  readonly query: number;
  readonly id?: unknown;
  /**
   * A free end is the path's end, or null if there is no path. An end on an edge is that edge's outer vertex, or its
   * nearer one if no path is shown.
   */
  readonly from: VertexId | null;
  readonly to: VertexId | null;
  readonly status: Answer["status"];
  /** On a `limit`, that of the best path so far. */
  readonly cost?: Cost;
  /** On a `limit`: no path is better than this in the first objective. */
  readonly bound?: number;
  /** Present if the cost is only known to be within `epsilon` of the best. */
  readonly approximate?: true;
  /** Present on the paths of a Pareto front, and on those listed for `k`, `allOptimal` or `alternatives`. */
  readonly rank?: number;
  /** The path's own ends, present where they are not `from` and `to`. */
  readonly start?: VertexId;
  readonly end?: VertexId;
  readonly message?: string;
  /** The sums along the path of the columns that were asked for. */
  readonly totals?: Readonly<Record<string, number>>;
  /** For an end that was given as a position: how far that lies from the network, the position, and its id in a table. */
  readonly fromDistance?: number;
  readonly fromPoint?: Point;
  readonly fromId?: unknown;
  readonly toDistance?: number;
  readonly toPoint?: Point;
  readonly toId?: unknown;
}

/** The same, for one source or target of a matrix. */
export interface GivenEnd {
  readonly distance?: number;
  readonly point?: Point;
  readonly id?: unknown;
}

/** Which optional columns a table has. Its header is out before any answer is seen. */
export interface TableColumns {
  readonly hasIds?: boolean;
  readonly hasEpsilon?: boolean;
  readonly hasBounds?: boolean;
  readonly hasRanks?: boolean;
  /** The names of the columns that are summed along each path. */
  readonly totals?: readonly string[];
  readonly hasFromIds?: boolean;
  readonly hasToIds?: boolean;
  /** Whether paths are expected to begin, end or turn back on edges. */
  readonly cutsEdges?: boolean;
}

export function endIdColumns({ hasFromIds, hasToIds }: TableColumns): ("fromId" | "toId")[] {
  return [...(hasFromIds ? ["fromId" as const] : []), ...(hasToIds ? ["toId" as const] : [])];
}

/** The heading of each total is its column's name, unless the table has that already. */
export function totalHeadings({ totals = [] }: TableColumns, others: readonly string[]): string[] {
  return totals.map((name) => (others.includes(name) ? `total_${name}` : name));
}

export function totalCells({ totals = [] }: TableColumns, summary: Summary): (number | undefined)[] {
  return totals.map((name) => summary.totals?.[name]);
}

/** A path in the graph's own numbering. */
export interface Walk extends PartEdges {
  readonly start: number;
  readonly arcs: readonly number[];
}

/** Writes one source's answer for the target at the given position, as a finite cost, or infinity for no path. */
export type CostWriter = (out: TextBuffer, query: number, target: number, cost: number) => void;

/** Entries are independent of each other, so that any thread can write any of them. */
export interface Format {
  readonly header?: string | Uint8Array;
  /** Stands between entries. */
  readonly separator?: string;
  readonly footer?: string;
  /** What the format takes for granted of this graph, for the user to check. */
  readonly warning?: string;
  entry(summary: Summary, walk?: Walk): string | Uint8Array;
  /** A faster way to the bytes of `entry`. False if it has written nothing, and leaves this answer to `entry`. */
  write?(out: TextBuffer, summary: Summary, walk?: Walk): boolean;
  /** Present if nothing can be written before the last answer: makes the document from all entries. */
  compose?(entries: string): string;
  /** A faster way to the bytes of `entry`, for matrices of costs. */
  costWriters?(
    idOfTarget: (target: number) => VertexId,
    targets?: readonly GivenEnd[],
  ): (source: VertexId, given?: GivenEnd, totals?: readonly Float64Array[]) => CostWriter;
  /** A faster way still, for all of a source's costs. False if it has written nothing. */
  writeRow?(out: TextBuffer, costs: Float64Array, totals?: readonly Float64Array[]): boolean;
  /** Present if the entries are rows for a Parquet file with these columns. */
  readonly table?: readonly ParquetColumn[];
}

/** An ordinary outcome is an answer; these two make a tool exit with 1. */
export function isFault(status: Summary["status"]): boolean {
  return status === "error" || status === "limit";
}

/** JSON has no infinite numbers, so they are written as strings. */
export function jsonNumber(value: number): number | string {
  return Number.isFinite(value) ? value : String(value);
}

/** The summary and further fields as one JSON object. */
export function summaryJson(summary: Summary, more?: object): string {
  const { cost, totals } = summary;
  const isFinite =
    (cost === undefined || Number.isFinite(cost)) && (!totals || Object.values(totals).every(Number.isFinite));
  const spell = (_: string, value: unknown): unknown => (typeof value === "number" ? jsonNumber(value) : value);
  const head = isFinite ? JSON.stringify(summary) : JSON.stringify(summary, spell);
  return more === undefined ? head : `${head.slice(0, -1)},${JSON.stringify(more).slice(1)}`;
}

/** Quotes a cell as CSV does, but only if it would otherwise break its row. */
export function tsvCell(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (value === undefined || value === null) return "";
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
