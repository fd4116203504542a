import { didYouMean, UsageError } from "../../errors.js";
import { cellOf, type Cell } from "../../graph/lookup.js";
import type { Column, Graph } from "../../graph/graph.js";
import type { PartEdges } from "../../graph/positions.js";
import { isWayBack } from "../../graph/rings.js";
import { jsonNumber, type Summary, type VertexId, type Walk } from "./format.js";
import { amountOn, cutsOf, isCut } from "./parts.js";

/** A path in the user's terms, from start to end. */
export interface Steps extends PartEdges {
  readonly vertices: VertexId[];
  /** Edge numbers: 1-based positions in the input. */
  readonly edges: number[];
  /** The steps, from 0, that go round a two-way ring against its line; absent if none does. */
  readonly reversed?: number[];
  /** For each column that was asked for, its value at each edge or vertex; null where the cell is empty. Of a measure, a part of an edge has its share. */
  readonly with?: Record<string, Cell[]>;
}

/** An answer, and its path if it has one. */
export type Route = Summary & Partial<Steps>;

export interface ShownColumn {
  readonly name: string;
  readonly of: "edge" | "vertex";
  readonly column: Column;
}

export function verticesOf({ head }: Graph, { start, arcs }: Walk): number[] {
  return [start].concat(arcs.map((arc) => head[arc]));
}

/** An edge's number and its ends tell which way it is taken, except round a ring. */
export function reversedSteps(graph: Graph, { arcs }: Walk): number[] | undefined {
  let steps: number[] | undefined;
  for (let i = 0; i < arcs.length; i++) if (isWayBack(graph, arcs[i])) (steps ??= []).push(i);
  return steps;
}

export function stepsOf(graph: Graph, walk: Walk, shown: readonly ShownColumn[]): Steps {
  const vertices = verticesOf(graph, walk);
  const reversed = reversedSteps(graph, walk);
  const whole = {
    vertices: vertices.map((v) => graph.ids.id(v)),
    edges: walk.arcs.map((a) => graph.edgeNumber[a]),
    ...(reversed && { reversed }),
  };
  const steps = isCut(walk) ? Object.assign(cutsOf(walk), whole) : whole;
  if (shown.length === 0) return steps;
  const cells = ({ of, column }: ShownColumn): Cell[] =>
    of === "edge"
      ? walk.arcs.map((_, i) => edgeCell(graph, column, walk, i))
      : vertices.map((v) => printed(cellOf(column, v)));
  return {
    ...steps,
    with: Object.fromEntries(shown.map((column) => [column.name, cells(column)])),
  };
}

/** A column's value for the path's i-th edge. */
export function edgeCell({ schema }: Graph, column: Column, walk: Walk, i: number): Cell {
  const cell = cellOf(column, walk.arcs[i]);
  return printed(typeof cell === "number" ? amountOn(schema, column, walk, i) : cell);
}

function printed(cell: Cell): Cell {
  return (typeof cell === "number" ? jsonNumber(cell) : cell) ?? null;
}

export function columnNamed(columns: readonly Column[], name: string): Column | undefined {
  return columns.find(({ schema }) => schema.name.toLowerCase() === name);
}

/** Finds columns as a spec does: `time`, or `e.time` and `v.time` where both exist, in any letter case if only one fits. */
export function findShownColumns(graph: Graph, names: readonly string[], flag = "--with"): ShownColumn[] {
  const all = [
    ...graph.edgeColumns.map((column) => ({
      of: "edge" as const,
      column,
      full: `e.${column.schema.name}`,
    })),
    ...graph.vertexColumns.map((column) => ({
      of: "vertex" as const,
      column,
      full: `v.${column.schema.name}`,
    })),
  ];
  return names.map((name) => {
    const matching = (fold: (text: string) => string): typeof all =>
      all.filter(({ full, column }) => fold(full) === fold(name) || fold(column.schema.name) === fold(name));
    const exact = matching(String);
    const found = exact.length > 0 ? exact : matching((text) => text.toLowerCase());
    if (found.length === 1) return { name, of: found[0].of, column: found[0].column };
    const quoted = JSON.stringify(name);
    if (found.length > 1) {
      throw new UsageError(`${flag}: ${quoted} is ambiguous; write ${found.map(({ full }) => full).join(" or ")}`);
    }
    const known = all.map(({ column }) => column.schema.name);
    const hint = didYouMean(name, known) || `; it has ${known.join(", ") || "none"}`;
    throw new UsageError(`${flag}: the graph has no column ${quoted}${hint}`);
  });
}
