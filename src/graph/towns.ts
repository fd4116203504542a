// The named places that a map's labels are made of.
import { sharedCopy } from "./arrays.js";
import type { Graph } from "./graph.js";
import { withMarks } from "./marks.js";
import { shareGraph } from "./storage.js";

/** Values of OpenStreetMap's `place`, the largest first. Files hold positions in this list, so add only at its end. */
export const TOWN_KINDS = [
  "city",
  "town",
  "borough",
  "village",
  "suburb",
  "quarter",
  "hamlet",
  "neighbourhood",
] as const;

export interface Town {
  readonly name: string;
  readonly kind: (typeof TOWN_KINDS)[number];
  readonly lon: number;
  readonly lat: number;
}

/** The graph with these towns, which come in order of importance. */
export function withTowns(graph: Graph, towns: readonly Town[]): Graph {
  if (towns.length === 0) return graph;
  const names = towns.map(({ name }) => name.replace(/\s+/g, " ")).join("\n");
  const sections = {
    "towns.kinds": sharedCopy(Uint8Array.from(towns, ({ kind }) => TOWN_KINDS.indexOf(kind))),
    "towns.points": sharedCopy(Float64Array.from(towns.flatMap(({ lon, lat }) => [lon, lat]))),
    "towns.names": sharedCopy(new TextEncoder().encode(names)),
  };
  return withMarks(graph, {}, sections);
}

/** The most important first: by kind, then by population. Only a graph from OpenStreetMap has any. */
export function townsOf(graph: Graph): Town[] {
  const { "towns.kinds": kinds, "towns.points": points, "towns.names": bytes } = shareGraph(graph).sections;
  if (!kinds) return [];
  const names = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString().split("\n");
  return Array.from(kinds, (kind, i) => ({
    name: names[i] ?? "",
    kind: TOWN_KINDS[Math.min(kind, TOWN_KINDS.length - 1)],
    lon: points[2 * i],
    lat: points[2 * i + 1],
  }));
}
