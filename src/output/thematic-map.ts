// A map of areas or lines over the streets, with a legend, as a file or a page.
import { OpqError } from "../errors.js";
import type { Graph, Point } from "../graph/graph.js";
import { type Ground, groundOf } from "./core/ground.js";
import { Itinerary } from "./core/legs.js";
import { writePage } from "./html.js";
import { backgroundOf } from "./picture/compose.js";
import { pathData } from "./picture/drawing.js";
import { fitInFrame } from "./picture/projection.js";
import type { Look, Theme } from "./picture/scene.js";
import { drawFile } from "./svg.js";

/** In the graph's coordinates. */
export interface ThematicMap extends Pick<Theme, "title" | "remark" | "legend"> {
  readonly graph: Graph;
  readonly ground: Ground;
  /** From the lowest. The lines of an area are its rings. */
  readonly layers: readonly (Look & { readonly lines: readonly (readonly Point[])[] })[];
  readonly places: readonly Point[];
  /** Those around which the streets are drawn in full. */
  readonly vertices: readonly number[];
}

const MARGINS = { svg: 0.05, html: 0.3 };

export function groundForMap(graph: Graph): Ground {
  const ground = groundOf(graph);
  if (ground) return ground;
  throw new OpqError(
    "the graph has no coordinates, which a map needs; load it with --coords, or with --vertices and columns lon and lat",
  );
}

export function drawMap(format: keyof typeof MARGINS, map: ThematicMap): string {
  const { graph, ground, layers, places, title, remark, legend } = map;
  const points = [...layers.flatMap(({ lines }) => lines.flat()), ...places];
  const projection = fitInFrame(points.length > 0 ? points : [ground.pointOf(0) ?? [0, 0]], ground.isDegrees);
  const itinerary = new Itinerary(graph);
  const setting = {
    graph,
    ground,
    projection,
    itinerary,
    isToScale: true,
    visited: new Set(map.vertices),
    margin: MARGINS[format],
  };
  const theme: Theme = {
    title,
    remark,
    legend,
    layers: layers.map(({ lines, ...look }) => ({
      ...look,
      data: pathData(lines.map((line) => line.map(projection.spotOf))),
    })),
    places: places.map(projection.spotOf),
  };
  const scene = { ...backgroundOf(setting), legHeading: "", totalNames: [], objectives: [], answers: [], theme };
  return format === "svg" ? drawFile(scene) : writePage(scene);
}
