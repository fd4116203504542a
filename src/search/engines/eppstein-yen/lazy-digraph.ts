import type { Graph } from "../../../graph/graph.js";
import type { Layout } from "../../../plan/derivation/layout.js";
import type { InProduct } from "../../../plan/strategy/strategy.js";
import { evaluate } from "../../codegen/module.js";
import { generateWalker, type ProductWalker } from "../../codegen/product-code.js";
import { vertexOfNode } from "../../product/product-graph.js";

/** Arcs are kept from query to query, up to this many. */
const KEPT_ARCS = 2 ** 22;

/** The part of a product graph that has been asked for, under its first weight. Ranking stays near the best path. */
export class LazyDigraph {
  readonly nodeCount: number;
  /** By arc, from 1. */
  readonly head = [0];
  readonly weights = [NaN];
  readonly graphArc = [0];
  /** By node, once `firstOut` has been asked for it. */
  readonly endOut: Int32Array;
  private readonly first: Int32Array;
  private readonly listed: number[] = [];
  private readonly layout: Layout;
  private readonly walker: ProductWalker;
  private readonly values: Float64Array;

  constructor(
    private readonly graph: Graph,
    { derivation, relaxation }: InProduct,
  ) {
    this.layout = relaxation.product.layout;
    this.nodeCount = this.layout.positions * this.layout.states;
    this.first = new Int32Array(this.nodeCount);
    this.endOut = new Int32Array(this.nodeCount);
    this.walker = evaluate(generateWalker(derivation, relaxation), graph);
    this.values = new Float64Array(relaxation.weights.length);
  }

  beginQuery(): void {
    if (!this.graph.split && this.head.length < KEPT_ARCS) return;
    for (const node of this.listed.splice(0)) this.first[node] = 0;
    this.head.length = this.weights.length = this.graphArc.length = 1;
  }

  firstOut(node: number): number {
    return this.first[node] || this.list(node);
  }

  vertexOf(node: number): number {
    return vertexOfNode(this.graph, this.layout, node);
  }

  private readonly add = (next: number, arc: number): void => {
    this.head.push(next);
    this.weights.push(this.values[0]);
    this.graphArc.push(arc);
  };

  private list(node: number): number {
    const first = this.head.length;
    this.walker.forEachArc(node, this.values, this.add);
    this.listed.push(node);
    this.endOut[node] = this.head.length;
    return (this.first[node] = first);
  }
}
