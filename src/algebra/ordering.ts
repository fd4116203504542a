import { Heap } from "../digraph/queues.js";
import type { Subgraph } from "./subgraph.js";

/** Told of the matrix entries that a step will add, and of the products that it will take. It may throw. */
export type Forecast = (entries: number, products: number) => void;

interface Links {
  readonly tails: Set<number>;
  readonly heads: Set<number>;
}

/** A vertex's two sets take as much memory as this many entries. */
const ENTRIES_PER_VERTEX = 4;

/**
 * Orders the vertices on cycles for elimination, each time taking the one that joins the fewest pairs of neighbours.
 * It handles no values, so the cost of the elimination is known beforehand.
 */
export function minimumDegreeOrder(subgraph: Subgraph, forecast: Forecast): number[] {
  const remaining = new Map<number, Links>();
  const linksOf = (vertex: number): Links => {
    let links = remaining.get(vertex);
    if (links) return links;
    forecast(ENTRIES_PER_VERTEX, 0);
    remaining.set(vertex, (links = { tails: new Set(), heads: new Set() }));
    return links;
  };
  const join = (tail: number, head: number): void => {
    const { heads } = linksOf(tail);
    if (tail === head || heads.has(head)) return;
    forecast(1, 0);
    heads.add(head);
    linksOf(head).tails.add(tail);
  };
  for (const [tail, arc] of subgraph.cyclicArcs()) join(tail, subgraph.graph.head[arc]);

  const degree = ({ tails, heads }: Links): number => tails.size * heads.size;
  const [heap, order] = [new Heap(), [] as number[]];
  for (const [vertex, links] of remaining) heap.push(degree(links), vertex);
  while (remaining.size > 0) {
    const vertex = heap.pop();
    const links = remaining.get(vertex);
    if (!links || degree(links) !== heap.key) continue;
    forecast(0, degree(links));
    order.push(vertex);
    remaining.delete(vertex);
    for (const head of links.heads) linksOf(head).tails.delete(vertex);
    for (const tail of links.tails) {
      linksOf(tail).heads.delete(vertex);
      for (const head of links.heads) join(tail, head);
    }
    for (const other of new Set([...links.tails, ...links.heads])) heap.push(degree(linksOf(other)), other);
  }
  return order;
}
