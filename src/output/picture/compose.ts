import type { Graph, Point } from "../../graph/graph.js";
import type { Format, Summary, Walk } from "../core/format.js";
import { type Ground, groundOf, lineOf } from "../core/ground.js";
import { Itinerary } from "../core/legs.js";
import { cutsOf } from "../core/parts.js";
import { columnNamed, verticesOf } from "../core/route.js";
import { titleAlong, titleBetween } from "../core/street-words.js";
import { outcome, printable, question, rounded, snapping } from "../core/wording.js";
import { layOut } from "./layout.js";
import { fitInFrame } from "./projection.js";
import type { Scene, SceneAnswer, SceneLeg, Spot } from "./scene.js";
import { type Setting, surroundingsOf } from "./surroundings.js";

export interface PictureOptions {
  readonly groupBy?: string | false;
  /** As they were written; unknown when the answers come from a file. */
  readonly objectives?: readonly string[];
}

/** An answer on its way from the thread that found it to the one that draws. */
interface Entry {
  readonly words: Pick<SceneAnswer, "query" | "rank" | "question" | "outcome" | "remark" | "costs">;
  /** What the user calls the query or its ends, to go before a title. */
  readonly label: string;
  readonly walk?: Walk;
  /** The queries' own ends, which are marked even if there is no path. */
  readonly ends: readonly number[];
  /** The positions that were given for the two ends. */
  readonly points: readonly (Point | null)[];
}

/** A format that draws all answers at once, with the network up to `margin` frames beyond their own. */
export function pictureFormat(
  graph: Graph,
  { groupBy, objectives = [] }: PictureOptions,
  margin: number,
  draw: (scene: Scene) => string,
): Format {
  const itinerary = new Itinerary(graph, groupBy);
  return {
    entry: (summary, walk) => `${JSON.stringify(entryOf(graph, summary, walk))}\n`,
    compose(text) {
      const entries = text.split("\n").flatMap((line) => (line ? [JSON.parse(line) as Entry] : []));
      const setting = { ...stage(graph, entries), graph, itinerary, margin };
      const background = backgroundOf(setting);
      return draw({
        ...background,
        legHeading: printable(itinerary.grouping?.name ?? "edge"),
        totalNames: itinerary.totalNames,
        objectives: objectives.map((text) => printable(text.replace(/\s+/g, " "))),
        answers: entries.map((entry) => answerOf(setting, entry, background.isStreetMap)),
      });
    },
  };
}

export function backgroundOf(
  setting: Setting,
): Pick<Scene, "roads" | "labels" | "metresPerUnit" | "credit" | "isStreetMap"> {
  const { graph, ground, projection, itinerary } = setting;
  const isOsm = graph.schema.origin === "OpenStreetMap" || columnNamed(graph.edgeColumns, "osmid");
  return {
    ...surroundingsOf(setting),
    metresPerUnit: projection.metresPerUnit,
    credit: isOsm ? "© OpenStreetMap contributors" : "",
    isStreetMap: ground.isDegrees && itinerary.streets.isStreetMap,
  };
}

function entryOf(graph: Graph, summary: Summary, walk?: Walk): Entry {
  const { query, rank, cost, from, to, fromPoint = null, toPoint = null } = summary;
  const costs = typeof cost === "object" && cost.every(Number.isFinite) ? cost : undefined;
  const words = {
    question: question(summary),
    outcome: outcome(summary, rounded),
    remark: snapping(summary),
  };
  const asked = [from, to].map((id) => (typeof id === "string" || typeof id === "number" ? graph.ids.find(id) : -1));
  return {
    words: {
      query,
      rank: typeof rank === "number" ? rank : undefined,
      costs,
      ...words,
    },
    label: labelOf(summary),
    walk: walk && { start: walk.start, arcs: Array.from(walk.arcs), ...cutsOf(walk) },
    points: [fromPoint, toPoint],
    ends: walk ? [walk.start, graph.head[walk.arcs.at(-1) ?? -1] ?? walk.start] : asked.filter((vertex) => vertex >= 0),
  };
}

function labelOf({ id, fromId, toId }: Summary): string {
  const text = printable(id) || [fromId, toId].map(printable).filter(Boolean).join(" to ");
  return text && `[${text}] `;
}

/** Uses the graph's coordinates if all paths have them, and otherwise a layout. */
function stage(
  graph: Graph,
  entries: readonly Entry[],
): Pick<Setting, "ground" | "projection" | "visited" | "isToScale"> {
  const paths = entries.flatMap(({ walk }) => walk ?? []);
  const walks = [...paths, ...entries.flatMap(({ ends }) => ends.map((start) => ({ start, arcs: [] })))];
  const visited = new Set(walks.flatMap((walk) => verticesOf(graph, walk)));
  const real = groundOf(graph);
  const ground = real && paths.every((walk) => lineOf(real, walk)) ? real : layOut(graph, walks);
  const isToScale = ground === real;
  const lines = entries.flatMap((entry) => [
    ...((entry.walk && lineOf(ground, entry.walk)) ?? []),
    ...markedPoints(ground, isToScale, entry).filter((point) => point !== undefined),
  ]);
  const points =
    isToScale && paths.some(({ arcs }) => arcs.length > 0) ? lines : [...lines, ...context(graph, ground, lines)];
  return {
    ground,
    visited,
    isToScale,
    projection: fitInFrame(points.length > 0 ? points : [[0, 0]], ground.isDegrees),
  };
}

/** All that has a position, unless that is much and there is something better to frame. */
function context({ schema }: Graph, ground: Ground, framed: readonly Point[]): Point[] {
  const points: Point[] = [];
  for (let vertex = 0; vertex < schema.vertexCount; vertex++) {
    const point = ground.pointOf(vertex);
    if (point) points.push(point);
  }
  return framed.length > 0 && points.length > 1000 ? [] : points;
}

/** Where the marks of an answer's ends go: on the given points, or else on the vertices. */
function markedPoints(ground: Ground, isToScale: boolean, { ends, points }: Entry): (Point | undefined)[] {
  return ends.map((vertex, i) => (isToScale && ends.length === 2 && points[i]) || ground.pointOf(vertex));
}

function answerOf(setting: Setting, entry: Entry, isStreetMap: boolean): SceneAnswer {
  const { ground, projection, itinerary, isToScale } = setting;
  const { words, walk, points } = entry;
  const marks = markedPoints(ground, isToScale, entry).map((point) => point && projection.spotOf(point));
  const line = (walk && lineOf(ground, walk)) ?? [];
  const onRoad = line.length > 0 ? [line[0], line[line.length - 1]].map(projection.spotOf) : [];
  const [start, end] = marks.map((mark, i) => (points[i] && isToScale ? mark : (onRoad[i] ?? mark)));
  const legs = (walk ? itinerary.legsOf(walk) : []).map((leg): SceneLeg => {
    const [from, to] = itinerary.endsOf(leg);
    const { name, kind, isUTurn } = leg;
    const spots = (lineOf(ground, leg) ?? []).map(projection.spotOf);
    return { name, kind, isUTurn: isUTurn || undefined, from, to, totals: itinerary.totalsOf(leg), line: spots };
  });
  return {
    ...words,
    title: isStreetMap ? streetTitle(setting, entry) : words.question,
    ends: start && end && [start, end],
    links: onRoad.flatMap((spot, i) => (points[i] && isToScale && marks[i] ? [[marks[i], spot] as const] : [])),
    legs: legs.map((leg, i) => (i === 0 ? leg : { ...leg, turn: turnBetween(legs[i - 1].line, leg.line) })),
    totals: walk ? itinerary.totalsOf(walk) : [],
  };
}

function streetTitle({ itinerary: { streets } }: Setting, { words, walk, ends, label }: Entry): string {
  const roads = (walk?.arcs ?? []).map((arc) => streets.of(arc));
  const distinct = roads.filter(({ name, kind }, i) => name !== roads[i - 1]?.name || kind !== roads[i - 1].kind);
  if (distinct.length > 0) return label + titleAlong(distinct);
  return ends.length === 2 ? label + titleBetween(streets.at(ends[0]), streets.at(ends[1])) : words.question;
}

function turnBetween(before: readonly Spot[], after: readonly Spot[]): number {
  const [x, y] = after[0];
  const isElsewhere = (spot: Spot): boolean => spot[0] !== x || spot[1] !== y;
  const [from, to] = [before.findLast(isElsewhere), after.find(isElsewhere)];
  if (!from || !to) return 0;
  const radians = Math.atan2(to[1] - y, to[0] - x) - Math.atan2(y - from[1], x - from[0]);
  return Math.round((((radians * 180) / Math.PI + 540) % 360) - 180);
}
