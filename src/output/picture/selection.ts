// Which arcs a picture has room for.
import type { Graph } from "../../graph/graph.js";
import { cellOf } from "../../graph/lookup.js";
import { columnNamed } from "../core/route.js";
import { neighboursOf } from "./layout.js";

export interface ChosenArc {
  readonly arc: number;
  /** From 0 for a footpath to 3 for a main road. */
  readonly rank: number;
  readonly isNear: boolean;
}

/** Values of `highway`, by rank. Any other road has rank 1. */
const RANKS: readonly [RegExp, number][] = [
  [/^(motorway|trunk|primary)/, 3],
  [/^(secondary|tertiary)/, 2],
  [/^(service|track|path|footway|steps|cycleway|bridleway|pedestrian|corridor)/, 0],
];
export const RANK_COUNT = RANKS.length + 1;
const NEAR_VERTICES = 10_000;
const MOST_FAR_ARCS = 100_000;

function rankFinder({ edgeColumns }: Graph): (arc: number) => number {
  const highway = columnNamed(edgeColumns, "highway");
  if (!highway?.dictionary) return () => 1;
  const known: number[] = [];
  return (arc) =>
    (known[highway.values[arc]] ??= RANKS.find(([kinds]) => kinds.test(String(cellOf(highway, arc))))?.[1] ?? 1);
}

/** The arcs at the vertices in sight. If they are too many: those near the paths, then main roads and through roads. */
export function chooseArcs(graph: Graph, inSight: ReadonlySet<number>, visited: ReadonlySet<number>): ChosenArc[] {
  const { firstOut, head, firstIn, tail, inArc } = graph;
  const near = new Set(visited);
  for (const vertex of near) {
    if (near.size >= visited.size + NEAR_VERTICES) break;
    for (const other of neighboursOf(graph, vertex)) near.add(other);
  }
  const [close, far]: number[][] = [[], []];
  const add = (arc: number, from: number): number => (near.has(from) || near.has(head[arc]) ? close : far).push(arc);
  for (const vertex of inSight) {
    for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++) add(arc, vertex);
    for (let i = firstIn[vertex]; i < firstIn[vertex + 1]; i++) if (!inSight.has(tail[i])) add(inArc[i], tail[i]);
  }
  const rankOf = rankFinder(graph);
  const kept = far.length <= MOST_FAR_ARCS ? far : busiest(graph, far, visited, rankOf);
  return [close, kept].flatMap((arcs) => arcs.map((arc) => ({ arc, rank: rankOf(arc), isNear: arcs === close })));
}

function busiest(graph: Graph, arcs: number[], from: ReadonlySet<number>, rankOf: (arc: number) => number): number[] {
  const weights = trafficFrom(graph, from);
  for (const arc of arcs) if (rankOf(arc) > 1) weights[arc] += rankOf(arc) * graph.schema.vertexCount;
  return arcs
    .filter((arc) => weights[arc] > 0)
    .sort((a, b) => weights[b] - weights[a])
    .slice(0, MOST_FAR_ARCS * 0.6);
}

/** For each arc, how many vertices a breadth-first search reaches through it. */
function trafficFrom({ firstOut, head, schema }: Graph, sources: ReadonlySet<number>): Float64Array {
  const [order, parent, arcInto, below] = [0, 0, 0, 0].map(() => new Int32Array(schema.vertexCount));
  let count = 0;
  for (const source of sources) below[(order[count++] = source)] = 1;
  for (let at = 0; at < count; at++) {
    for (let arc = firstOut[order[at]]; arc < firstOut[order[at] + 1]; arc++) {
      const next = head[arc];
      if (below[next]) continue;
      below[next] = 1;
      parent[next] = order[at];
      arcInto[next] = arc;
      order[count++] = next;
    }
  }
  const traffic = new Float64Array(schema.arcCount);
  for (const vertex of order.subarray(sources.size, count).reverse()) {
    below[parent[vertex]] += below[vertex];
    traffic[arcInto[vertex]] = below[vertex];
  }
  return traffic;
}
