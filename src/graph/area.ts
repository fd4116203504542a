// Polygons, and which lines meet them. Their sides are indexed, so a test does not grow with their detail.
import { createRequire } from "node:module";
import Flatbush from "flatbush";
import type { orient2d } from "robust-predicates";
import type { Point } from "./graph.js";

/** An outer ring and its holes. A ring's last point leads back to its first. */
export type Polygon = readonly (readonly Point[])[];

/** The area's box is cut into this many rows and columns of cells. Few hold a piece of the rim, and the rest have one answer. */
const CELLS = 128;
const [UNSEEN, OUTSIDE, INSIDE, MIXED] = [0, 1, 2, 3];

/** The union of some polygons, with their rims. */
export class Area {
  /** West, south, east and north; inside out if the area is empty. */
  readonly box: readonly [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  private readonly sides: (readonly [from: Point, to: Point, polygon: number])[];
  private readonly cells = new Uint8Array(CELLS * CELLS);
  private readonly index?: Flatbush;
  private readonly orient: typeof orient2d;

  constructor(polygons: readonly Polygon[]) {
    // Queries are bound synchronously, and most have no area.
    const load = createRequire(import.meta.url);
    this.orient = (load("robust-predicates") as { orient2d: typeof orient2d }).orient2d;
    this.sides = polygons.flatMap((rings, polygon) =>
      rings.flatMap((ring) => ring.map((point, i) => [point, ring[(i + 1) % ring.length], polygon] as const)),
    );
    if (this.sides.length === 0) return;
    const index = new Flatbush(this.sides.length);
    for (const [from, to] of this.sides) index.add(...boxOf(from, to));
    index.finish();
    this.index = index;
    this.box = [index.minX, index.minY, index.maxX, index.maxY];
  }

  has(point: Point): boolean {
    const cell = this.cellOf(point);
    return cell >= 0 && (this.cells[cell] === MIXED ? this.encloses(point) : this.cells[cell] === INSIDE);
  }

  /** -1 outside the box. A cell is looked at when the first point falls in it. */
  private cellOf(point: Point): number {
    const { box } = this;
    const [x, y] = point;
    if (!(x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3])) return -1;
    const [width, height] = [(box[2] - box[0]) / CELLS, (box[3] - box[1]) / CELLS];
    const column = Math.min(CELLS - 1, Math.floor((x - box[0]) / width) || 0);
    const row = Math.min(CELLS - 1, Math.floor((y - box[1]) / height) || 0);
    const cell = row * CELLS + column;
    if (this.cells[cell] !== UNSEEN) return cell;
    // The margin covers points that rounding puts in the next cell.
    const [west, south] = [box[0] + (column - 0.1) * width, box[1] + (row - 0.1) * height];
    const hasRim = this.index!.search(west, south, west + 1.2 * width, south + 1.2 * height).length > 0;
    this.cells[cell] = hasRim ? MIXED : this.encloses(point) ? INSIDE : OUTSIDE;
    return cell;
  }

  /** Counts, for each polygon, the sides that a ray to the east passes. */
  private encloses([x, y]: Point): boolean {
    const { box, orient } = this;
    const around = new Set<number>();
    for (const side of this.index!.search(x, y, box[2], y)) {
      const [from, to, polygon] = this.sides[side];
      const turn = orient(from[0], from[1], to[0], to[1], x, y);
      if (turn === 0 && Math.min(from[0], to[0]) <= x) return true;
      const isPassed = from[1] > y !== to[1] > y && turn < 0 === to[1] > y;
      if (isPassed && !around.delete(polygon)) around.add(polygon);
    }
    return around.size > 0;
  }

  /** Whether the segment meets the rim of any polygon. */
  meetsRim(a: Point, b: Point): boolean {
    const cell = this.cellOf(a);
    if (cell >= 0 && this.cells[cell] !== MIXED && cell === this.cellOf(b)) return false;
    const isSplitBy = (p: Point, q: Point, r: Point, s: Point): boolean =>
      Math.sign(this.orient(r[0], r[1], s[0], s[1], p[0], p[1])) *
        Math.sign(this.orient(r[0], r[1], s[0], s[1], q[0], q[1])) <=
      0;
    // Their boxes overlap, which settles it for two that lie on one line.
    return (this.index?.search(...boxOf(a, b)) ?? []).some((side) => {
      const [from, to] = this.sides[side];
      return isSplitBy(a, b, from, to) && isSplitBy(from, to, a, b);
    });
  }
}

function boxOf([x, y]: Point, [otherX, otherY]: Point): [number, number, number, number] {
  return [Math.min(x, otherX), Math.min(y, otherY), Math.max(x, otherX), Math.max(y, otherY)];
}
