// Tunnels, bridges and ferries, which do not follow the ground.
import { coordinatesOf, shapeOf } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import { cellOf } from "../../graph/lookup.js";
import { segmentLengths } from "../../graph/positions.js";

/** For each vertex, its neighbours with the inverse of the distance to each. */
type Links = Map<number, Map<number, number>>;

/** Keeps a link of no length from weighing infinitely much. */
const SHORTEST = 1e-9;

/** 1 for each arc that its columns `tunnel`, `bridge` or `highway` show to be one. */
export function structureArcs({ edgeColumns, head }: Graph): Uint8Array {
  const marks = new Uint8Array(head.length);
  for (const column of edgeColumns) {
    const name = column.schema.name.toLowerCase();
    if (!["tunnel", "bridge", "highway"].includes(name)) continue;
    const known = new Map<number, boolean>();
    column.values.forEach((value, arc) => {
      if (column.filled?.[arc] === 0) return;
      if (!known.has(value)) {
        const text = String(cellOf(column, arc));
        known.set(value, name === "highway" ? text === "ferry" : !/^(?:no|n|false|f|0|nan|none)$/i.test(text));
      }
      if (known.get(value)) marks[arc] = 1;
    });
  }
  return marks;
}

/**
 * Gives each vertex inside a structure the mean of its neighbours' heights, weighted by nearness,
 * so that a chain of edges has one even slope. It solves for them by eliminating one vertex after another.
 */
export function levelStructures(graph: Graph, isStructure: Uint8Array, heights: Float64Array): void {
  const links = linksOf(graph, isStructure);
  const { firstOut, firstIn, inArc } = graph;
  const isInside = (vertex: number): boolean =>
    links.get(vertex)!.size > 1 &&
    isStructure.subarray(firstOut[vertex], firstOut[vertex + 1]).every(Boolean) &&
    inArc.subarray(firstIn[vertex], firstIn[vertex + 1]).every((arc) => isStructure[arc]);
  const inner = [...links.keys()].filter(isInside).sort((a, b) => links.get(a)!.size - links.get(b)!.size);
  const totalOf = (own: Map<number, number>): number => [...own.values()].reduce((sum, weight) => sum + weight, 0);
  for (const vertex of inner) {
    const own = links.get(vertex)!;
    const total = totalOf(own);
    for (const [a, toA] of own) {
      const theirs = links.get(a)!;
      theirs.delete(vertex);
      for (const [b, toB] of own) if (b !== a) theirs.set(b, (theirs.get(b) ?? 0) + (toA * toB) / total);
    }
  }
  for (const vertex of inner.reverse()) {
    const own = new Map([...links.get(vertex)!].filter(([other]) => !Number.isNaN(heights[other])));
    if (own.size === 0) continue;
    heights[vertex] = [...own].reduce((sum, [other, weight]) => sum + weight * heights[other], 0) / totalOf(own);
  }
}

function linksOf(graph: Graph, isStructure: Uint8Array): Links {
  const { firstOut, head } = graph;
  const { has, isProjected } = coordinatesOf(graph)!;
  const links: Links = new Map();
  const link = (a: number, b: number, weight: number): void => {
    const own = links.get(a) ?? new Map<number, number>();
    links.set(a, own.set(b, Math.max(own.get(b) ?? 0, weight)));
  };
  for (let from = 0; from < firstOut.length - 1; from++) {
    for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) {
      const to = head[arc];
      if (!isStructure[arc] || to === from || !has(from) || !has(to)) continue;
      const length = segmentLengths(shapeOf(graph, arc), isProjected).reduce((sum, each) => sum + each, SHORTEST);
      link(from, to, 1 / length);
      link(to, from, 1 / length);
    }
  }
  return links;
}
