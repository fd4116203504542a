import type { Graph, Point } from "../../graph/graph.js";
import type { Format, Summary, Walk } from "../format.js";
import { groundOf, lineOf, type Ground } from "../ground.js";
import { columnNamed, Itinerary } from "../legs.js";
import { verticesOf } from "../route.js";
import { outcome, printable, question, rounded, snapping } from "../wording.js";
import { layOut } from "./layout.js";
import { fitInFrame } from "./projection.js";
import type { Scene, SceneAnswer, SceneLeg, Spot } from "./scene.js";
import { surroundingsOf, type Setting } from "./surroundings.js";

export interface PictureOptions {
  readonly groupBy?: string | false;
  /** As they were written; unknown when the answers come from a file. */
  readonly objectives?: readonly string[];
}

/** An answer on its way from the thread that found it to the one that draws. */
interface Entry {
  readonly words: Pick<SceneAnswer, "query" | "rank" | "question" | "outcome" | "remark" | "costs">;
  readonly walk?: Walk;
  /** The queries' own ends, which are marked even if there is no path. */
  readonly ends: readonly number[];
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
      const isOsm = graph.schema.origin === "OpenStreetMap" || columnNamed(graph.edgeColumns, "osmid");
      return draw({
        ...surroundingsOf(setting),
        metresPerUnit: setting.projection.metresPerUnit,
        credit: isOsm ? "© OpenStreetMap contributors" : "",
        isStreetMap: setting.ground.isDegrees && !!columnNamed(graph.edgeColumns, "highway"),
        legHeading: printable(itinerary.grouping?.name ?? "edge"),
        totalNames: itinerary.totalNames,
        objectives: objectives.map((text) => printable(text.replace(/\s+/g, " "))),
        answers: entries.map((entry) => answerOf(setting, entry)),
      });
    },
  };
}

function entryOf(graph: Graph, summary: Summary, walk?: Walk): Entry {
  const { query, rank, cost, from, to } = summary;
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
    walk: walk && { start: walk.start, arcs: Array.from(walk.arcs) },
    ends: walk ? [walk.start, graph.head[walk.arcs.at(-1) ?? -1] ?? walk.start] : asked.filter((vertex) => vertex >= 0),
  };
}

/** Uses the graph's coordinates if all paths have them, and otherwise a layout. */
function stage(graph: Graph, entries: readonly Entry[]): Pick<Setting, "ground" | "projection" | "visited"> {
  const paths = entries.flatMap(({ walk }) => walk ?? []);
  const walks = [...paths, ...entries.flatMap(({ ends }) => ends.map((start) => ({ start, arcs: [] })))];
  const visited = new Set(walks.flatMap((walk) => verticesOf(graph, walk)));
  const real = groundOf(graph);
  const ground = real && paths.every((walk) => lineOf(real, walk)) ? real : layOut(graph, walks);
  const lines = walks.flatMap((walk) => lineOf(ground, walk) ?? []);
  const points =
    ground === real && paths.some(({ arcs }) => arcs.length > 0) ? lines : [...lines, ...context(graph, ground, lines)];
  return {
    ground,
    visited,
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

function answerOf({ ground, projection, itinerary }: Setting, { words, walk, ends }: Entry): SceneAnswer {
  const [start, end] = ends.map((vertex) => ground.pointOf(vertex));
  const legs = (walk ? itinerary.legsOf(walk) : []).map((leg) => ({
    name: leg.name,
    from: itinerary.place(leg.start),
    to: itinerary.place(leg.end),
    totals: itinerary.totalsOf(leg),
    line: (lineOf(ground, leg) ?? []).map(projection.spotOf),
  }));
  return {
    ...words,
    ends: start && end && [projection.spotOf(start), projection.spotOf(end)],
    legs: legs.map((leg, i): SceneLeg => (i === 0 ? leg : { ...leg, turn: turnBetween(legs[i - 1].line, leg.line) })),
    totals: walk ? itinerary.totalsOf(walk) : [],
  };
}

function turnBetween(before: readonly Spot[], after: readonly Spot[]): number {
  const [x, y] = after[0];
  const isElsewhere = (spot: Spot): boolean => spot[0] !== x || spot[1] !== y;
  const [from, to] = [before.findLast(isElsewhere), after.find(isElsewhere)];
  if (!from || !to) return 0;
  const radians = Math.atan2(to[1] - y, to[0] - x) - Math.atan2(y - from[1], x - from[0]);
  return Math.round((((radians * 180) / Math.PI + 540) % 360) - 180);
}
