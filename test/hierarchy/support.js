import fc from "fast-check";
import { backwardArcs, forwardArcs } from "../../src/graph/adjacency.js";

export const RUNS = { seed: Number(process.env.OPQ_SEED ?? 1), numRuns: 300 * Number(process.env.OPQ_EFFORT ?? 1) };

/** A digraph whose `graphArc` is the position in `arcs`, a list of [tail, head, weight]. */
export function networkOf(nodeCount, arcs) {
  const [from, to] = [0, 1].map((end) => Int32Array.from(arcs, (arc) => arc[end]));
  const forward = forwardArcs({ vertexCount: nodeCount, from, to, undirected: false });
  const graphArc = forward.edgeNumber.map((number) => number - 1);
  const digraph = { nodeCount, ...forward, ...backwardArcs(forward), graphArc };
  return { digraph, weights: Float64Array.from(graphArc, (arc) => arcs[arc][2]) };
}

/** Bellman-Ford. */
export function distancesTo(nodeCount, arcs, { nodes, offsets }) {
  const distance = Array(nodeCount).fill(Infinity);
  nodes.forEach((node, i) => (distance[node] = offsets[i]));
  for (let changed = true; changed;) {
    changed = false;
    for (const [tail, head, weight] of arcs) {
      if (distance[head] + weight >= distance[tail]) continue;
      distance[tail] = distance[head] + weight;
      changed = true;
    }
  }
  return distance;
}

const WEIGHT_KINDS = [
  { weight: fc.constant(0) },
  { weight: fc.constantFrom(0, 0, 0, 1) },
  { weight: fc.nat(4) },
  { weight: fc.nat(1000) },
  { weight: fc.oneof(fc.nat(9), fc.nat(9), fc.constant(Infinity)) },
  { weight: fc.nat(5).map((n) => 2 ** 31 - 1 - n) },
  {
    weight: fc.oneof(
      fc.nat(3),
      fc.nat(3).map((n) => 2 ** 47 + n),
    ),
  },
  { weight: fc.nat(12).map((n) => n / 10), isReal: true },
  { weight: fc.tuple(fc.nat(9), fc.constantFrom(1e-20, 1e-9, 0.1, 1e7)).map(([n, unit]) => n * unit), isReal: true },
];

const EFFORTS = fc.oneof(
  fc.constant({}),
  fc.record({ coreNodes: fc.nat(30) }),
  fc.record(
    { witnessArcs: fc.nat(6), pairsPerNode: fc.nat(9), coreNodes: fc.nat(9), workPerArc: fc.constant(0.01) },
    { requiredKeys: [] },
  ),
);

/** A digraph with loops, parallel arcs and isolated nodes, limits on effort, and queries. */
export const worlds = fc
  .tuple(fc.integer({ min: 1, max: 40 }), fc.constantFrom(...WEIGHT_KINDS), fc.boolean())
  .chain(([nodeCount, { weight, isReal = false }, isSymmetric]) => {
    const node = fc.nat(nodeCount - 1);
    const terminals = fc
      .uniqueArray(fc.tuple(node, fc.oneof(fc.constant(0), weight.filter(Number.isFinite))), {
        maxLength: 3,
        selector: ([id]) => id,
      })
      .map((pairs) => ({ nodes: pairs.map(([id]) => id), offsets: pairs.map(([, offset]) => offset) }));
    return fc.record({
      nodeCount: fc.constant(nodeCount),
      isReal: fc.constant(isReal),
      arcs: fc
        .array(fc.tuple(node, node, weight), { maxLength: 4 * nodeCount, size: "max" })
        .map((arcs) => (isSymmetric ? arcs.concat(arcs.map(([tail, head, w]) => [head, tail, w])) : arcs)),
      effort: EFFORTS,
      queries: fc.array(fc.record({ sources: terminals, targets: terminals }), { minLength: 8, maxLength: 8 }),
    });
  });
