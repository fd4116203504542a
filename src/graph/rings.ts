// A ring is a loop with a shape. One that goes both ways is two arcs in a row, with one edge number.
import type { Graph } from "./graph.js";
import { cellOf } from "./lookup.js";
import { twinOf } from "./streets.js";

const ONE_WAY = /^(?:yes|y|true|t|-?1|reverse)$/i;

/** Whether the arc is the second of a two-way ring, which runs against the line as it was drawn. */
export function isWayBack({ head, edgeNumber }: Pick<Graph, "head" | "edgeNumber">, arc: number): boolean {
  return arc > 0 && edgeNumber[arc] === edgeNumber[arc - 1] && head[arc] === head[arc - 1];
}

/** Whether only its shape tells the arc from the one before it. */
export function repeatsRing(graph: Graph, arc: number): boolean {
  return isWayBack(graph, arc) && graph.edgeColumns.every((column) => cellOf(column, arc) === cellOf(column, arc - 1));
}

/** Whether the arc may be a two-way ring that an earlier version stored as one arc, just like a one-way ring. */
export function mayLackWayBack(graph: Graph, arc: number): boolean {
  const { firstOut, head, shapes, schema, edgeColumns } = graph;
  const isLoop = arc >= firstOut[head[arc]] && arc < firstOut[head[arc] + 1];
  if (!isLoop || schema.origin || !shapes?.ofArc[arc] || twinOf(graph, arc) >= 0) return false;
  const oneway = edgeColumns.find((column) => column.schema.name.toLowerCase() === "oneway");
  if (oneway && ONE_WAY.test(String(cellOf(oneway, arc)))) return false;
  if (!knownSuspects.has(graph)) knownSuspects.set(graph, isTwoWayButForLoops(graph));
  return knownSuspects.get(graph)!;
}

const knownSuspects = new WeakMap<Graph, boolean>();

/** Whether no loop goes both ways, though at least half of the other edges do. */
function isTwoWayButForLoops(graph: Graph): boolean {
  const { firstOut, head, edgeNumber, schema } = graph;
  const isSeen = new Uint8Array(schema.edgeCount + 1);
  let [edges, twoWay] = [0, 0];
  for (let vertex = 0; vertex < schema.vertexCount; vertex++) {
    for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++) {
      if (isWayBack(graph, arc)) return false;
      if (head[arc] === vertex) continue;
      if (isSeen[edgeNumber[arc]]) twoWay++;
      else edges++;
      isSeen[edgeNumber[arc]] = 1;
    }
  }
  return 2 * twoWay >= edges;
}
