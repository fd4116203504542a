import type { Column, Graph } from "./graph.js";

export type Cell = number | boolean | string | null;

/** The vertex that an arc leaves. */
export function tailOf(graph: Pick<Graph, "head" | "firstIn" | "tail" | "inArc">, arc: number): number {
  // The arcs into a vertex are in rising order.
  let low = graph.firstIn[graph.head[arc]];
  let high = graph.firstIn[graph.head[arc] + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (graph.inArc[middle] < arc) low = middle + 1;
    else high = middle;
  }
  return graph.tail[low];
}

/** A column's value at an arc or vertex, as the user knows it; null if the cell is empty. */
export function cellOf(column: Column, index: number): Cell {
  if (column.filled?.[index] === 0) return null;
  const value = column.values[index];
  if (column.dictionary) return column.dictionary.text(value);
  return column.schema.type === "bool" ? value === 1 : value;
}
