// Which roads carry no through traffic: those that are tagged so, and those that lie behind them.
import { withColumns } from "../../graph/added-columns.js";
import { strongComponents } from "../../graph/components.js";
import type { Graph } from "../../graph/graph.js";
import { withMarks } from "../../graph/marks.js";

export const ACCESS_COLUMN = "access_only";

const [FORWARD, BACKWARD, EITHER_WAY] = [1, 2, 3];

/** `isTagged` is 1 for each arc that is for access only by its own tags. */
export function withAccessColumn(graph: Graph, isTagged: Uint8Array): Graph {
  const values = Int32Array.from(isTagged);
  const hasAny = isTagged.includes(1);
  if (hasAny) {
    const isPublic = publicVertices(graph, isTagged);
    forEachArc(graph, (arc, tail, head) => (values[arc] |= 1 - (isPublic[tail] & isPublic[head])));
  }
  const marked = withColumns(graph, "edge", [{ name: ACCESS_COLUMN, type: "bool", values }]);
  return hasAny ? withMarks(marked, { accessColumn: graph.edgeColumns.length }) : marked;
}

/** 0 for each vertex that its main network can reach only by a tagged street, or be reached from only by one. */
function publicVertices(graph: Graph, isTagged: Uint8Array): Uint8Array {
  const reached = (starts: Uint8Array, direction: number, closed?: Uint8Array): Uint8Array => {
    const marks = starts.slice();
    flood(
      graph,
      marks,
      [...marks.keys()].filter((vertex) => marks[vertex]),
      direction,
      closed,
    );
    return marks;
  };
  const hubs = mainHubs(graph, isTagged);
  const isPublic = new Uint8Array(hubs.length).fill(1);
  for (const direction of [FORWARD, BACKWARD]) {
    const [atAll, freely] = [reached(hubs, direction), reached(hubs, direction, isTagged)];
    for (let vertex = 0; vertex < hubs.length; vertex++) if (atAll[vertex] > freely[vertex]) isPublic[vertex] = 0;
  }
  // A one-way road from beyond the map's rim is public all along, even where a tagged street joins it.
  const [after, before] = [reached(isPublic, FORWARD, isTagged), reached(isPublic, BACKWARD, isTagged)];
  return after.map((isAfter, vertex) => isAfter & before[vertex]);
}

/**
 * 1 for one vertex of each island. Without the tagged streets an island falls into pieces;
 * the vertex is in the longest strongly connected part of the longest piece.
 */
function mainHubs(graph: Graph, isTagged: Uint8Array): Uint8Array {
  const { vertexCount } = graph.schema;
  const length = graph.edgeColumns.find(({ schema }) => schema.name === "length")!.values;
  const weights = Float64Array.from(isTagged, (tagged) => (tagged ? Infinity : 0));
  const lengthOfOwn = (groupOf: Int32Array): ((vertex: number) => number) => {
    const sums = new Float64Array(vertexCount + 1);
    forEachArc(graph, (arc, tail, head) => {
      if (!isTagged[arc] && groupOf[tail] === groupOf[head]) sums[groupOf[tail]] += length[arc];
    });
    return (vertex) => sums[groupOf[vertex]];
  };
  const piece = lengthOfOwn(weakComponents(graph, isTagged));
  const part = lengthOfOwn(strongComponents({ ...graph, nodeCount: vertexCount }, weights).componentOf);
  const best = new Map<number, number>();
  weakComponents(graph).forEach((island, vertex) => {
    const rival = best.get(island);
    if (rival === undefined || (piece(vertex) - piece(rival) || part(vertex) - part(rival)) > 0)
      best.set(island, vertex);
  });
  const hubs = new Uint8Array(vertexCount);
  for (const vertex of best.values()) hubs[vertex] = 1;
  return hubs;
}

/** Numbers them from 1. */
function weakComponents(graph: Graph, closed?: Uint8Array): Int32Array {
  const marks = new Int32Array(graph.schema.vertexCount);
  for (let vertex = 0; vertex < marks.length; vertex++) {
    if (marks[vertex] !== 0) continue;
    marks[vertex] = vertex + 1;
    flood(graph, marks, [vertex], EITHER_WAY, closed);
  }
  return marks;
}

/** Spreads the marks of the vertices on the stack to the unmarked ones that they reach. */
function flood(
  { firstOut, head, firstIn, tail, inArc }: Graph,
  marks: Uint8Array | Int32Array,
  stack: number[],
  direction: number,
  closed?: Uint8Array,
): void {
  const visit = (arc: number, next: number, mark: number): void => {
    if (marks[next] !== 0 || closed?.[arc]) return;
    marks[next] = mark;
    stack.push(next);
  };
  for (let v; (v = stack.pop()) !== undefined;) {
    if (direction & FORWARD) for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) visit(arc, head[arc], marks[v]);
    if (direction & BACKWARD) for (let i = firstIn[v]; i < firstIn[v + 1]; i++) visit(inArc[i], tail[i], marks[v]);
  }
}

function forEachArc({ firstOut, head }: Graph, visit: (arc: number, tail: number, head: number) => void): void {
  for (let v = 0; v < firstOut.length - 1; v++) {
    for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) visit(arc, v, head[arc]);
  }
}
