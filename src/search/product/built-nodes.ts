import type { Graph } from "../../graph/graph.js";
import { type Layout, placeFieldOf } from "../../plan/derivation/layout.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import type { ProductWalker } from "../codegen/product-code.js";
import { nodesAt, vertexOfNode } from "./product-graph.js";

const MOST_NODES_SEARCHED = 512;

/** A product graph has the arcs only of nodes that some path reaches. This tells which those are, without that graph. */
export class BuiltNodes {
  private readonly layout: Layout;
  private readonly weights: Float64Array;

  constructor(
    private readonly graph: Graph,
    { product, weights }: Weighing,
    private readonly walker: ProductWalker,
  ) {
    this.layout = product.layout;
    this.weights = new Float64Array(weights.length);
  }

  /** Undefined if a short search back to a start does not tell. */
  has(node: number): boolean | undefined {
    const { graph, layout, walker } = this;
    if ((layout.states === 1 && !placeFieldOf(layout)) || this.isStart(node)) return true;
    const seen = new Set([node]);
    for (const later of seen) {
      if (seen.size > MOST_NODES_SEARCHED) return undefined;
      const vertex = vertexOfNode(graph, layout, later);
      for (let i = graph.firstIn[vertex]; i < graph.firstIn[vertex + 1]; i++) {
        for (const earlier of nodesAt(graph, layout, graph.tail[i])) {
          let leadsThere = false;
          walker.forEachArc(earlier, this.weights, (next) => (leadsThere ||= next === later));
          if (leadsThere && this.isStart(earlier)) return true;
          if (leadsThere) seen.add(earlier);
        }
      }
    }
    return false;
  }

  private isStart(node: number): boolean {
    const { states } = this.layout;
    if (node >= this.graph.schema.vertexCount * states) return false;
    let isFound = false;
    this.walker.forEachStart((start) => (isFound = start === node), vertexOfNode(this.graph, this.layout, node));
    return isFound;
  }
}
