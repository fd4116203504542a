import type { Graph } from "../graph/graph.js";
import { strongComponents, type Components } from "../graph/components.js";
import { repeatsRing } from "../graph/rings.js";

/** Some of a graph's arcs. A path here is a word of edge numbers, so a two-way ring counts once. */
export class Subgraph {
  /** 0 for an arc that belongs, else infinity. */
  private readonly weights: Float64Array;
  private found?: Components;

  /** Holds the arcs that pass the test; with a source, only those that it reaches over such arcs. */
  constructor(
    readonly graph: Graph,
    readonly source?: number,
    passes: (tail: number, arc: number) => boolean = () => true,
  ) {
    const { firstOut, head, schema } = graph;
    this.weights = new Float64Array(head.length).fill(Infinity);
    const queue = source === undefined ? Array.from({ length: schema.vertexCount }, (_, vertex) => vertex) : [source];
    const isQueued = new Uint8Array(schema.vertexCount);
    for (const vertex of queue) isQueued[vertex] = 1;
    for (const tail of queue) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        if (repeatsRing(graph, arc) || !passes(tail, arc)) continue;
        this.weights[arc] = 0;
        if (!isQueued[head[arc]]) queue.push(head[arc]);
        isQueued[head[arc]] = 1;
      }
    }
  }

  has(arc: number): boolean {
    return this.weights[arc] === 0;
  }

  get components(): Components {
    return (this.found ??= strongComponents({ ...this.graph, nodeCount: this.graph.schema.vertexCount }, this.weights));
  }

  isOnCycle(tail: number, arc: number): boolean {
    const { componentOf } = this.components;
    return this.has(arc) && componentOf[tail] === componentOf[this.graph.head[arc]];
  }

  /** The arcs that lie on cycles, each with its tail. */
  *cyclicArcs(): Generator<readonly [tail: number, arc: number]> {
    const { firstOut } = this.graph;
    for (let tail = 0; tail < firstOut.length - 1; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) if (this.isOnCycle(tail, arc)) yield [tail, arc];
    }
  }
}
