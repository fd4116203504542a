import type { Coordinates } from "./geometry.js";
import type { Graph } from "./graph.js";

const NO_POINTS = new Float64Array(0);

/** Reads the line of one arc after another in place, where `shapeOf` makes an array for each point. */
export class LineReader {
  tail = 0;
  head = 0;
  /** The points are numbered from 0 at the tail to this at the head. */
  segmentCount = 1;
  private readonly points: Float64Array;
  /** Point i of the shape is at `origin + i * stride`. */
  private origin = 0;
  private stride = 2;

  constructor(
    private readonly graph: Graph,
    private readonly coordinates: Coordinates,
  ) {
    this.points = graph.shapes?.points ?? NO_POINTS;
  }

  open(arc: number, tail: number, head: number, ignoresShape = false): void {
    const { shapes } = this.graph;
    this.tail = tail;
    this.head = head;
    this.segmentCount = 1;
    if (ignoresShape || !shapes || shapes.ofArc[arc] === 0) return;
    const shape = shapes.ofArc[arc];
    const first = shapes.first[Math.abs(shape) - 1];
    const end = shapes.first[Math.abs(shape)];
    this.segmentCount += end - first;
    this.stride = shape > 0 ? 2 : -2;
    this.origin = 2 * (shape > 0 ? first - 1 : end);
  }

  x(i: number): number {
    if (i > 0 && i < this.segmentCount) return this.points[this.origin + i * this.stride];
    return this.coordinates.lon[i === 0 ? this.tail : this.head];
  }

  y(i: number): number {
    if (i > 0 && i < this.segmentCount) return this.points[this.origin + i * this.stride + 1];
    return this.coordinates.lat[i === 0 ? this.tail : this.head];
  }

  /** What to add to the longitudes from point i on, so that the line does not jump at the antimeridian there. */
  jumpAt(i: number): number {
    const step = this.x(i) - this.x(i - 1);
    return this.coordinates.isProjected || Math.abs(step) <= 180 ? 0 : -360 * Math.sign(step);
  }
}
