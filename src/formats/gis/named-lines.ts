// The lines of edges whose ends have ids: they give shapes, lengths, and the places of the vertices.
import type { GraphParts } from "../../graph/assemble.js";
import type { GraphBuilder } from "../../graph/builder.js";
import { coordinateColumns } from "../../graph/geometry.js";
import type { Point } from "../../graph/graph.js";
import { counted, excerpt, warnAt, type LoadOptions } from "../core/options.js";
import { coordinateTable, withLength, withoutAxes } from "./columns.js";
import { Plane, type Geometry } from "./geometry.js";
import { LineList } from "./line-list.js";

/** Lines are often drawn a little short of their vertices. */
const SLACK_METRES = 10;
const NOWHERE = -1;

export class NamedLines {
  private readonly lines = new LineList();
  private readonly plane = new Plane();
  /** By edge: the gaps between the parts of its line, which have no length. */
  private readonly gaps = new Map<number, Point[][]>();
  /** By row of the vertices. */
  private readonly markers = new Map<number, number>();

  /** `isDrawing` is for a table's edges, which are whole without their lines. */
  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: LoadOptions,
    private readonly isDrawing = false,
  ) {}

  add(edge: number, geometry: Geometry, isBack = false): void {
    const { lines: parts } = geometry;
    if (parts.length === 0) return;
    this.plane.note(geometry);
    const run = parts.flat().map((point) => this.lines.positions.intern(point));
    this.lines.add(isBack ? run.reverse() : run, edge);
    if (parts.length > 1)
      this.gaps.set(
        edge,
        parts.slice(1).map((part, i) => [parts[i].at(-1)!, part[0]]),
      );
  }

  mark(vertexRow: number, point: Point): void {
    this.markers.set(vertexRow, this.lines.positions.intern(point));
  }

  /** Call it once the ids are settled. */
  parts(): GraphParts {
    const { builder, lines, plane, options, isDrawing } = this;
    const { file } = builder.edges;
    const parts = builder.parts();
    const { places, isBackward } = this.locate(parts);
    const lengths = new Float64Array(builder.edges.count).fill(NaN);
    for (let line = 0; line < lines.count; line++) {
      const [edge, points] = [lines.rowOf(line), lines.pointsOf(line)];
      lengths[edge] = (this.gaps.get(edge) ?? []).reduce(
        (rest, gap) => rest - plane.lengthOf(gap),
        plane.lengthOf(points),
      );
      builder.shapes.set(edge, (isBackward[line] ? points.reverse() : points).slice(1, -1));
    }
    const edgeColumns = withLength(parts.edgeColumns, { lengths, plane, isDrawing }, options, file);
    const [own] = parts.vertexTables;
    const axes = isDrawing ? coordinateColumns({ vertexColumns: own.columns }) : undefined;
    if (axes) {
      // Shapes are of no use beside coordinates of another kind.
      const given = new Plane();
      axes[0].values.forEach((x, row) => given.note({ lines: [], point: [x, axes[1].values[row]] }));
      return { ...parts, edgeColumns, shapes: given.isProjected === plane.isProjected ? parts.shapes : undefined };
    }
    const pointOf = (vertex: number): Point | undefined =>
      places[vertex] === NOWHERE ? undefined : lines.positions.pointOf(places[vertex]);
    return {
      ...parts,
      edgeColumns,
      vertexTables: [withoutAxes(own, plane), coordinateTable(parts.vertexCount, pointOf, plane, file)],
    };
  }

  /** The position of each vertex, and which lines are drawn against their edges. */
  private locate({ from, to, vertexCount }: GraphParts): { places: Int32Array; isBackward: Uint8Array } {
    const { lines, plane } = this;
    const places = this.sharedEnds(from, to, vertexCount);
    const isBackward = new Uint8Array(lines.count);
    const gap = (vertex: number, position: number): number =>
      places[vertex] === NOWHERE || places[vertex] === position
        ? 0
        : plane.distance(lines.positions.pointOf(places[vertex]), lines.positions.pointOf(position));
    const strays: [edge: number, vertex: number, metres: number][] = [];
    for (let line = 0; line < lines.count; line++) {
      const edge = lines.rowOf(line);
      const ends = lines.endsOf(line);
      isBackward[line] = Number(
        gap(from[edge], ends[1]) + gap(to[edge], ends[0]) < gap(from[edge], ends[0]) + gap(to[edge], ends[1]),
      );
      if (isBackward[line]) ends.reverse();
      [from[edge], to[edge]].forEach((vertex, side) => {
        if (places[vertex] === NOWHERE) places[vertex] = ends[side];
        else if (gap(vertex, ends[side]) > SLACK_METRES) strays.push([edge, vertex, gap(vertex, ends[side])]);
      });
    }
    this.warnOfConflicts(strays, places);
    return { places, isBackward };
  }

  /** A vertex lies at its Point, or else at the end of its first line that more of its other lines have too. */
  private sharedEnds(from: Int32Array, to: Int32Array, vertexCount: number): Int32Array {
    const { lines } = this;
    const [near, far] = [0, 1].map(() => new Int32Array(vertexCount).fill(NOWHERE));
    const lead = new Int32Array(vertexCount);
    for (let line = 0; line < lines.count; line++) {
      const ends = lines.endsOf(line);
      [from, to].forEach((vertices, side) => {
        const vertex = vertices[lines.rowOf(line)];
        if (near[vertex] === NOWHERE) [near[vertex], far[vertex]] = [ends[side], ends[1 - side]];
        else lead[vertex] += Number(ends.includes(near[vertex])) - Number(ends.includes(far[vertex]));
      });
    }
    return lead.map(
      (votes, vertex) =>
        this.markers.get(this.builder.vertices.rowOf(vertex)) ??
        (votes > 0 ? near[vertex] : votes < 0 ? far[vertex] : NOWHERE),
    );
  }

  private warnOfConflicts(strays: readonly [number, number, number][], places: Int32Array): void {
    const { builder, options } = this;
    const mend = "give --split to join the lines by their geometry instead";
    const located = places.filter((position) => position !== NOWHERE);
    const stacked = located.length - located.sort().filter((position, i) => position !== located[i - 1]).length;
    if (strays.length > 0) {
      const [[edge, vertex, metres]] = strays;
      const found = `this line ends ${Math.round(metres)} m from the vertex ${excerpt(builder.ids.idOf(vertex))} that it names`;
      warnAt(
        options,
        builder.edges.place(edge),
        `${found} (${counted(strays.length, "such end")} in all); if those are no vertex ids, ${mend}`,
      );
    } else if (stacked > located.length / 10) {
      // A few are bridges.
      const found = `lines meet under different ids at ${counted(stacked, "end")}, and are not joined there`;
      warnAt(options, { file: builder.edges.file }, `${found}; if they should be, ${mend}`);
    }
  }
}
