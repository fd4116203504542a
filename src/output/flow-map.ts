// Each road as wide as its flow, in both directions together.
import type { Graph, Point } from "../graph/graph.js";
import { twinOf } from "../graph/streets.js";
import type { Ground } from "./core/ground.js";
import { rounded } from "./core/wording.js";
import type { Look } from "./picture/scene.js";
import type { ThematicMap } from "./thematic-map.js";

const WIDEST_PIXELS = 18;
const THINNEST_PIXELS = 1;
/** Widths are rounded to this, so that few paths draw them all. */
const PIXEL_STEP = 0.1;
/** From light flows to heavy ones, each up to this share of the heaviest. */
const SHADES: readonly (readonly [number, string])[] = [
  [0.04, "#f0a35e"],
  [0.12, "#e8793d"],
  [0.3, "#d6482b"],
  [0.6, "#b02228"],
  [1, "#7d1230"],
];

/** The largest of 1, 2 and 5 times a power of ten that is not above the value. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((step) => step * power <= value) ?? 1)).toPrecision(1));
}

export function flowMap(
  graph: Graph,
  ground: Ground,
  flows: readonly { readonly arc: number; readonly flow: number }[],
): ThematicMap {
  const byStreet = new Map<number, number>();
  for (const { arc, flow } of flows) {
    const street = Math.max(arc, twinOf(graph, arc));
    byStreet.set(street, (byStreet.get(street) ?? 0) + flow);
  }
  const most = [...byStreet.values()].reduce((a, b) => Math.max(a, b), 0);
  const lookOf = (flow: number): Look => ({
    width: Math.max(THINNEST_PIXELS, Math.round((WIDEST_PIXELS * flow) / most / PIXEL_STEP) * PIXEL_STEP),
    colour: (SHADES.find(([share]) => flow <= share * most) ?? SHADES[SHADES.length - 1])[1],
  });
  const layers = new Map<string, Look & { lines: Point[][] }>();
  for (const [arc, flow] of [...byStreet].sort((a, b) => a[1] - b[1])) {
    const [look, line] = [lookOf(flow), ground.shapeOf(arc)];
    const key = `${look.width} ${look.colour}`;
    if (!layers.has(key)) layers.set(key, { ...look, lines: [] });
    if (line) layers.get(key)!.lines.push(line);
  }
  const samples = most > 0 ? new Set([1, 0.4, 0.15, 0.04].map((share) => roundDown(share * most))) : [];
  return {
    graph,
    ground,
    title: "Flows",
    remark: most > 0 ? `Both directions together; the heaviest is ${rounded(most)}` : "No demand is on any edge",
    layers: [...layers.values()],
    legend: [...samples].map((flow) => ({ ...lookOf(flow), text: rounded(flow) })),
    places: [],
    vertices: [...byStreet.keys()].map((arc) => graph.head[arc]),
  };
}
