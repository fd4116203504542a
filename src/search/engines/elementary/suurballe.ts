// Suurballe's algorithm, with no regard to the direction of arcs.
import type { Graph } from "../../../graph/graph.js";
import { Dijkstra } from "../../../digraph/dijkstra.js";
import type { SearchContext } from "../../core/context.js";
import { STEPS_BETWEEN_CHECKS } from "../../core/limits.js";

/** Never negative; infinite for an arc that may not be used. */
export type Weigh = (tail: number, arc: number) => number;

/** A vertex of the first path is two nodes: its own number where it is entered, and that plus the vertex count where it is left. */
export class Suurballe {
  private readonly graph: Graph;
  private readonly dijkstra: Dijkstra;
  private readonly potentials: Float64Array;

  constructor(private readonly context: SearchContext) {
    this.graph = context.graph;
    const { vertexCount } = this.graph.schema;
    this.potentials = new Float64Array(vertexCount);
    this.dijkstra = new Dijkstra(2 * vertexCount);
  }

  /** The vertices of the lightest simple path from `start` through `stop` to `end`; a cycle if those ends are one. */
  between(start: number, stop: number, end: number, weigh: Weigh): number[] | undefined {
    const { potentials, dijkstra } = this;
    const { vertexCount } = this.graph.schema;
    potentials.fill(0);
    const nearer = this.search(stop, [start, end], (v, distance) => this.spread(v, distance, weigh));
    if (nearer < 0) return undefined;
    const radius = dijkstra.distanceTo(nearer);
    for (let v = 0; v < vertexCount; v++) potentials[v] = Math.min(dijkstra.distanceTo(v), radius);
    const first = dijkstra.nodesTo(nearer);
    const towardStop = new Map(first.slice(1).map((v, i) => [v, first[i]]));

    const farther = this.search(stop, [start + end - nearer], (node, distance) => {
      const before = towardStop.get(node);
      if (before !== undefined) return dijkstra.relax(vertexCount + before, distance);
      if (node >= vertexCount) dijkstra.relax(node - vertexCount, distance);
      this.spread(node % vertexCount, distance, weigh);
    });
    if (farther < 0) return undefined;
    const beforeNearer = towardStop.get(nearer) as number;
    const second = dijkstra.nodesTo(farther);
    for (let i = 1; i < second.length; i++) {
      const [from, node] = [second[i - 1] % vertexCount, second[i]];
      if (node < vertexCount && from !== node) towardStop.set(node, from);
    }
    const legFrom = (v: number): number[] => {
      const leg: number[] = [];
      for (; v !== stop; v = towardStop.get(v) as number) leg.push(v);
      return leg;
    };
    const way = start === end ? [start, ...legFrom(beforeNearer)] : legFrom(start);
    return [...way, stop, ...legFrom(end).reverse()];
  }

  private spread(v: number, distance: number, weigh: Weigh): void {
    const { firstOut, head, firstIn, tail, inArc } = this.graph;
    const reach = (other: number, weight: number): void =>
      this.dijkstra.relax(other, distance + Math.max(0, weight + this.potentials[v] - this.potentials[other]));
    for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) reach(head[arc], weigh(v, arc));
    for (let i = firstIn[v]; i < firstIn[v + 1]; i++) reach(tail[i], weigh(tail[i], inArc[i]));
  }

  /** The nearest of the goals, or -1. */
  private search(source: number, goals: number[], expand: (node: number, distance: number) => void): number {
    const { dijkstra, context } = this;
    dijkstra.start(source);
    for (let node = dijkstra.settle(); node >= 0; node = dijkstra.settle()) {
      if (goals.includes(node)) return node;
      context.stats.labels++;
      if (dijkstra.settledCount % STEPS_BETWEEN_CHECKS === 0) context.limits.check(dijkstra.bytes);
      expand(node, dijkstra.key);
    }
    return -1;
  }
}
