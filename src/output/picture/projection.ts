import type { Point } from "../../graph/graph.js";
import { boundsOf } from "./bounds.js";
import { FRAME, type Spot } from "./scene.js";

export interface Projection {
  readonly spotOf: (point: Point) => Spot;
  readonly pointOf: (spot: Spot) => Point;
  /** At the middle of the frame. */
  readonly metresPerUnit?: number;
}

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 111_195;
const HIGHEST_LATITUDE = 89;
/** The share of the frame that the points may fill. */
const FILL = 0.84;
const LEAST_DEGREES = 0.003;

/** Mercator's projection keeps angles, so that turns look as they do on the ground. It is cut far from `near`. */
function mercator([near]: Point): (point: Point) => Point {
  return ([lon, lat]) => [
    lon - 360 * Math.round((lon - near) / 360),
    Math.asinh(Math.tan(Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, lat)) * RADIANS)) / RADIANS,
  ];
}

/** Puts the points in the middle of the frame, as large as they fit. */
export function fitInFrame(points: readonly Point[], isDegrees: boolean): Projection {
  const flatten = isDegrees ? mercator(points[0]) : (point: Point): Point => point;
  const { middle, width, height } = boundsOf(points.map(flatten));
  const across = Math.max(width, (height * FRAME.width) / FRAME.height, isDegrees ? LEAST_DEGREES : 0) || 2;
  const scale = (FILL * FRAME.width) / across;
  return {
    spotOf(point) {
      const [x, y] = flatten(point);
      return [
        Math.round(FRAME.width / 2 + (x - middle[0]) * scale),
        Math.round(FRAME.height / 2 - (y - middle[1]) * scale),
      ];
    },
    pointOf(spot) {
      const [x, y] = [
        middle[0] + (spot[0] - FRAME.width / 2) / scale,
        middle[1] - (spot[1] - FRAME.height / 2) / scale,
      ];
      return [x, isDegrees ? Math.atan(Math.sinh(y * RADIANS)) / RADIANS : y];
    },
    metresPerUnit: isDegrees ? METRES_PER_DEGREE / Math.cosh(middle[1] * RADIANS) / scale : undefined,
  };
}
