import type { Spot } from "./scene.js";

export function boundsOf(points: readonly Spot[]): {
  middle: Spot;
  width: number;
  height: number;
} {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  }
  return {
    middle: [(left + right) / 2, (low + high) / 2],
    width: right - left,
    height: high - low,
  };
}
