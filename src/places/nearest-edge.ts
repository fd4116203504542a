// Flatbush's own search ranks boxes in raw degrees, and allocates as it goes. This one reads its tree in place.
import { distance as kilometresBetween } from "geokdbush";
import type { Coordinates } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { LineReader } from "../graph/line-reader.js";
import { FAN_OUT, LEAF_SIZE, levelStarts, openLeaf, SEGMENTS_PER_LEAF } from "../graph/segment-index.js";
import { segmentIndexOf } from "../graph/storage.js";
import { inTenths } from "./distances.js";
import type { ArcTest, Snapped } from "./location.js";

const RADIANS = Math.PI / 180;
export const METRES_PER_DEGREE = 6_371_000 * RADIANS;
/** Within this many metres, the Earth is flat to a tenth of one. */
const FLAT_METRES = 500;
/** A point that falls within this many metres of a vertex means that vertex: maps hold positions to a centimetre. */
const AT_VERTEX_METRES = 0.01;
/** Fractions are rounded to this many parts, so that they print short. */
const FRACTION_PARTS = 1e9;

/** Finds the nearest point of the nearest edge. In degrees, it measures in the plane that is true at the given point. */
export class EdgeSnapper {
  /** The arc of the last place that was found, even if that was one of its ends. */
  arc = -1;
  private readonly boxes: Float32Array;
  private readonly leaves: Int32Array;
  private readonly starts: Int32Array;
  private readonly line: LineReader;
  private readonly metresPerUnit: number;
  /** The nodes still to open. */
  private readonly pendingNodes: Int32Array;
  private readonly pendingLevels: Int32Array;
  private readonly pendingSquares: Float64Array;
  /** The length of a unit eastward, in units northward. */
  private stretch = 1.5;
  /** The best so far: the square of its distance, its segment, the share of that segment before it, and its leaf. */
  private square = Infinity;
  private segment = 0;
  private share = 0.5;
  private leaf = 0;

  constructor(
    graph: Graph,
    private readonly coordinates: Coordinates,
  ) {
    ({ "segments.boxes": this.boxes, "segments.leaves": this.leaves } = segmentIndexOf(graph));
    this.starts = Int32Array.from(levelStarts(this.leaves.length / LEAF_SIZE));
    this.line = new LineReader(graph, coordinates);
    this.metresPerUnit = coordinates.isProjected ? 1 : METRES_PER_DEGREE;
    const room = FAN_OUT * this.starts.length;
    this.pendingNodes = new Int32Array(room);
    this.pendingLevels = new Int32Array(room);
    this.pendingSquares = new Float64Array(room);
  }

  /** Of equally near streets, that with the first arc. Undefined if none is accepted within so many metres. */
  nearest(point: Point, accepts?: ArcTest, within = Infinity): Snapped | undefined {
    const { boxes } = this;
    const x = point[0];
    const y = point[1];
    if (boxes.length === 0) return undefined;
    this.arc = -1;
    this.square = (within / this.metresPerUnit) ** 2;
    if (this.coordinates.isProjected) {
      this.stretch = 1;
      this.search(x, y, accepts);
    } else {
      this.stretch = Math.cos(y * RADIANS);
      const middle = (boxes[boxes.length - 4] + boxes[boxes.length - 2]) / 2;
      const lon = x - 360 * Math.round((x - middle) / 360);
      this.search(lon, y, accepts);
      this.search(lon < middle ? lon + 360 : lon - 360, y, accepts);
    }
    return this.arc < 0 ? undefined : this.found(point);
  }

  /** Depth first, and into each node's nearest box before its others. */
  private search(x: number, y: number, accepts?: ArcTest): void {
    const { boxes, starts, stretch, pendingNodes: nodes, pendingLevels: levels, pendingSquares: squares } = this;
    nodes[0] = 0;
    levels[0] = starts.length - 1;
    squares[0] = 0;
    for (let count = 1; count > 0;) {
      if (squares[--count] > this.square) continue;
      const level = levels[count] - 1;
      if (level < 0) {
        this.measure(nodes[count], x, y, accepts);
        continue;
      }
      const start = starts[level];
      const first = nodes[count] * FAN_OUT;
      const end = Math.min(first + FAN_OUT, starts[level + 1] - start);
      const bound = this.square;
      const base = count;
      for (let node = first, at = 4 * (start + first); node < end; node++, at += 4) {
        const east = gap(x, boxes[at], boxes[at + 2]) * stretch;
        const north = gap(y, boxes[at + 1], boxes[at + 3]);
        const square = east * east + north * north;
        if (!(square <= bound)) continue;
        let slot = count;
        levels[count++] = level;
        if (slot > base && squares[slot - 1] < square) {
          nodes[slot] = nodes[slot - 1];
          squares[slot] = squares[slot - 1];
          slot--;
        }
        nodes[slot] = node;
        squares[slot] = square;
      }
    }
  }

  private measure(leaf: number, x: number, y: number, accepts?: ArcTest): void {
    const { line, stretch } = this;
    const arc = this.leaves[LEAF_SIZE * leaf];
    if (accepts && !accepts(arc)) return;
    const first = openLeaf(line, this.leaves, leaf);
    const end = Math.min(first + SEGMENTS_PER_LEAF, line.segmentCount);
    let fromX = (line.x(first) - x) * stretch;
    let fromY = line.y(first) - y;
    for (let segment = first, shift = 0; segment < end; segment++) {
      shift += line.jumpAt(segment + 1);
      const toX = (line.x(segment + 1) + shift - x) * stretch;
      const toY = line.y(segment + 1) - y;
      const alongX = toX - fromX;
      const alongY = toY - fromY;
      const ahead = -(fromX * alongX + fromY * alongY);
      const share = ahead > 0 ? Math.min(1, ahead / (alongX * alongX + alongY * alongY)) : 0;
      const east = share === 1 ? toX : fromX + share * alongX;
      const north = share === 1 ? toY : fromY + share * alongY;
      const square = east * east + north * north;
      if (square < this.square || (square === this.square && (this.arc < 0 || arc < this.arc))) {
        this.square = square;
        this.arc = arc;
        this.segment = segment;
        this.share = share;
        this.leaf = leaf;
      }
      fromX = toX;
      fromY = toY;
    }
  }

  private found(point: Point): Snapped {
    const { line, arc, segment, share } = this;
    openLeaf(line, this.leaves, this.leaf);
    let before = 0;
    let total = 0;
    for (let i = 0; i < line.segmentCount; i++) {
      const length = this.lengthOf(i);
      if (i === segment) before = total + share * length;
      total += length;
    }
    const fraction = Math.round((before / total) * FRACTION_PARTS) / FRACTION_PARTS;
    const toNearerEnd = Math.min(before, total - before) * this.metresPerUnit;
    const isInside = toNearerEnd > AT_VERTEX_METRES && fraction > 0 && fraction < 1;
    const flat = Math.sqrt(this.square) * this.metresPerUnit;
    return {
      vertex: fraction > 0.5 ? line.head : line.tail,
      position: isInside ? { arc, fraction } : undefined,
      point,
      distance: inTenths(flat <= FLAT_METRES || this.coordinates.isProjected ? flat : this.metresOnSphere(point)),
    };
  }

  /** As `fractionAt` measures it. */
  private lengthOf(segment: number): number {
    const { line } = this;
    const from = line.y(segment);
    const to = line.y(segment + 1);
    const stretch = this.coordinates.isProjected ? 1 : Math.cos(((from + to) / 2) * RADIANS);
    const east = (line.x(segment + 1) + line.jumpAt(segment + 1) - line.x(segment)) * stretch;
    return Math.sqrt(east * east + (to - from) * (to - from));
  }

  private metresOnSphere([lon, lat]: Point): number {
    const { line, segment, share } = this;
    const x = line.x(segment) + share * (line.x(segment + 1) + line.jumpAt(segment + 1) - line.x(segment));
    const y = line.y(segment) + share * (line.y(segment + 1) - line.y(segment));
    return 1000 * kilometresBetween(lon, lat, x, y);
  }
}

/** How far a value lies outside a range. It has no branch, since none could be predicted. */
function gap(value: number, low: number, high: number): number {
  const below = low - value;
  const above = value - high;
  return (below + Math.abs(below) + (above + Math.abs(above))) / 2;
}
