// Ends that lie near another line, but share no position with it.
import KDBush from "kdbush";
import type { Point } from "../../graph/graph.js";
import type { Plane } from "./geometry.js";
import { LineList } from "./line-list.js";

/** Where one segment of a line comes nearest to an end. */
interface Approach {
  readonly line: number;
  readonly segment: number;
  /** From 0 at the segment's start to 1. */
  readonly share: number;
  readonly foot: Point;
  readonly distance: number;
  /** Those of the segment's two positions that are within reach themselves. */
  readonly corners: readonly number[];
}

/** How many lines end within reach of a line that they do not join, with no other line at that end. */
export function countLooseEnds(lines: LineList, plane: Plane, reach: number): number {
  const { ending, passing } = lines.visits();
  const nearby = approachesTo((position) => ending[position] === 1 && passing[position] === 0, lines, plane, reach);
  return [...nearby].filter(([end, near]) => unjoined(end, near, ({ corners }) => corners)).length;
}

/**
 * The lines redrawn so that each end shares a position with every line within reach. An end moves onto the line if it
 * can, so that the through road keeps its length; it moves at most once, so that short lines do not shrink to a point.
 */
export function joinLooseEnds(lines: LineList, plane: Plane, reach: number, fixed: Iterable<number>): LineList {
  const { positions } = lines;
  const { ending, passing } = lines.visits();
  const moved = new Map<number, number>();
  const pinned = new Set(fixed);
  const inserted = new Map<number, (Approach & { position: number })[]>();
  const placeOf = (position: number): number => moved.get(position) ?? position;
  const isFree = (position: number): boolean =>
    passing[position] === 0 && !pinned.has(position) && !moved.has(position);
  const insert = (approach: Approach, position: number): number => {
    inserted.set(approach.line, [...(inserted.get(approach.line) ?? []), { ...approach, position }]);
    pinned.add(position);
    return position;
  };
  const move = (end: number, target: number): void => {
    if (end !== target) moved.set(end, target);
    pinned.add(target);
  };
  const nearby = [...approachesTo((position) => ending[position] > 0, lines, plane, reach)];
  for (const [end, near] of nearby.sort(([a], [b]) => ending[a] - ending[b])) {
    const isClose = (position: number): boolean =>
      position === placeOf(end) || plane.distance(positions.pointOf(position), positions.pointOf(end)) <= reach;
    const joints = ({ line, corners }: Approach): number[] => [
      ...corners.map(placeOf),
      ...(inserted.get(line) ?? []).map(({ position }) => position).filter(isClose),
    ];
    for (let approach; (approach = unjoined(placeOf(end), near, joints));) {
      const { line, foot } = approach;
      const tip = near
        .flatMap((each) => (each.line === line ? each.corners : []))
        .find((corner) => lines.endsOf(line).includes(corner));
      if (isFree(end)) move(end, tip === undefined ? insert(approach, placeOf(positions.intern(foot))) : placeOf(tip));
      else if (tip !== undefined && isFree(tip)) move(tip, placeOf(end));
      else insert(approach, placeOf(end));
    }
  }
  if (moved.size + inserted.size === 0) return lines;
  const joined = new LineList(positions);
  for (let line = 0; line < lines.count; line++) {
    const run = Array.from(lines.runOf(line), placeOf);
    const backward = inserted.get(line)?.sort((a, b) => b.segment - a.segment || b.share - a.share) ?? [];
    for (const { segment, position } of backward) run.splice(segment + 1, 0, position);
    joined.add(run, lines.rowOf(line));
  }
  return joined;
}

/** The nearest approach of a line that cannot be reached from the position by way of the joints around it. */
function unjoined(
  position: number,
  near: readonly Approach[],
  jointsOf: (approach: Approach) => readonly number[],
): Approach | undefined {
  const reached = new Set([position]);
  const joined = new Set<number>();
  for (let size = -1; size < reached.size + joined.size;) {
    size = reached.size + joined.size;
    for (const approach of near) {
      const joints = jointsOf(approach);
      if (!joined.has(approach.line) && !joints.some((joint) => reached.has(joint))) continue;
      joined.add(approach.line);
      for (const joint of joints) reached.add(joint);
    }
  }
  return near.find(({ line }) => !joined.has(line));
}

/** For each such end that has another segment than its own within reach: all approaches, the nearest first. */
function approachesTo(
  isEnd: (position: number) => boolean,
  lines: LineList,
  plane: Plane,
  reach: number,
): Map<number, Approach[]> {
  const ends: number[] = [];
  for (let position = 0; position < lines.positions.count; position++) if (isEnd(position)) ends.push(position);
  // Two passes, so that nothing is kept for the great many ends that have only their own lines nearby.
  const found = new Map<number, Approach[]>();
  forEachApproach(ends, lines, plane, reach, false, (end) => found.set(end, []));
  forEachApproach([...found.keys()], lines, plane, reach, true, (end, approach) => found.get(end)!.push(approach));
  for (const near of found.values()) near.sort((a, b) => a.distance - b.distance);
  return found;
}

function forEachApproach(
  ends: readonly number[],
  lines: LineList,
  plane: Plane,
  reach: number,
  withOwn: boolean,
  visit: (end: number, approach: Approach) => void,
): void {
  if (ends.length === 0) return;
  const { positions } = lines;
  const index = new KDBush(ends.length, 16);
  for (const end of ends) index.add(...positions.pointOf(end));
  index.finish();
  for (let line = 0; line < lines.count; line++) {
    const run = lines.runOf(line);
    for (let segment = 0; segment + 1 < run.length; segment++) {
      const [a, b] = [positions.pointOf(run[segment]), positions.pointOf(run[segment + 1])];
      // Drawn flat, a segment over the antimeridian would run round the world.
      if (!plane.isProjected && Math.abs(a[0] - b[0]) > 180) continue;
      const [padX, padY] = plane.scaleAt(Math.max(Math.abs(a[1]), Math.abs(b[1]))).map((scale) => reach / scale);
      const [left, right, bottom, top] = [
        Math.min(a[0], b[0]),
        Math.max(a[0], b[0]),
        Math.min(a[1], b[1]),
        Math.max(a[1], b[1]),
      ];
      for (const i of index.range(left - padX, bottom - padY, right + padX, top + padY)) {
        const end = ends[i];
        if (!withOwn && (end === run[segment] || end === run[segment + 1])) continue;
        const point = positions.pointOf(end);
        const { share, foot } = nearestOnSegment(point, a, b, plane.scaleAt(point[1]));
        const distance = plane.distance(point, foot);
        if (distance > reach) continue;
        const corners = [run[segment], run[segment + 1]].filter(
          (corner) => plane.distance(point, positions.pointOf(corner)) <= reach,
        );
        visit(end, { line, segment, share, foot, distance, corners });
      }
    }
  }
}

function nearestOnSegment(point: Point, a: Point, b: Point, [scaleX, scaleY]: Point): { share: number; foot: Point } {
  const [dx, dy] = [(b[0] - a[0]) * scaleX, (b[1] - a[1]) * scaleY];
  const share = ((point[0] - a[0]) * scaleX * dx + (point[1] - a[1]) * scaleY * dy) / (dx * dx + dy * dy);
  if (!(share > 0)) return { share: 0, foot: a };
  return share >= 1
    ? { share: 1, foot: b }
    : { share, foot: [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])] };
}
