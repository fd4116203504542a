// Heights on a grid, and between its posts.
import type { Point } from "../../graph/graph.js";

/** West, south, east and north. */
export type Bounds = readonly [number, number, number, number];

export interface Grid {
  readonly width: number;
  readonly height: number;
  /** Where the post of column 0 and row 0 stands, and how far each step to the next column or row leads. */
  readonly origin: Point;
  readonly step: Point;
  /** How far beyond the outer posts it still counts, in steps. */
  readonly margin: number;
  /** In metres; NaN for a void. */
  at(column: number, row: number): number;
}

/** A void that is wider than this many posts is taken for the sea, or for land that was not surveyed. */
export const WIDEST_VOID = 100;
/** A point on the rim may come out a hair beyond it. */
const SLACK = 1e-6;

export class Raster {
  constructor(private readonly grid: Grid) {}

  /** Interpolated between the four posts around the point. NaN outside, and by a void unless it is to be bridged. */
  heightAt(x: number, y: number, bridgesVoids: boolean): number {
    const { width, height, origin, step, margin, at } = this.grid;
    const column = within((x - origin[0]) / step[0], width, margin);
    const row = within((y - origin[1]) / step[1], height, margin);
    if (Number.isNaN(column + row)) return NaN;
    const [left, top] = [Math.floor(column), Math.floor(row)];
    let [sum, weights] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const [i, j] = [left + (corner & 1), top + (corner >> 1)];
      const weight = (1 - Math.abs(column - i)) * (1 - Math.abs(row - j));
      if (weight < SLACK) continue;
      let post = at(i, j);
      if (Number.isNaN(post) && !bridgesVoids) return NaN;
      if (Number.isNaN(post)) post = this.bridged(i, j);
      if (Number.isNaN(post)) continue;
      sum += weight * post;
      weights += weight;
    }
    return sum / weights;
  }

  /** Adds the shares of a segment at which it crosses a row or a column of posts, since that is where its slope breaks. */
  addCrossings(from: Point, to: Point, shares: number[]): void {
    const { width, height, origin, step } = this.grid;
    const spans = [width, height].map((count, axis) => {
      const [start, end] = [(from[axis] - origin[axis]) / step[axis], (to[axis] - origin[axis]) / step[axis]];
      return { start, end, low: Math.max(-1, Math.min(start, end)), high: Math.min(count, Math.max(start, end)) };
    });
    if (spans.some(({ low, high }) => low > high)) return;
    for (const { start, end, low, high } of spans) {
      for (let line = Math.floor(low) + 1; line < high; line++) shares.push((line - start) / (end - start));
    }
  }

  /** A void post's height, from straight lines across the void along its row and its column. The shorter counts more. */
  private bridged(column: number, row: number): number {
    let [sum, weights] = [0, 0];
    for (const east of [0, 1]) {
      const [before, after] = [-1, 1].map((sign) => this.nearestPost(column, row, sign * east, sign * (1 - east)));
      if (!before || !after || before.steps + after.steps > WIDEST_VOID + 1) continue;
      sum += before.height / before.steps + after.height / after.steps;
      weights += 1 / before.steps + 1 / after.steps;
    }
    return sum / weights;
  }

  private nearestPost(
    column: number,
    row: number,
    east: number,
    south: number,
  ): { height: number; steps: number } | undefined {
    const { grid } = this;
    for (let steps = 1; steps <= WIDEST_VOID; steps++) {
      const [i, j] = [column + steps * east, row + steps * south];
      if (i < 0 || j < 0 || i >= grid.width || j >= grid.height) break;
      const height = grid.at(i, j);
      if (!Number.isNaN(height)) return { height, steps };
    }
    return undefined;
  }
}

function within(position: number, count: number, margin: number): number {
  const isInside = position >= -margin - SLACK && position <= count - 1 + margin + SLACK;
  return isInside ? Math.min(Math.max(position, 0), count - 1) : NaN;
}
