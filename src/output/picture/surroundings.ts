// The network around the paths, at a size that does not grow with the graph's.
import { coordinatesOf } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { arcsInBox, snapsToEdges } from "../../graph/segment-index.js";
import { segmentIndexOf } from "../../graph/storage.js";
import { type Town, townsOf } from "../../graph/towns.js";
import type { Ground } from "../core/ground.js";
import type { Itinerary } from "../core/legs.js";
import { columnNamed } from "../core/route.js";
import { printable } from "../core/wording.js";
import type { Projection } from "./projection.js";
import { FRAME, type Label, type Spot } from "./scene.js";
import { chooseArcs, RANK_COUNT, type ChosenArc } from "./selection.js";
import { labelsAlong } from "./street-names.js";

export interface Setting {
  readonly graph: Graph;
  readonly ground: Ground;
  /** Whether the ground is the graph's own, and no layout. */
  readonly isToScale: boolean;
  readonly projection: Projection;
  readonly itinerary: Itinerary;
  /** The vertices of the paths. */
  readonly visited: ReadonlySet<number>;
  /** How far to go beyond the frame, as a share of its size. */
  readonly margin: number;
}

interface Road extends ChosenArc {
  readonly line: readonly Spot[];
}

const MOST_NEAR_SEGMENTS = 50_000;
const MOST_FAR_SEGMENTS = 100_000;
const MOST_NAMED_PLACES = 150;
const MOST_NAMED_STOPS = 40;
const MOST_STREET_LABELS = 2000;
const MOST_TOWNS = 500;
const TOWN_SIZES: Partial<Record<Town["kind"], number>> = { city: 20, town: 17, borough: 15, village: 14, suburb: 13 };
const SMALL_PLACE_SIZE = 12;

export function surroundingsOf(setting: Setting): {
  roads: string[];
  labels: Label[];
} {
  const spots = spotsInSight(setting);
  const roads = roadsAt(setting, spots).sort((a, b) => b.rank - a.rank);
  const [near, far] = [true, false].map((isNear) => roads.filter((road) => road.isNear === isNear));
  const [nearData, farData] = [simplified(near, MOST_NEAR_SEGMENTS), simplified(far, MOST_FAR_SEGMENTS)];
  const hasStreets = columnNamed(setting.graph.edgeColumns, "highway");
  return {
    roads: nearData.map((data, rank) => data + farData[rank]),
    labels: hasStreets
      ? [...townLabels(setting), ...streetLabels(setting, [...near, ...far])]
      : placeLabels(setting, spots),
  };
}

function spotsInSight({ graph, ground, projection, margin }: Setting): Map<number, Spot> {
  const spots = new Map<number, Spot>();
  for (let vertex = 0; vertex < graph.schema.vertexCount; vertex++) {
    const point = ground.pointOf(vertex);
    if (!point) continue;
    const spot = projection.spotOf(point);
    if (isInSight(spot, margin)) spots.set(vertex, spot);
  }
  return spots;
}

function isInSight([x, y]: Spot, margin: number): boolean {
  return Math.max(Math.abs(x / FRAME.width - 0.5), Math.abs(y / FRAME.height - 0.5)) <= 0.5 + margin;
}

/** A vertex of each road that may cross the picture. A long one can do so with neither of its ends in sight. */
function endsOfCrossingRoads({ graph, projection, margin, isToScale, visited }: Setting): number[] {
  if (!isToScale) return [];
  if (!snapsToEdges(graph)) return [...visited];
  const [west, north] = projection.pointOf([-margin * FRAME.width, -margin * FRAME.height]);
  const [east, south] = projection.pointOf([(1 + margin) * FRAME.width, (1 + margin) * FRAME.height]);
  return (coordinatesOf(graph)!.isProjected ? [0] : [0, -360, 360])
    .flatMap((shift) => arcsInBox(segmentIndexOf(graph), [west + shift, south, east + shift, north]))
    .map((arc) => graph.head[arc]);
}

function roadsAt(setting: Setting, spots: ReadonlyMap<number, Spot>): Road[] {
  const { graph, ground, projection, visited } = setting;
  return chooseArcs(graph, new Set([...spots.keys(), ...endsOfCrossingRoads(setting)]), visited).flatMap(
    ({ arc, rank, isNear }) => {
      const line = ground.shapeOf(arc)?.map(projection.spotOf);
      return line ? { arc, rank, isNear, line } : [];
    },
  );
}

/** Path data by rank, on the finest grid that leaves few enough segments. */
function simplified(roads: readonly Road[], most: number): string[] {
  for (let grid = 1; ; grid = Math.ceil(grid * (grid < 16 ? 4 : 1.5))) {
    const data = onGrid(roads, grid, most);
    if (data) return data;
  }
}

function onGrid(roads: readonly Road[], grid: number, most: number): string[] | undefined {
  const pens = Array.from({ length: RANK_COUNT }, () => ({
    data: "",
    x: 0,
    y: 0,
  }));
  const seen = new Set<string>();
  const snap = (value: number): number => Math.round(value / grid) * grid;
  for (const { rank, line } of roads) {
    const pen = pens[rank];
    for (let i = 1; i < line.length; i++) {
      const [x0, y0, x, y] = [snap(line[i - 1][0]), snap(line[i - 1][1]), snap(line[i][0]), snap(line[i][1])];
      if (x === x0 && y === y0) continue;
      const key = (x - x0 || y - y0) > 0 ? `${x0} ${y0} ${x} ${y}` : `${x} ${y} ${x0} ${y0}`;
      if (seen.has(key)) continue;
      if (seen.add(key).size > most) return undefined;
      if (!pen.data) pen.data = `M${x0} ${y0}`;
      else if (pen.x !== x0 || pen.y !== y0) pen.data += `m${x0 - pen.x} ${y0 - pen.y}`;
      pen.data += `l${x - x0} ${y - y0}`;
      [pen.x, pen.y] = [x, y];
    }
  }
  return pens.map(({ data }) => data);
}

/** Every vertex if they are few, or else those of the paths if they are. */
function placeLabels({ itinerary, visited }: Setting, spots: ReadonlyMap<number, Spot>): Label[] {
  const named = spots.size <= MOST_NAMED_PLACES ? new Set([...visited, ...spots.keys()]) : visited;
  if (named.size > (spots.size > MOST_NAMED_PLACES ? MOST_NAMED_STOPS : MOST_NAMED_PLACES)) return [];
  return [...named].flatMap((vertex) => {
    const at = spots.get(vertex);
    return at ? [{ text: itinerary.place(vertex), at }] : [];
  });
}

function townLabels({ graph, projection, margin, isToScale }: Setting): Label[] {
  const labels = (isToScale ? townsOf(graph) : []).map(({ name, kind, lon, lat }) => ({
    text: printable(name),
    at: projection.spotOf([lon, lat]),
    size: TOWN_SIZES[kind] ?? SMALL_PLACE_SIZE,
  }));
  return labels.filter(({ at }) => isInSight(at, margin)).slice(0, MOST_TOWNS);
}

function streetLabels({ itinerary }: Setting, roads: readonly Road[]): Label[] {
  const labels = new Map<string, Label & { weight: number }>();
  for (const { arc, rank, line, isNear } of roads) {
    const text = itinerary.streets.of(arc).name;
    if (!text) continue;
    for (const label of labelsAlong(line, text)) {
      labels.set(label.at.join(), { ...label, weight: label.along.length * (rank + 1) * (isNear ? 3 : 1) });
    }
  }
  const best = [...labels.values()].sort((a, b) => b.weight - a.weight).slice(0, MOST_STREET_LABELS);
  return best.map(({ text, at, along }) => ({ text, at, along }));
}
