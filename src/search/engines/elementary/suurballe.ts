// Suurballe's algorithm, with no regard to the direction of arcs.
import type { Graph } from "../../../graph/graph.js";
import { Heap } from "../../../digraph/queues.js";
import type { SearchContext } from "../../core/context.js";

/** Never negative; infinite for an arc that may not be used. */
export type Weigh = (tail: number, arc: number) => number;
type Relax = (node: number, distance: number) => void;

const STEPS_BETWEEN_CHECKS = 4096;

/** A vertex of the first path is two nodes: its own number where it is entered, and that plus the vertex count where it is left. */
export class Suurballe {
  private readonly graph: Graph;
  private readonly heap = new Heap();
  private readonly potentials: Float64Array;
  private readonly distances: Float64Array;
  private readonly parents: Int32Array;

  constructor(private readonly context: SearchContext) {
    this.graph = context.graph;
    const { vertexCount } = this.graph.schema;
    this.potentials = new Float64Array(vertexCount);
    this.distances = new Float64Array(2 * vertexCount);
    this.parents = new Int32Array(2 * vertexCount);
  }

  /** The vertices of the lightest simple path from `start` through `stop` to `end`, which must all differ. */
  between(start: number, stop: number, end: number, weigh: Weigh): number[] | undefined {
    const { potentials, distances, parents } = this;
    const { vertexCount } = this.graph.schema;
    potentials.fill(0);
    const nearer = this.search(stop, [start, end], (v, distance, relax) => this.spread(v, distance, weigh, relax));
    if (nearer < 0) return undefined;
    for (let v = 0; v < vertexCount; v++) potentials[v] = Math.min(distances[v], distances[nearer]);
    const towardStop = new Map<number, number>();
    for (let v = nearer; v !== stop; v = parents[v]) towardStop.set(v, parents[v]);

    const farther = this.search(stop, [start + end - nearer], (node, distance, relax) => {
      const before = towardStop.get(node);
      if (before !== undefined) return relax(vertexCount + before, distance);
      if (node >= vertexCount) relax(node - vertexCount, distance);
      this.spread(node % vertexCount, distance, weigh, relax);
    });
    if (farther < 0) return undefined;
    for (let node = farther; node !== stop; node = parents[node]) {
      const from = parents[node] % vertexCount;
      if (node < vertexCount && from !== node) towardStop.set(node, from);
    }
    const legFrom = (v: number): number[] => {
      const leg: number[] = [];
      for (; v !== stop; v = towardStop.get(v) as number) leg.push(v);
      return leg;
    };
    return [...legFrom(start), stop, ...legFrom(end).reverse()];
  }

  private spread(v: number, distance: number, weigh: Weigh, relax: Relax): void {
    const { firstOut, head, firstIn, tail, inArc } = this.graph;
    const reach = (other: number, weight: number): void =>
      relax(other, distance + Math.max(0, weight + this.potentials[v] - this.potentials[other]));
    for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) reach(head[arc], weigh(v, arc));
    for (let i = firstIn[v]; i < firstIn[v + 1]; i++) reach(tail[i], weigh(tail[i], inArc[i]));
  }

  /** The nearest of the goals, or -1. */
  private search(
    source: number,
    goals: number[],
    expand: (node: number, distance: number, relax: Relax) => void,
  ): number {
    const { heap, distances, parents, context } = this;
    let node = source;
    const relax: Relax = (next, distance) => {
      if (distance >= distances[next]) return;
      distances[next] = distance;
      parents[next] = node;
      heap.push(distance, next);
    };
    heap.clear();
    distances.fill(Infinity);
    relax(source, 0);
    while ((node = heap.pop()) >= 0 && !goals.includes(node)) {
      if (heap.key > distances[node]) continue;
      if (++context.stats.labels % STEPS_BETWEEN_CHECKS === 0) context.limits.check(heap.bytes);
      expand(node, heap.key, relax);
    }
    return node;
  }
}
