import { Heap } from "../../../digraph/queues.js";
import { FREE } from "../../core/answers.js";
import type { Terrain } from "./terrain.js";

/** Dijkstra's algorithm on the open arcs, under weights that change from run to run. */
export class Sweep {
  /** By arc; never negative. */
  readonly weights: Float64Array;
  /** Exact for the vertices that were settled, and past the limit for the others. */
  readonly distances: Float64Array;
  /** The vertex before each, and the arc from there. */
  private readonly parents: Int32Array;
  private readonly arcs: Int32Array;
  private readonly heap = new Heap();

  constructor(private readonly terrain: Terrain) {
    const { arcCount, vertexCount } = terrain.graph.schema;
    this.weights = new Float64Array(arcCount);
    this.distances = new Float64Array(vertexCount);
    this.parents = new Int32Array(vertexCount);
    this.arcs = new Int32Array(vertexCount);
  }

  /** Goes as far as `most`, or to `goal`. A goal that is the source must be come back to. Gives the number of steps. */
  run(source: number, isForward: boolean, most: number, goal = FREE): number {
    const { heap, distances, weights, parents, arcs } = this;
    const { graph, isOpen } = this.terrain;
    const [first, others] = isForward ? [graph.firstOut, graph.head] : [graph.firstIn, graph.tail];
    const { inArc } = graph;
    distances.fill(Infinity);
    if (goal !== source) distances[source] = 0;
    heap.clear();
    let steps = 0;
    for (let u = source, distance = 0; u >= 0 && distance <= most; u = heap.pop(), distance = heap.key) {
      if (distance > distances[u]) continue;
      if (steps++ > 0 && u === goal) break;
      for (let i = first[u]; i < first[u + 1]; i++) {
        const arc = isForward ? i : inArc[i];
        const [v, next] = [others[i], distance + weights[arc]];
        if (!isOpen[arc] || next >= distances[v]) continue;
        distances[v] = next;
        parents[v] = u;
        arcs[v] = arc;
        heap.push(next, v);
      }
    }
    return steps;
  }

  /** After a forward run that has reached its goal. */
  arcsBetween(source: number, goal: number): number[] {
    const path = [this.arcs[goal]];
    for (let v = this.parents[goal]; v !== source; v = this.parents[v]) path.push(this.arcs[v]);
    return path.reverse();
  }
}
