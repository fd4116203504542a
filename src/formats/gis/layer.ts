// Joins lines into a graph at their ends.
import { OpqError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph, Point } from "../../graph/graph.js";
import { addEdgeRecord, addVertexRecord, type Fields } from "../../graph/records.js";
import { chooseEnds } from "../tables/ends.js";
import type { ReadOptions } from "../options.js";
import { findEnds } from "../tables/header.js";

interface Marker {
  readonly point: Point;
  readonly fields: Fields;
  readonly place: Place;
}

const isLength = (name: string): boolean => name.toLowerCase() === "length";
const idText = (id: unknown): string => (Array.isArray(id) ? JSON.stringify(id) : String(id));
const isSame = (a?: Point, b?: Point): boolean => a !== undefined && a[0] === b?.[0] && a[1] === b[1];

export class LineNetwork {
  private readonly builder = new GraphBuilder();
  /** The properties that name the ends, if the first line has any. */
  private endKeys?: string[];
  private readonly idsByPosition = new Map<string, string>();
  private readonly ends = new Map<string, { point?: Point; line?: number }>();
  private readonly markers: Marker[] = [];
  private readonly lengths: (number | undefined)[] = [];
  private hasOwnLength = false;

  constructor(
    file: string,
    private readonly options: ReadOptions,
    private readonly metresBetween: (a: Point, b: Point) => number,
  ) {
    this.builder.edges.file = this.builder.vertices.file = file;
    this.builder.undirected = options.undirected ?? false;
  }

  /** Points wait, since only the lines tell whether vertices go by name or by position. */
  addPoint(point: Point, fields: Fields, place: Place): void {
    this.markers.push({ point, fields, place });
  }

  addLines(parts: readonly Point[][], fields: Fields, place: Place): void {
    const names = Object.keys(fields);
    if (this.builder.edges.count === 0) this.endKeys = this.findEndKeys(names, place);
    const lengthKey = names.find((name) => isLength(name) && fields[name] !== null);
    this.hasOwnLength ||= lengthKey !== undefined;
    if (this.endKeys) return this.addNamed(this.endKeys, parts, fields, place);
    if (parts.length === 0) throw new OpqError("found no geometry, expected a line, or properties from and to", place);
    const lines = joined(parts);
    const lengths = lines.map((points) => this.lengthOf(points));
    const total = lengths.reduce((a, b) => a + b);
    const given = lengthKey && fields[lengthKey];
    lines.forEach((points, i) => {
      const [from, to] = [points[0], points.at(-1)!].map((point) => this.idAt(point, place));
      const share = typeof given === "number" && total > 0 && { [lengthKey!]: given * (lengths[i] / total) };
      this.builder.edges.setFields(this.builder.addEdge(from, to, place.line), { ...fields, ...share }, "");
      this.setShape(points, lengths[i]);
    });
  }

  build(): Graph {
    const { builder, ends } = this;
    const { edges } = builder;
    if (edges.count === 0) throw new OpqError("found no lines, expected LineString features", { file: edges.file });
    if (!this.hasOwnLength) this.lengths.forEach((length, row) => edges.column("length").set(row, length));
    for (const { point, fields, place } of this.markers) {
      const key = Object.hasOwn(fields, "osmid") ? "osmid" : "id";
      const record = { ...fields, lon: point[0], lat: point[1] };
      if (this.endKeys) addVertexRecord(builder, record, key, place.line);
      const id = this.endKeys ? idText(fields[key]) : this.idAt(point, place);
      if (!this.endKeys) builder.vertices.setFields(builder.addVertex(id, place.line), record, "");
      ends.delete(id);
    }
    for (const [id, { point, line }] of ends) {
      addVertexRecord(builder, { id, lon: point?.[0], lat: point?.[1] }, "id", line);
    }
    return builder.build();
  }

  private findEndKeys(names: string[], place: Place): string[] | undefined {
    const isGiven = this.options.fromColumn !== undefined || this.options.toColumn !== undefined;
    return (isGiven ? chooseEnds(names, this.options, place) : findEnds(names))?.map((position) => names[position]);
  }

  private addNamed(keys: string[], parts: readonly Point[][], fields: Fields, { line }: Place): void {
    const { ends } = this;
    addEdgeRecord(this.builder, fields, keys, line);
    const [from, to] = keys.map((key) => idText(fields[key]));
    const points = parts.flat();
    const isBackward = isSame(ends.get(from)?.point, points.at(-1)) || isSame(ends.get(to)?.point, points[0]);
    if (isBackward && from !== to) points.reverse();
    if (!ends.get(from)?.point) ends.set(from, { point: points[0], line });
    if (!ends.get(to)?.point) ends.set(to, { point: points.at(-1), line });
    this.setShape(points, parts.length > 0 ? parts.reduce((sum, part) => sum + this.lengthOf(part), 0) : undefined);
  }

  /** Of the latest edge. */
  private setShape(points: readonly Point[], length?: number): void {
    this.builder.shapes.set(this.lengths.length, points.slice(1, -1));
    // Millimetres are finer than any survey, and hide how machines differ in their sines.
    this.lengths.push(length && Math.round(length * 1000) / 1000);
  }

  private idAt(point: Point, { line }: Place): string {
    const position = point.join();
    let id = this.idsByPosition.get(position);
    if (id !== undefined) return id;
    this.idsByPosition.set(position, (id = String(this.idsByPosition.size + 1)));
    this.ends.set(id, { point, line });
    return id;
  }

  private lengthOf(points: readonly Point[]): number {
    return points.reduce((sum, point, i) => (i === 0 ? 0 : sum + this.metresBetween(points[i - 1], point)), 0);
  }
}

/** Parts that run on from one another are one line. */
function joined(parts: readonly Point[][]): Point[][] {
  const lines: Point[][] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last && isSame(last.at(-1), part[0])) for (const point of part.slice(1)) last.push(point);
    else lines.push(part);
  }
  return lines;
}
