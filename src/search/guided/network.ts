import { backwardArcs } from "../../graph/adjacency.js";
import type { Graph } from "../../graph/graph.js";
import type { Digraph, Weights } from "../../network/digraph.js";
import { Heights } from "../../network/heights.js";
import type { Derivation } from "../../plan/derive.js";
import type { Weighing } from "../../plan/guidance.js";
import type { Layout } from "../../plan/layout.js";
import type { SignedNetwork } from "../../plan/reweight.js";
import { is } from "../../spec/build.js";
import type { Expr } from "../../spec/core.js";
import { QueryFault } from "../budget.js";
import { evaluate } from "../kernel/module.js";
import { generateWalker, type NetworkWalker } from "../kernel/network.js";

export interface Network {
  readonly digraph: Digraph;
  /** In the order of the guidance's weights. */
  readonly weights: readonly Weights[];
}

/** The nodes at which a path can be when it ends at a vertex. */
export function nodesAt({ firstIn, inArc, schema }: Graph, { states, lastArc }: Layout, vertex: number): number[] {
  const nodes: number[] = [];
  for (let state = 0; state < states; state++) {
    nodes.push(vertex * states + state);
    if (!lastArc) continue;
    for (let i = firstIn[vertex]; i < firstIn[vertex + 1]; i++)
      nodes.push((schema.vertexCount + inArc[i]) * states + state);
  }
  return nodes;
}

function columnOf(graph: Graph, { op, column, args }: Expr): Weights | undefined {
  const values =
    op === "column" && args[0].op === "edge" && column ? graph.edgeColumns[column.index].values : undefined;
  return values instanceof Uint8Array ? undefined : values;
}

/** With no state, the network is the graph itself, and an arc that the spec forbids weighs infinity. */
function weighGraph(graph: Graph, guidance: Weighing, walker: () => NetworkWalker): Network {
  const { vertexCount, arcCount } = graph.schema;
  const digraph = { ...graph, nodeCount: vertexCount };
  const columns = guidance.weights.map((weight) => columnOf(graph, weight));
  const isOpen = is(guidance.network.canStep, true) && is(guidance.network.alive, true);
  if (isOpen && columns.every((column) => column !== undefined)) return { digraph, weights: columns };
  const weights = guidance.weights.map(() => new Float64Array(arcCount).fill(Infinity));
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
  walker: NetworkWalker,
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
  guidance: Weighing,
  walker: NetworkWalker,
  maxBytes: number,
): Network | undefined {
  const { positions, states } = guidance.network.layout;
  const nodeCount = positions * states;
  const values = new Float64Array(guidance.weights.length);
  const firstOut = countArcs(walker, nodeCount, values, Math.min(2 ** 31 - 1, maxBytes / (16 + 8 * values.length)));
  if (!firstOut) return undefined;
  for (let node = 0; node < nodeCount; node++) firstOut[node + 1] += firstOut[node];
  const [head, graphArc] = [0, 1].map(() => new Int32Array(firstOut[nodeCount]));
  const fitsInts = (weight: Expr): boolean => weight.type === "int" && ranges.of(weight).hi < 2 ** 31;
  const weights = guidance.weights.map((weight) => new (fitsInts(weight) ? Int32Array : Float64Array)(head.length));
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

/** Undefined if the network takes more than `maxBytes`, or the spec has a fault on some edge, which a query may never reach. */
export function buildNetwork(
  graph: Graph,
  derivation: Derivation,
  guidance: Weighing,
  maxBytes: number,
): Network | undefined {
  const walker = (): NetworkWalker => evaluate(generateWalker(derivation, guidance), graph);
  const { states, lastArc } = guidance.network.layout;
  try {
    return states === 1 && !lastArc
      ? weighGraph(graph, guidance, walker)
      : buildProduct(derivation, guidance, walker(), maxBytes);
  } catch (error) {
    if (error instanceof QueryFault) return undefined;
    throw error;
  }
}

/** Undefined if the spec has a fault on some edge, or the heights are too large to be exact. */
export function findHeights(graph: Graph, derivation: Derivation, signed: SignedNetwork): Heights | undefined {
  const network = buildNetwork(graph, derivation, signed, Infinity);
  const heights = network && new Heights(network.digraph, network.weights[0], signed.weights[0].type === "int");
  const lowest = derivation.model.cost.type === "int" ? -Number.MAX_SAFE_INTEGER / 2 : -Number.MAX_VALUE;
  return heights?.values.every((height) => height > lowest) ? heights : undefined;
}
