// Small graphs whose weights lie far apart, and their shortest walks by Bellman-Ford on exact decimals.
import fc from "fast-check";
import assert from "node:assert/strict";
import { abs, exactly, fitsWhenScaled, nearestDouble, placesOf, total, trace } from "./big-decimals.js";

const between = (min, max) => fc.integer({ min, max });
const decimal = (digits, exponent) => Number(`${digits}e${exponent}`);

const edgeRow = fc.record({
  from: fc.nat(99),
  to: fc.nat(99),
  kind: fc.constantFrom("small", "small", "small", "small", "negative", "any", "cliff"),
  digits: between(1, 9),
  exponent: between(-4, 12),
  toll: fc.nat(2),
});

/**
 * Most weights are near 10^small. Vertex 0 lies above a cliff: an edge of -10^huge, which no edge leads back to.
 * Other cliffs and large weights lie anywhere. In thirds, all weights are long decimals.
 */
function assemble({ count, rows, small, huge, divisor, foot }) {
  const weightOf = ({ kind, digits, exponent }) =>
    ({
      small: decimal(digits, small),
      negative: -decimal(digits, small),
      any: decimal(digits, Math.min(exponent, huge)),
      cliff: decimal(digits % 3 ? 1 : -1, huge),
    })[kind];
  const below = (choice) => 1 + (choice % (count - 1));
  const edges = [
    { from: 0, to: below(foot), w: -decimal(1, huge), toll: 0 },
    ...rows.map((row) => ({ from: below(row.from), to: below(row.to), w: weightOf(row), toll: row.toll })),
  ];
  return {
    vertices: Array.from({ length: count }, (_, id) => ({ id })),
    edges: edges.map((edge) => ({ ...edge, w: edge.w / divisor })),
  };
}

export const spreadWorlds = fc
  .record({
    count: between(3, 7),
    rows: fc.array(edgeRow, { minLength: 3, maxLength: 12, size: "max" }),
    small: fc.constantFrom(-4, -4, -1),
    huge: fc.constantFrom(13, 13, 11, 9, 5),
    divisor: fc.constantFrom(1, 1, 3),
    foot: fc.nat(99),
  })
  .map(assemble);

/** A condition is an automaton on edges, whose `step` gives nothing for a path that can no longer meet it. */
export const ANY_WALK = { start: () => 0, step: () => 0, accepts: () => true };

/** The part of the graph, paired with the automaton's states, that feasible walks between the ends can use. */
function usefulProduct({ edges }, automaton, from, to) {
  const nodes = new Map();
  const nodeOf = (vertex, state) => {
    const key = `${vertex} ${state}`;
    return (nodes.has(key) ? nodes : nodes.set(key, { vertex, state, into: [] })).get(key);
  };
  const root = nodeOf(from, automaton.start(from));
  for (const tail of nodes.values()) {
    for (const edge of edges.filter((edge) => edge.from === tail.vertex)) {
      const state = automaton.step(tail.state, edge);
      if (state === undefined) continue;
      const head = nodeOf(edge.to, state);
      head.into.push({ tail, head, weight: exactly(edge.w) });
    }
  }
  const ends = [...nodes.values()].filter(({ vertex, state }) => (to ?? vertex) === vertex && automaton.accepts(state));
  const useful = new Set(ends);
  for (const node of useful) for (const { tail } of node.into) useful.add(tail);
  return { root, ends, nodeCount: useful.size, arcs: [...useful].flatMap(({ into }) => into).reverse() };
}

/** The least cost when `extra` is added to each weight, and whether a cycle would go on lowering it. */
function bellmanFord({ root, ends, nodeCount, arcs }, extra) {
  const costs = new Map([[root, 0n]]);
  let falls = true;
  for (let round = 0; falls && round <= nodeCount; round++) {
    falls = false;
    for (const { tail, head, weight } of arcs.filter(({ tail }) => costs.has(tail))) {
      const cost = costs.get(tail) + weight + extra(weight);
      if (costs.get(head) <= cost) continue;
      costs.set(head, cost);
      falls = true;
    }
  }
  return { falls, least: ends.map((end) => costs.get(end)).reduce((a, b) => (b < a ? b : a)) };
}

/**
 * What may be said of a query. In doubles, a cycle is negative from about a 10^12th of the size of its terms, and
 * under a condition of all the terms before it too; costs are right to about as much.
 */
export function truthOf(world, automaton, from, to) {
  const product = usefulProduct(world, automaton, from, to);
  if (product.ends.length === 0) return { isNone: true };
  const weights = world.edges.map(({ w }) => exactly(w));
  const places = placesOf(weights);
  const exact = bellmanFord(product, () => 0n);
  if (places <= 6 && fitsWhenScaled(total(weights.map(abs)), places))
    return {
      isExact: true,
      isUnbounded: exact.falls,
      mayBeUnbounded: exact.falls,
      least: exact.least,
      most: exact.least,
    };
  const size = total(product.arcs.map(({ weight }) => abs(weight)));
  const withParts = (parts) => bellmanFord(product, (weight) => trace(weight, parts));
  const high = withParts(20);
  // Under a condition, each edge of a path may hide as much again.
  const highest = automaton === ANY_WALK ? high : withParts(200);
  return {
    isUnbounded: automaton === ANY_WALK ? high.falls : bellmanFord(product, () => trace(size, 20)).falls,
    mayBeUnbounded: places <= 6 ? exact.falls : withParts(5).falls,
    least: withParts(-20).least,
    most: high.falls ? undefined : highest.least,
  };
}

/** `weights` are those along the answer's path, if it has one. */
export function judge(truth, { status, cost }, weights) {
  if (truth.isNone) return assert.equal(status, "none");
  if (truth.isUnbounded || (truth.mayBeUnbounded && status === "unbounded")) return assert.equal(status, "unbounded");
  assert.equal(status, "ok");
  const [least, most] = [truth.least, truth.most].map((count) => count !== undefined && nearestDouble(count));
  if (most !== false) assert.ok(least <= cost && cost <= most, `the best cost is from ${least} to ${most}`);
  if (weights) checkCost(cost, weights.map(exactly), truth.isExact);
}

/** A printed cost is the nearest double to the total of its terms, or else within their rounding. */
export function checkCost(cost, terms, isExact) {
  const sum = total(terms);
  const isNear = abs(exactly(cost) - sum) <= trace(total(terms.map(abs)), 1);
  assert.ok(isExact ? cost === nearestDouble(sum) : isNear, `the path really costs ${nearestDouble(sum)}`);
}

/** The edges of an answer's path, which must lead from one end to the other. Vertices are their own ids. */
export function edgesOf(world, graph, { start, end, arcs }, from, to) {
  const edges = Array.from(arcs, (arc) => world.edges[graph.edgeNumber[arc] - 1]);
  assert.deepEqual([start, ...edges.map((edge) => edge.to)], [...edges.map((edge) => edge.from), end], "not a walk");
  assert.deepEqual([start, end], [from, to ?? end], "the path has the wrong ends");
  return edges;
}
