// The points that edges pass between their ends, as they are collected and stored.
import { BACKWARD, type EdgeEnds } from "./adjacency.js";
import { sharedArray, sharedCopy, withRoom } from "./arrays.js";
import type { Graph, Point, Shapes } from "./graph.js";
import { isWayBack } from "./rings.js";

/** Collects shapes, and tells which edge has which. */
export class ShapesBuilder {
  /** Whether any edge was given a line, even a straight one. */
  hasLines = false;
  private count = 0;
  private pointCount = 0;
  private first = new Int32Array(8);
  private points = new Float64Array(8);
  private ofEdge = new Int32Array(8);

  /** Gives a 0-based edge the points that it passes, from its start to its end. The ends may be among them. */
  set(edge: number, points: Iterable<Point>): void {
    this.hasLines = true;
    for (const [x, y] of points) this.addPoint(x, y);
    this.assign(edge, this.endShape());
  }

  addPoint(x: number, y: number): void {
    const at = 2 * this.pointCount++;
    if (at === this.points.length) this.points = withRoom(this.points, at + 2);
    this.points[at] = x;
    this.points[at + 1] = y;
  }

  /** Numbers the shape made of the points added since the last one: from 1, or 0 if there are none. */
  endShape(): number {
    if (this.pointCount === this.first[this.count]) return 0;
    this.first = withRoom(this.first, this.count + 2);
    this.first[++this.count] = this.pointCount;
    return this.count;
  }

  /** A negated number runs the shape backward, so that the two directions of a street can share it. */
  assign(edge: number, shape: number): void {
    this.ofEdge = withRoom(this.ofEdge, edge + 1);
    this.ofEdge[edge] = shape;
  }

  has(edge: number): boolean {
    return edge < this.ofEdge.length && this.ofEdge[edge] !== 0;
  }

  /** Undefined if every edge is straight. */
  layOut({ to, directions }: EdgeEnds, arcs: Pick<Graph, "head" | "edgeNumber">): Shapes | undefined {
    const { head, edgeNumber } = arcs;
    if (this.count === 0) return undefined;
    const ofEdge = withRoom(this.ofEdge, to.length);
    const ofArc = sharedArray(Int32Array, head.length);
    for (let arc = 0; arc < head.length; arc++) {
      const edge = edgeNumber[arc] - 1;
      const isAlong = head[arc] === to[edge] && directions?.[edge] !== BACKWARD && !isWayBack(arcs, arc);
      ofArc[arc] = isAlong ? ofEdge[edge] : 0 - ofEdge[edge];
    }
    const first = sharedCopy(this.first.subarray(0, this.count + 1));
    return { ofArc, first, points: sharedCopy(this.points.subarray(0, 2 * this.pointCount)) };
  }
}
