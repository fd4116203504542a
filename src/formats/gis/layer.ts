// Joins lines into a graph by where they lie.
import { OpqError } from "../../errors.js";
import type { GraphParts } from "../../graph/assemble.js";
import { Rows, VertexRows } from "../../graph/builder.js";
import type { Point } from "../../graph/graph.js";
import { consecutiveIds } from "../../graph/ids.js";
import type { Fields } from "../../graph/records.js";
import { ShapesBuilder } from "../../graph/shapes.js";
import { counted, warnAt, type LoadOptions } from "../core/options.js";
import { coordinateTable, withLength, withoutAxes } from "./columns.js";
import { Plane, Skipped, type Geometry } from "./geometry.js";
import { LineList } from "./line-list.js";
import { countLooseEnds, joinLooseEnds } from "./loose-ends.js";
import { columnsOfParts } from "./measures.js";

/** An end that was drawn onto a line lies this far off once its degrees are rounded to 7 decimals. */
const ROUNDING_METRES = 0.01;
const ADVISED_METRES = 2;

export class LineLayer {
  /** The properties of the features that have lines. */
  readonly features = new Rows();
  private readonly lines = new LineList();
  private readonly plane = new Plane();
  private readonly markers = new Map<number, { fields: Fields; line?: number }>();

  constructor(
    file: string,
    private readonly options: LoadOptions,
    private readonly skipped = new Skipped(),
  ) {
    this.features.file = file;
  }

  /** Returns the feature's row in `features`, for the caller to fill, if it has lines. A point takes `fields` instead. */
  add(geometry: Geometry, line: number | undefined, fields: () => Fields): number | undefined {
    this.plane.note(geometry);
    if (geometry.lines.length > 0) return this.addLines(geometry.lines, this.features.add(line ?? 0));
    const position = geometry.point && this.positionOf(geometry.point);
    if (position === undefined) this.skipped.add(geometry.other, line);
    else if (this.markers.has(position)) this.skipped.add("repeated point", line);
    else this.markers.set(position, { fields: fields(), line });
    return undefined;
  }

  parts(): GraphParts {
    const { features, options, plane, markers } = this;
    const { file } = features;
    this.skipped.tell(options, file);
    if (features.count === 0) throw new OpqError("found no lines, expected LineString features", { file });
    const lines = this.joined();
    const vertexAt = new Int32Array(lines.positions.count).fill(-1);
    const positions: number[] = [];
    const vertexOf = (position: number): number => {
      if (vertexAt[position] < 0) vertexAt[position] = positions.push(position) - 1;
      return vertexAt[position];
    };
    const [from, to, rows] = [0, 1, 2].map(() => new Int32Array(lines.count));
    const lengths = new Float64Array(lines.count);
    const shapes = new ShapesBuilder();
    for (let edge = 0; edge < lines.count; edge++) {
      const points = lines.pointsOf(edge);
      [from[edge], to[edge]] = lines.endsOf(edge).map(vertexOf);
      rows[edge] = lines.rowOf(edge);
      lengths[edge] = plane.lengthOf(points);
      shapes.set(edge, points.slice(1, -1));
    }
    const marked = new VertexRows();
    marked.file = file;
    for (const [position, { fields, line }] of markers) {
      marked.setFields(marked.addVertex(vertexOf(position), "", line ?? 0), fields, "");
    }
    const vertexCount = positions.length;
    return {
      ...{ vertexCount, from, to, shapes, undirected: options.undirected ?? false },
      ids: consecutiveIds(1, vertexCount),
      edgeColumns: withLength(
        columnsOfParts(features.finish(), { rows, lengths }, options, file),
        { lengths, plane },
        options,
        file,
      ),
      edgePlace: (edge) => features.shortPlace(rows[edge]),
      vertexTables: [
        withoutAxes(
          marked.toTable(vertexCount, (vertex) => String(vertex + 1)),
          plane,
        ),
        coordinateTable(vertexCount, (vertex) => lines.positions.pointOf(positions[vertex]), plane, file),
      ],
    };
  }

  /** Parts that run on from one another are one line. */
  private addLines(parts: readonly Point[][], row: number): number {
    let run: number[] = [];
    for (const part of parts) {
      if (run.length > 0 && run.at(-1) !== this.positionOf(part[0])) {
        this.lines.add(run, row);
        run = [];
      }
      for (const point of part) run.push(this.positionOf(point));
    }
    this.lines.add(run, row);
    return row;
  }

  /** Lines that were cut at the antimeridian meet there. */
  private positionOf(point: Point): number {
    return this.lines.positions.intern(point[0] === -180 && !this.plane.isProjected ? [180, point[1]] : point);
  }

  /** The edges' lines. Says so where more of them might be meant to meet. */
  private joined(): LineList {
    const { options, plane, markers } = this;
    const { split, tolerance } = options;
    const splits = split || tolerance !== undefined;
    const reach = Math.max(tolerance ?? 0, ROUNDING_METRES);
    const lines = splits ? joinLooseEnds(this.lines, plane, reach, markers.keys()) : this.lines;
    const { ending, passing } = lines.visits();
    const isShared = (position: number): boolean => passing[position] > 0 && passing[position] + ending[position] > 1;
    const shared = splits ? 0 : passing.reduce((count, _, position) => count + Number(isShared(position)), 0);
    const loose = tolerance === undefined && shared === 0 ? countLooseEnds(lines, plane, ADVISED_METRES) : 0;
    const place = { file: this.features.file };
    if (shared > 0) {
      warnAt(
        options,
        place,
        `lines are joined only end to end, but touch elsewhere at ${counted(shared, "position")}; give --split to join them there`,
      );
    } else if (loose > 0) {
      const mend = `give ${splits ? "" : "--split and "}--tolerance ${ADVISED_METRES} to join them`;
      warnAt(
        options,
        place,
        `found ${counted(loose, "dead end")} within ${ADVISED_METRES} m of another line; if they should meet, ${mend}`,
      );
    }
    return splits ? lines.cutAt((position) => isShared(position) || markers.has(position)) : lines;
  }
}
