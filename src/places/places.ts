// Finds the place that a user means: by its id, by a position (@lon,lat) or by a column's value (name=Bank).
import { didYouMean, OpqError } from "../errors.js";
import { type Coordinates, coordinatesOf, isOffEarth } from "../graph/geometry.js";
import type { Column, Graph, Point } from "../graph/graph.js";
import type { Location, Role } from "./location.js";
import { nearestVertex } from "./nearest-vertex.js";

const NUMBER = String.raw`\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*`;
const POSITION = new RegExp(`^@${NUMBER},${NUMBER}$`);
const MAX_SUGGESTIONS = 50_000;
const IDS_SHOWN = 5;

export function isPoint(value: unknown): value is Point {
  return Array.isArray(value) && value.length === 2 && typeof value[0] === "number" && typeof value[1] === "number";
}

/** Whether a place is meant as a position, however it is spelled. An id wins over what it may look like. */
export function meansPosition({ ids }: Graph, given: unknown): boolean {
  return isPoint(given) || (typeof given === "string" && given.startsWith("@") && ids.find(given) < 0);
}

/** Undefined unless it is `@LON,LAT` or such a pair. */
export function parsePoint(given: unknown): Point | undefined {
  const match = typeof given === "string" ? POSITION.exec(given) : null;
  const point = match ? ([Number(match[1]), Number(match[2])] as const) : isPoint(given) ? given : undefined;
  return point && Number.isFinite(point[0]) && Number.isFinite(point[1]) ? point : undefined;
}

export function coordinatesFor(graph: Graph): Coordinates {
  const coordinates = coordinatesOf(graph);
  if (!coordinates) throw new OpqError("but the graph has no coordinates; load them with --coords or --vertices");
  return coordinates;
}

function pointOn(graph: Graph, given: unknown): Point {
  const point = parsePoint(given);
  if (!point) throw new OpqError("expected a position as @LON,LAT, such as @7.42,43.73");
  if (!coordinatesFor(graph).isProjected && isOffEarth(point[0], point[1]))
    throw new OpqError("which is not on Earth; the longitude comes first");
  return point;
}

function textsOf({ dictionary }: Column): string[] {
  return dictionary
    ? Array.from({ length: Math.min(dictionary.size, MAX_SUGGESTIONS) }, (_, code) => dictionary.text(code))
    : [];
}

/** What the column holds for this text. Letter case matters only if several texts would otherwise fit. */
function storedValues(column: Column, text: string): number[] {
  const { dictionary, schema } = column;
  if (schema.type === "bool") return [["false", "true"].indexOf(text.toLowerCase())];
  if (!dictionary) return [text === "" ? NaN : Number(text)];
  if (dictionary.find(text) >= 0) return [dictionary.find(text)];
  const folded = text.normalize().toLowerCase();
  return textsOf(column).flatMap((candidate, code) => (candidate.normalize().toLowerCase() === folded ? [code] : []));
}

function lookUp({ vertexColumns, ids }: Graph, name: string, text: string): Location {
  const names = vertexColumns.map(({ schema }) => schema.name);
  const column =
    vertexColumns[
      names.includes(name)
        ? names.indexOf(name)
        : names.findIndex((known) => known.toLowerCase() === name.toLowerCase())
    ];
  if (!column)
    throw new OpqError(
      `but the graph has no such id, and no vertex column ${JSON.stringify(name)}${didYouMean(name, names)}`,
    );
  const { values, filled } = column;
  const vertices: number[] = [];
  for (const value of storedValues(column, text)) {
    for (let v = values.indexOf(value); v >= 0 && vertices.length <= IDS_SHOWN; v = values.indexOf(value, v + 1))
      if (filled?.[v] !== 0) vertices.push(v);
  }
  if (vertices.length === 1) return { vertex: vertices[0] };
  if (vertices.length === 0) throw new OpqError(`but no vertex has that ${name}${didYouMean(text, textsOf(column))}`);
  const listed = vertices.slice(0, IDS_SHOWN).map((vertex) => JSON.stringify(ids.id(vertex)));
  throw new OpqError(
    `but several vertices have that ${name}; give one of their ids: ${listed.join(", ")}${vertices.length > IDS_SHOWN ? ", ..." : ""}`,
  );
}

/** `name` stands for the value in messages: `from`, `to` or a parameter. By default a position goes to a vertex. */
export function findPlace(
  graph: Graph,
  given: unknown,
  name: string,
  snap = (point: Point, role: Role): Location => nearestVertex(graph, point, role),
): Location {
  const isPair = isPoint(given);
  if (!isPair && typeof given !== "string" && typeof given !== "number")
    throw new OpqError(`${name} is ${JSON.stringify(given) ?? "missing"}, expected a vertex id`);
  const spelled = (): string | number => (isPair ? `@${given.join()}` : given);
  const isPosition = isPair || (typeof given === "string" && given.startsWith("@"));
  // An id wins over what it may look like.
  const vertex = isPosition && graph.schema.ids.type === "int" ? -1 : graph.ids.find(spelled());
  if (vertex >= 0) return { vertex };
  try {
    if (isPosition) return snap(pointOn(graph, given), name === "from" || name === "to" ? name : "stop");
    const text = String(given);
    const at = text.indexOf("=");
    if (at > 0) return lookUp(graph, text.slice(0, at).trim(), text.slice(at + 1).trim());
    throw new OpqError("but no vertex of the graph has that id");
  } catch (error) {
    throw error instanceof OpqError ? new OpqError(`${name} is ${JSON.stringify(spelled())}, ${error.message}`) : error;
  }
}
