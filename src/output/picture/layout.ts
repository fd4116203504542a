import type { Graph, Point } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Walk } from "../core/format.js";
import type { Ground } from "../core/ground.js";
import { verticesOf } from "../core/route.js";

const MOST_NEIGHBOURS = 60;
const NEIGHBOURS_EACH = 4;
const LANE_HEIGHT = 0.5;
const CURVE_STEPS = 16;

export function neighboursOf({ firstOut, head, firstIn, tail }: Graph, vertex: number): number[] {
  return [
    ...head.subarray(firstOut[vertex], firstOut[vertex + 1]),
    ...tail.subarray(firstIn[vertex], firstIn[vertex + 1]),
  ];
}

/** Stands in for coordinates: paths run from left to right, each in a free lane, with a few neighbours beside them. */
export function layOut(graph: Graph, walks: readonly Walk[]): Ground {
  const points = new Map<number, Point>();
  const lanesUsed = new Map<number, number>();
  function put(vertex: number, column: number): void {
    const used = lanesUsed.get(column) ?? (Number.isInteger(column) ? 0 : 1);
    lanesUsed.set(column, used + 1);
    // Neighbours stand at uneven heights, so that fewer edges run through them.
    const stretch = Number.isInteger(column) ? 1 : 1.3 + ((column * 0.618) % 1) * 1.6;
    points.set(vertex, [column, Math.ceil(used / 2) * (used % 2 ? 1 : -1) * LANE_HEIGHT * stretch]);
  }
  for (const walk of walks) {
    let column = -1;
    for (const vertex of verticesOf(graph, walk)) {
      if (!points.has(vertex)) put(vertex, column + 1);
      column = points.get(vertex)?.[0] ?? column;
    }
  }
  const limit = points.size + MOST_NEIGHBOURS;
  for (const [vertex, [column]] of [...points]) {
    if (points.size >= limit) break;
    const fresh = [...new Set(neighboursOf(graph, vertex))].filter((other) => !points.has(other));
    for (const other of fresh.slice(0, NEIGHBOURS_EACH)) put(other, column + 0.5);
  }
  return {
    isDegrees: false,
    pointOf: (vertex) => points.get(vertex),
    shapeOf(arc) {
      const [from, to] = [points.get(tailOf(graph, arc)), points.get(graph.head[arc])];
      return from && to && curve(from, to);
    },
  };
}

/** A long edge bends, so as not to run through the vertices between its ends. */
function curve(from: Point, to: Point): Point[] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  if (from !== to && Math.abs(dx) <= 1 && (dx !== 0 || Math.abs(dy) <= LANE_HEIGHT)) return [from, to];
  const bend = 0.12 * Math.sign(dx || dy);
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const t = step / CURVE_STEPS;
    if (from === to) return [from[0] + Math.sin(2 * Math.PI * t) / 8, from[1] + (1 - Math.cos(2 * Math.PI * t)) / 8];
    const bulge = 4 * t * (1 - t) * bend;
    return [from[0] + t * dx - bulge * dy, from[1] + t * dy + bulge * dx];
  });
}
