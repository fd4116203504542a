// Positions on edges, and the parts into which they cut them.
import { POWERS_OF_TEN, scale } from "./decimals.js";
import { coordinatesOf, shapeOf } from "./geometry.js";
import type { Column, Graph, Point } from "./graph.js";
import type { ColumnSchema, Schema } from "./schema.js";

export type { EdgePosition } from "./graph.js";

/** Which parts of its edges a path leaves out. Each fraction is a share of the length of that arc, from its tail. */
export interface PartEdges {
  /** Where on the first edge the path begins, and where on the last it ends; absent at a vertex. */
  readonly fromFraction?: number;
  readonly toFraction?: number;
  /** Each says that the path leaves its i-th edge, from 0, at that fraction, and goes back from there along the next. */
  readonly turnbacks?: readonly (readonly [i: number, fraction: number])[];
}

const USUAL_MEASURES = ["length", "time", "travel_time", "climb", "descent"];

/** Whether a part of an edge has only its share of this edge column. */
export function isMeasure({ measures = [] }: Schema, { name, type }: ColumnSchema): boolean {
  return (
    (type === "int" || type === "real") && (USUAL_MEASURES.includes(name.toLowerCase()) || measures.includes(name))
  );
}

/** A measure's share between two fractions. It is rounded at each of them, so that the parts add up to the whole. */
export function shareOf({ values, schema }: Column, arc: number, from: number, to: number): number {
  const value = values[arc];
  const places = schema.type === "int" ? 0 : schema.places;
  if (!Number.isFinite(value)) return value;
  if (places === null || places === undefined) return value * to - value * from;
  const unit = POWERS_OF_TEN[places];
  const count = scale(value, unit);
  return (Math.round(count * to) - Math.round(count * from)) / unit + 0;
}

/** The ground's length of each segment of a line, in any one unit. */
export function segmentLengths(line: readonly Point[], isProjected: boolean): number[] {
  return line.slice(1).map(([x, y], i) => {
    const [fromX, fromY] = line[i];
    if (isProjected) return Math.hypot(x - fromX, y - fromY);
    return Math.hypot(eastward(fromX, x) * Math.cos(((y + fromY) / 360) * Math.PI), y - fromY);
  });
}

function eastward(from: number, to: number): number {
  return Math.abs(to - from) > 180 ? to - from - Math.sign(to - from) * 360 : to - from;
}

/** The fraction of an arc's line at a share of one of its segments, counted from 0. */
export function fractionAt(line: readonly Point[], isProjected: boolean, segment: number, share: number): number {
  const lengths = segmentLengths(line, isProjected);
  const total = (count: number): number => lengths.slice(0, count).reduce((sum, length) => sum + length, 0);
  return (total(segment) + share * lengths[segment]) / total(lengths.length) || 0;
}

/** The points of an arc's line between two fractions, both included. Its ends must have coordinates. */
export function shapeBetween(graph: Graph, arc: number, from: number, to: number): Point[] {
  const line = shapeOf(graph, arc);
  const { isProjected } = coordinatesOf(graph)!;
  const lengths = segmentLengths(line, isProjected);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  /** The point at a fraction, and the segment that it lies on. */
  const locate = (fraction: number): [Point, number] => {
    if (fraction >= 1) return [line[lengths.length], lengths.length - 1];
    let [left, i] = [fraction * total, 0];
    for (; i < lengths.length - 1 && left >= lengths[i]; i++) left -= lengths[i];
    const [[x, y], [nextX, nextY], share] = [line[i], line[i + 1], Math.min(1, left / lengths[i] || 0)];
    const lon = x + share * (isProjected ? nextX - x : eastward(x, nextX));
    const wraps = !isProjected && Math.abs(nextX - x) > 180 && Math.abs(lon) > 180;
    return [[wraps ? lon - Math.sign(lon) * 360 : lon, y + share * (nextY - y)], i];
  };
  const [[start, first], [end, last]] = [locate(from), locate(to)];
  return [start, ...line.slice(first + 1, last + 1), end];
}
