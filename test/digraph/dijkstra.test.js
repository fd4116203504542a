import fc from "fast-check";
import { expect, test } from "vitest";
import { Dijkstra } from "../../src/digraph/dijkstra.ts";

const NODES = 12;
const nodes = fc.nat(NODES - 1);
const graphs = fc.array(fc.record({ tail: nodes, head: nodes, weight: fc.nat(9) }), { maxLength: 40, size: "max" });

function bellmanFord(arcs, source) {
  const distances = Array(NODES).fill(Infinity).with(source, 0);
  for (let round = 0; round < NODES; round++)
    for (const { tail, head, weight } of arcs) distances[head] = Math.min(distances[head], distances[tail] + weight);
  return distances;
}

function* settled(search, arcs, source, estimate = () => 0) {
  search.start(source, 0, estimate(source));
  for (let node = search.settle(); node >= 0; node = search.settle()) {
    yield node;
    for (const [arc, { tail, head, weight }] of arcs.entries())
      if (tail === node) search.relax(head, search.distanceTo(node) + weight, arc, estimate(head));
  }
}

test("one search after another settles each reachable node once, by a shortest path", () => {
  const property = fc.property(graphs, fc.array(nodes, { minLength: 2 }), (arcs, sources) => {
    const search = new Dijkstra();
    for (const source of sources) {
      const expected = bellmanFord(arcs, source);
      const order = [...settled(search, arcs, source)];
      expect(expected.map((_, node) => search.distanceTo(node))).toEqual(expected);
      expect(order.map((node) => expected[node])).toEqual(expected.filter(Number.isFinite).sort((a, b) => a - b));
      for (const node of order) {
        const path = search.arcsTo(node).map((arc) => arcs[arc]);
        expect(search.nodesTo(node)).toEqual([source, ...path.map(({ head }) => head)]);
        expect(search.nodesTo(node)).toEqual([...path.map(({ tail }) => tail), node]);
        expect(path.reduce((total, { weight }) => total + weight, 0)).toBe(expected[node]);
      }
    }
  });
  fc.assert(property, { seed: 1 });
});

test("estimates lead past nearer nodes, and a search left half done does not disturb the next", () => {
  const arcs = [
    { tail: 0, head: 1, weight: 1 },
    { tail: 0, head: 2, weight: 3 },
    { tail: 2, head: 3, weight: 3 },
  ];
  const search = new Dijkstra(4);
  const guided = settled(search, arcs, 0, (node) => [6, 50, 3, 0][node]);
  expect([0, 1, 2].map(() => [guided.next().value, search.key])).toEqual([0, 2, 3].map((node) => [node, 6]));
  expect([...settled(search, arcs, 2)]).toEqual([2, 3]);
});
