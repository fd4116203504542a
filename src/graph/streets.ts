// Which two arcs are the directions of one street.
import { coordinatesOf, shapeOf } from "./geometry.js";
import type { Graph } from "./graph.js";
import { tailOf } from "./lookup.js";

function runsBack(graph: Graph, arc: number, other: number): boolean {
  const { shapes } = graph;
  if (!shapes || shapes.ofArc[arc] + shapes.ofArc[other] === 0) return true;
  const coordinates = coordinatesOf(graph);
  if (!coordinates?.has(graph.head[arc]) || !coordinates.has(graph.head[other])) return false;
  const [line, back] = [shapeOf(graph, arc), shapeOf(graph, other).reverse()];
  return line.length === back.length && line.every(([x, y], i) => x === back[i][0] && y === back[i][1]);
}

/** The arc that runs back along the same line; -1 if there is none. It is the twin of that one in its turn. */
export function twinOf(graph: Graph, arc: number): number {
  const { firstOut, head, edgeNumber } = graph;
  const from = tailOf(graph, arc);
  const to = head[arc];
  let count = 0;
  let only = -1;
  for (let other = firstOut[to]; other < firstOut[to + 1]; other++) {
    if (head[other] !== from || other === arc) continue;
    if (edgeNumber[other] === edgeNumber[arc]) return other;
    count++;
    only = other;
  }
  if (count === 0 || (from === to && !graph.shapes?.ofArc[arc])) return -1;
  let parallels = 0;
  for (let other = firstOut[from]; other < firstOut[from + 1]; other++) parallels += +(head[other] === to);
  if (count === 1 && parallels === 1) return mayBeTwins(graph, arc, only) ? only : -1;
  return twinAmongParallels(graph, arc, from, to);
}

function mayBeTwins(graph: Graph, arc: number, other: number): boolean {
  if (graph.schema.origin) {
    for (const { schema, values } of graph.edgeColumns)
      if (schema.name === "way" && values[arc] !== values[other]) return false;
  }
  return arc !== other && runsBack(graph, arc, other);
}

/** Streets that share their ends and their line are paired in order. */
function twinAmongParallels(graph: Graph, arc: number, from: number, to: number): number {
  const { head, edgeNumber } = graph;
  const fits = (a: number, b: number): boolean => mayBeTwins(graph, a, b);
  const isPaired = (a: number, u: number): boolean =>
    arcsBetween(graph, head[a], u).some((b) => b !== a && edgeNumber[b] === edgeNumber[a]);
  const back = arcsBetween(graph, to, from).filter((other) => fits(arc, other) && !isPaired(other, to));
  const along = arcsBetween(graph, from, to).filter(
    (other) => back.length > 0 && fits(other, back[0]) && !isPaired(other, from),
  );
  return back[along.indexOf(arc)] ?? -1;
}

function arcsBetween({ firstOut, head }: Graph, from: number, to: number): number[] {
  const arcs: number[] = [];
  for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) if (head[arc] === to) arcs.push(arc);
  return arcs;
}

/** Whether the second arc turns back along the first although another leaves that vertex, so that it is no dead end. */
export function turnsBackMidStreet(graph: Graph, before: number, after: number): boolean {
  const { firstOut, head } = graph;
  const [vertex, next] = [head[before], head[after]];
  return (
    before >= firstOut[next] &&
    before < firstOut[next + 1] &&
    firstOut[vertex + 1] - firstOut[vertex] > 1 &&
    twinOf(graph, before) === after
  );
}
