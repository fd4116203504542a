import type { Digraph, Terminals, Weights } from "../../digraph/digraph.js";
import { backwardArcs } from "../../graph/adjacency.js";
import { scale } from "../../graph/decimals.js";
import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { type Layout, placeFieldOf, positionsOf } from "../../plan/derivation/layout.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import { is } from "../../spec/core/build.js";
import type { Expr } from "../../spec/core/core.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { evaluate } from "../codegen/module.js";
import { generateWalker, type ProductWalker } from "../codegen/product-code.js";
import { QueryFault } from "../core/limits.js";

export interface ProductGraph {
  readonly digraph: Digraph;
  /** In the order of the relaxation's weights. */
  readonly weights: readonly Weights[];
}

/** The nodes at which a path can be when it ends at a vertex. */
export function nodesAt(graph: Graph, { states, lastArc, junction }: Layout, vertex: number): number[] {
  const places = lastArc
    ? graph.inArc.subarray(graph.firstIn[vertex], graph.firstIn[vertex + 1])
    : junction && graph.junctions?.statesAt(vertex);
  const nodes: number[] = [];
  for (let state = 0; state < states; state++) {
    nodes.push(vertex * states + state);
    for (const place of places ?? []) nodes.push((graph.schema.vertexCount + place) * states + state);
  }
  return nodes;
}

export function vertexOfNode({ schema, head, junctions }: Graph, { states, lastArc }: Layout, node: number): number {
  const place = Math.floor(node / states) - schema.vertexCount;
  return place < 0 ? place + schema.vertexCount : (lastArc ? head : junctions!.vertexOf)[place];
}

/** Johnson's potentials are found from weights that may be negative, so both ends of the range count. */
function arrayFor(weight: Expr, ranges: Ranges, length: number): Weights {
  const { lo, hi } = ranges.of(weight);
  return new (weight.type === "int" && lo >= -(2 ** 31) && hi < 2 ** 31 ? Int32Array : Float64Array)(length);
}

/** The weights as an array, if they are a column or the counts of one. */
function columnOf(graph: Graph, weight: Expr, ranges: Ranges): Weights | undefined {
  const { op, column, args } = weight;
  if (op === "scale") {
    const [reals, unit] = [columnOf(graph, args[0], ranges), Number(args[1].value)];
    const counts = reals && arrayFor(weight, ranges, reals.length);
    if (reals && counts) for (let arc = 0; arc < reals.length; arc++) counts[arc] = scale(reals[arc], unit);
    return counts;
  }
  const values =
    op === "column" && args[0].op === "edge" && column ? graph.edgeColumns[column.index].values : undefined;
  return values instanceof Uint8Array ? undefined : values;
}

/** With no state, the product graph is the graph itself, and an arc that the spec forbids weighs infinity. */
function weighGraph(graph: Graph, ranges: Ranges, relaxation: Weighing, walker: () => ProductWalker): ProductGraph {
  const { vertexCount, arcCount } = graph.schema;
  const digraph = { ...graph, nodeCount: vertexCount };
  const isOpen = is(relaxation.product.canStep, true) && is(relaxation.product.alive, true);
  const columns = relaxation.weights.map((weight) => (isOpen ? columnOf(graph, weight, ranges) : undefined));
  if (columns.every((column) => column !== undefined)) return { digraph, weights: columns };
  const weights = relaxation.weights.map(() => new Float64Array(arcCount).fill(Infinity));
  const values = new Float64Array(weights.length);
  const store = (_next: number, arc: number): void => {
    for (let i = 0; i < values.length; i++) weights[i][arc] = values[i];
  };
  const { forEachArc } = walker();
  for (let vertex = 0; vertex < vertexCount; vertex++) forEachArc(vertex, values, store);
  return { digraph, weights };
}

/** Counts the arcs of each node that a path can reach, at the position after the node. */
function countArcs(
  walker: ProductWalker,
  nodeCount: number,
  values: Float64Array,
  maxArcs: number,
): Int32Array | undefined {
  const counts = new Int32Array(nodeCount + 1);
  const isSeen = new Uint8Array(nodeCount);
  const pending: number[] = [];
  let total = 0;
  const see = (node: number): void => {
    total++;
    if (isSeen[node] === 0) pending.push(node);
    isSeen[node] = 1;
  };
  walker.forEachStart((start) => {
    see(start);
    total--;
    for (let node = pending.pop(); node !== undefined && total <= maxArcs; node = pending.pop()) {
      const before = total;
      walker.forEachArc(node, values, see);
      counts[node + 1] = total - before;
    }
  });
  return total <= maxArcs ? counts : undefined;
}

function buildProduct(
  { ranges }: Derivation,
  relaxation: Weighing,
  walker: ProductWalker,
  nodeCount: number,
  maxBytes: number,
): ProductGraph | undefined {
  const values = new Float64Array(relaxation.weights.length);
  const firstOut = countArcs(walker, nodeCount, values, Math.min(2 ** 31 - 1, maxBytes / (16 + 8 * values.length)));
  if (!firstOut) return undefined;
  for (let node = 0; node < nodeCount; node++) firstOut[node + 1] += firstOut[node];
  const [head, graphArc] = [0, 1].map(() => new Int32Array(firstOut[nodeCount]));
  const weights = relaxation.weights.map((weight) => arrayFor(weight, ranges, head.length));
  let position = 0;
  const store = (next: number, arc: number): void => {
    head[position] = next;
    graphArc[position] = arc;
    for (let i = 0; i < values.length; i++) weights[i][position] = values[i];
    position++;
  };
  for (let node = 0; node < nodeCount; node++)
    if (firstOut[node + 1] > position) walker.forEachArc(node, values, store);
  return { digraph: { nodeCount, firstOut, head, graphArc, ...backwardArcs({ firstOut, head }) }, weights };
}

/** Undefined if the product graph takes more than `maxBytes`, or the spec has a fault on some edge, which a query may never reach. */
export function buildProductGraph(
  graph: Graph,
  derivation: Derivation,
  relaxation: Weighing,
  maxBytes: number,
): ProductGraph | undefined {
  const walker = (): ProductWalker => evaluate(generateWalker(derivation, relaxation), graph);
  const { layout } = relaxation.product;
  try {
    return layout.states === 1 && !placeFieldOf(layout)
      ? weighGraph(graph, derivation.ranges, relaxation, walker)
      : buildProduct(derivation, relaxation, walker(), positionsOf(layout, graph.schema) * layout.states, maxBytes);
  } catch (error) {
    if (error instanceof QueryFault) return undefined;
    throw error;
  }
}

export function terminalsAt(nodes: readonly number[]): Terminals {
  return { nodes, offsets: nodes.map(() => 0) };
}
