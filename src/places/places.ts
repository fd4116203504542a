// Finds the vertex that a user means: by its id, by a position (@lon,lat) or by a column's value (name=Bank).
import { didYouMean, OpqError } from "../errors.js";
import type { Column, Graph } from "../graph/graph.js";
import { type Role, Snapper } from "./snapper.js";

export interface Location {
  readonly vertex: number;
  /** From a position to the vertex: in metres, or in the graph's own units if its coordinates are projected. */
  readonly distance?: number;
}

const NUMBER = String.raw`\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*`;
const POSITION = new RegExp(`^@${NUMBER},${NUMBER}$`);
const MAX_SUGGESTIONS = 50_000;
const IDS_SHOWN = 5;

const snappers = new WeakMap<Graph, Snapper>();

function snap(graph: Graph, text: string, role: Role): Location {
  const [, lon, lat] = POSITION.exec(text) ?? [];
  if (!lon) throw new OpqError("expected a position as @LON,LAT, such as @7.42,43.73");
  if (!snappers.has(graph)) snappers.set(graph, new Snapper(graph));
  return (snappers.get(graph) as Snapper).nearest(Number(lon), Number(lat), role);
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

/** An id wins over what it may look like. `role` names the value in messages: `from`, `to` or a parameter. */
export function findPlace(graph: Graph, given: unknown, role: string): Location {
  const isPair = Array.isArray(given) && given.length === 2 && given.every((part) => typeof part === "number");
  const id = isPair ? `@${given.join()}` : given;
  if (typeof id !== "string" && typeof id !== "number")
    throw new OpqError(`${role} is ${JSON.stringify(id) ?? "missing"}, expected a vertex id`);
  const vertex = graph.ids.find(id);
  if (vertex >= 0) return { vertex };
  const text = String(id);
  const at = text.indexOf("=");
  try {
    if (text.startsWith("@")) return snap(graph, text, role === "from" || role === "to" ? role : "stop");
    if (at > 0) return lookUp(graph, text.slice(0, at).trim(), text.slice(at + 1).trim());
    throw new OpqError("but no vertex of the graph has that id");
  } catch (error) {
    throw error instanceof OpqError ? new OpqError(`${role} is ${JSON.stringify(id)}, ${error.message}`) : error;
  }
}
