// The area around some lines. They are drawn on a grid, the blocks between them are filled by a morphological closing,
// and d3-contour traces the result. Contours of one field never cross, so the polygons are valid, and nested sets nest.
import type { Point } from "../graph/graph.js";
import { segmentLengths } from "../graph/positions.js";
import { boundsOf } from "./picture/bounds.js";

export type Ring = Point[];
export type Polygon = Ring[];

/** The grid has at most about this many cells along its longer side. */
const MOST_CELLS = 1400;
/** As multiples of the mean length of the lines: how far the area reaches beyond them, and half the widest gap that is filled. */
const REACH = { margin: 0.3, closing: 3 };
const MARGIN_CELLS = { least: 2, usual: 5 };
/** No value is nearer to the contour's level, so that rings keep apart when they are rounded. */
const CLEARANCE = 0.05;
const FAR = 1e12;

/** Felzenszwalb and Huttenlocher's transform: replaces each cell by the least of any cell plus its squared distance. */
function spreadSquares(field: Float64Array, width: number, height: number): void {
  const longest = Math.max(width, height);
  const [values, sites, bounds] = [new Float64Array(longest), new Int32Array(longest), new Float64Array(longest + 1)];
  const along = (start: number, stride: number, length: number): void => {
    let top = -1;
    for (let at = 0; at < length; at++) {
      if ((values[at] = field[start + at * stride]) >= FAR) continue;
      let crossing = -Infinity;
      for (; top >= 0; top--) {
        const site = sites[top];
        crossing = (values[at] + at * at - values[site] - site * site) / (2 * (at - site));
        if (crossing > bounds[top]) break;
      }
      sites[++top] = at;
      bounds[top] = top === 0 ? -Infinity : crossing;
    }
    for (let at = length - 1; at >= 0 && top >= 0; at--) {
      while (bounds[top] > at) top--;
      field[start + at * stride] = values[sites[top]] + (at - sites[top]) ** 2;
    }
  };
  for (let x = 0; x < width; x++) along(x, width, height);
  for (let y = 0; y < height; y++) along(y * width, 1, width);
}

/** A plane in which both axes have one scale. */
function planeAround([lon, lat]: Point, isDegrees: boolean): { into(point: Point): Point; back(point: Point): Point } {
  const stretch = isDegrees ? Math.max(0.01, Math.cos((lat * Math.PI) / 180)) : 1;
  return {
    into: ([x, y]) => [(isDegrees ? x - 360 * Math.round((x - lon) / 360) : x) * stretch, y],
    back: ([x, y]) => [x / stretch, y],
  };
}

/** For each set of lines, the polygons that hold it, with outer rings counterclockwise. The last set must hold the others. */
export async function outlinesOf(
  sets: readonly (readonly (readonly Point[])[])[],
  isDegrees: boolean,
): Promise<Polygon[][]> {
  const first = sets.at(-1)?.[0]?.[0];
  if (!first) return sets.map(() => []);
  const { contours } = await import("d3-contour");
  const plane = planeAround(first, isDegrees);
  const flat = sets.map((lines) => lines.map((line) => line.map(plane.into)));
  const all = flat[flat.length - 1];
  const bounds = boundsOf(all.flat());
  const extent = Math.max(bounds.width, bounds.height) || 1e-4;
  const mean = all.reduce((sum, line) => sum + segmentLengths(line, true).reduce((a, b) => a + b, 0), 0) / all.length;
  const usual = Math.min(mean || extent, extent / 8);
  const cell = Math.max(extent / MOST_CELLS, (REACH.margin * usual) / MARGIN_CELLS.usual);
  const margin = Math.max(MARGIN_CELLS.least, (REACH.margin * usual) / cell);
  const radius = Math.max(2 * margin, (REACH.closing * usual) / cell);
  const [width, height] = [bounds.width, bounds.height].map((size) => Math.ceil(size / cell + 2 * (radius + 4)));
  const [left, bottom] = [bounds.middle[0] - (width * cell) / 2, bounds.middle[1] - (height * cell) / 2];
  const places = Math.max(0, Math.min(20, Math.ceil(-Math.log10(cell)) + 3));
  const pointOf = ([x, y]: number[]): Point => {
    const [lon, lat] = plane.back([left + x * cell, bottom + y * cell]);
    return [Number(lon.toFixed(places)), Number(lat.toFixed(places))];
  };
  return flat.map((lines) => {
    const field = new Float64Array(width * height).fill(FAR);
    for (const line of lines)
      drawLine(
        field,
        width,
        line.map(([x, y]) => [(x - left) / cell, (y - bottom) / cell]),
      );
    spreadSquares(field, width, height);
    for (let i = 0; i < field.length; i++) field[i] = field[i] > radius * radius ? 0 : FAR;
    spreadSquares(field, width, height);
    for (let i = 0; i < field.length; i++) {
      const depth = Math.sqrt(field[i]) - (radius - margin);
      field[i] = depth < 0 ? Math.max(-1, Math.min(depth, -CLEARANCE)) : Math.min(1, Math.max(depth, CLEARANCE));
    }
    const { coordinates } = contours()
      .size([width, height])
      .contour(field as unknown as number[], 0);
    // Its outer rings go counterclockwise with y downward.
    return coordinates.map((polygon) => polygon.map((ring) => ring.map(pointOf).reverse()));
  });
}

function drawLine(field: Float64Array, width: number, line: readonly Point[]): void {
  line.forEach(([x, y], i) => {
    const [fromX, fromY] = line[Math.max(0, i - 1)];
    const steps = Math.ceil(2 * Math.hypot(x - fromX, y - fromY)) || 1;
    for (let step = 1; step <= steps; step++)
      field[
        Math.floor(fromY + ((y - fromY) * step) / steps) * width + Math.floor(fromX + ((x - fromX) * step) / steps)
      ] = 0;
  });
}
