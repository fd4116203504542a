// A tree decomposition of the things that a path may use only once, from a minimum-degree elimination.
import type { Graph } from "../../../graph/graph.js";
import type { Mode } from "./instance.js";

export const MAX_WIDTH = 6;
const MAX_VERTICES = 2 ** 19;
/** A wide graph usually shows it in a neighbourhood of this many vertices, long before the whole is eliminated. */
const PROBED_VERTICES = 2048;

/**
 * The items are the vertices. For trails, the edges follow them, and two that meet are adjacent: a trail is a simple
 * path from its first vertex through its edges. Each item's bag is itself and its neighbours when it is eliminated.
 */
export interface Decomposition {
  readonly width: number;
  readonly order: readonly number[];
  /** By item: its position in `order`, and the item whose bag is the parent of its own, or -1. */
  readonly rank: Int32Array;
  readonly parent: Int32Array;
  /** By item: a number up to `width` that nothing else in a bag with it has. */
  readonly slot: Uint8Array;
}

type Neighbours = Set<number>[];

export function itemOfEdge({ schema, edgeNumber }: Graph, arc: number): number {
  return schema.vertexCount + edgeNumber[arc] - 1;
}

function verticesNextTo({ firstOut, head, firstIn, tail }: Graph, v: number): number[] {
  const adjacent = [...head.subarray(firstOut[v], firstOut[v + 1]), ...tail.subarray(firstIn[v], firstIn[v + 1])];
  return adjacent.filter((other) => other !== v);
}

function probe(graph: Graph): Neighbours {
  const numbers = new Map([[graph.schema.vertexCount >> 1, 0]]);
  for (const vertex of numbers.keys()) {
    for (const other of verticesNextTo(graph, vertex))
      if (numbers.size < PROBED_VERTICES && !numbers.has(other)) numbers.set(other, numbers.size);
  }
  return [...numbers.keys()].map((v) => new Set(verticesNextTo(graph, v).flatMap((other) => numbers.get(other) ?? [])));
}

function connectAll(neighbours: Neighbours, clique: ReadonlySet<number>): void {
  for (const a of clique) for (const b of clique) if (a !== b) neighbours[a].add(b);
}

function itemsOfTrails(graph: Graph): Neighbours | undefined {
  const { firstOut, firstIn, inArc, schema } = graph;
  const neighbours = Array.from({ length: schema.vertexCount + schema.edgeCount }, () => new Set<number>());
  for (let v = 0; v < schema.vertexCount; v++) {
    const meeting = new Set([v]);
    for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) meeting.add(itemOfEdge(graph, arc));
    for (let i = firstIn[v]; i < firstIn[v + 1]; i++) meeting.add(itemOfEdge(graph, inArc[i]));
    if (meeting.size > MAX_WIDTH + 1) return undefined;
    connectAll(neighbours, meeting);
  }
  return neighbours;
}

/** Leaves each item with the neighbours that it had when it went. Undefined if the order would be too wide. */
function eliminate(neighbours: Neighbours): number[] | undefined {
  const byDegree = Array.from({ length: MAX_WIDTH + 1 }, (): number[] => []);
  const enqueue = (item: number): unknown => byDegree[neighbours[item].size]?.push(item);
  const isGone = new Uint8Array(neighbours.length);
  const order: number[] = [];
  neighbours.forEach((_, item) => enqueue(item));
  while (order.length < neighbours.length) {
    const degree = byDegree.findIndex((items) => items.length > 0);
    if (degree < 0) return undefined;
    const item = byDegree[degree].pop() as number;
    if (isGone[item] || neighbours[item].size !== degree) continue;
    isGone[item] = 1;
    order.push(item);
    connectAll(neighbours, neighbours[item]);
    for (const other of neighbours[item]) {
      neighbours[other].delete(item);
      enqueue(other);
    }
  }
  return order;
}

function treeOf(order: readonly number[], bags: Neighbours): Decomposition {
  const rank = new Int32Array(order.length);
  const parent = new Int32Array(order.length).fill(-1);
  const slot = new Uint8Array(order.length);
  let width = 0;
  for (let i = order.length - 1; i >= 0; i--) {
    const item = order[i];
    let taken = 0;
    for (const other of bags[item]) {
      taken |= 1 << slot[other];
      if (parent[item] < 0 || rank[other] < rank[parent[item]]) parent[item] = other;
    }
    while (taken & (1 << slot[item])) slot[item]++;
    rank[item] = i;
    width = Math.max(width, bags[item].size);
  }
  return { width, order, rank, parent, slot };
}

function decompose(graph: Graph, mode: Mode): Decomposition | undefined {
  const { vertexCount } = graph.schema;
  if (vertexCount > MAX_VERTICES || (vertexCount > PROBED_VERTICES && !eliminate(probe(graph)))) return undefined;
  const neighbours =
    mode === "trail"
      ? itemsOfTrails(graph)
      : Array.from({ length: vertexCount }, (_, v) => new Set(verticesNextTo(graph, v)));
  const order = neighbours && eliminate(neighbours);
  return order && treeOf(order, neighbours);
}

const known = { simple: new WeakMap(), trail: new WeakMap() } as Record<
  Mode,
  WeakMap<object, Decomposition | undefined>
>;

/** Undefined if the graph is too large, or no narrow decomposition was found. */
export function decompositionOf(graph: Graph, mode: Mode): Decomposition | undefined {
  const key = graph.split?.parts ?? graph;
  if (!known[mode].has(key)) known[mode].set(key, decompose(graph, mode));
  return known[mode].get(key);
}
