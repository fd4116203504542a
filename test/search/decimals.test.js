import fc from "fast-check";
import { expect, test } from "vitest";
import { floorScaled, placesOfAll } from "../../src/graph/decimals.ts";
import { buildIndexSync, createPlan, createSolver, graphFromRecords, readGraph, readIndex } from "../../src/index.ts";

test.each([
  [[1, 2.5, -0.25], 2],
  [[0.000001, Infinity], 6],
  [[0.0000001], null],
  [[1 / 3], null],
  [[1e13, 0.0001], null],
])("%j has %s places", (values, places) => expect(placesOfAll(values)).toBe(places));

test("a limit is rounded down to the greatest count that it allows", () => {
  const property = fc.property(fc.integer(), fc.constantFrom(1, 100, 60_000, 1e6), (count, unit) => {
    const limit = count / unit;
    const below = limit - Math.max(Math.abs(limit) * Number.EPSILON, Number.MIN_VALUE);
    expect([floorScaled(limit, unit), floorScaled(below, unit)]).toEqual([count + 0, count - 1]);
  });
  fc.assert(property, { seed: 1 });
});

test("a graph and an index from before exact decimals gain them, and the index is still used", async () => {
  const graph = await readGraph("fixtures/formats/graph-decimals-v1.csr");
  const index = await readIndex("fixtures/formats/index-decimals-v1.idx");
  const text = "param most = 3.3; minimize sum(e.km) s.t. sum(e.toll) <= $most";
  const solver = createSolver(graph, createPlan(graph.schema, { text, file: "spec" }), { index });
  const [s, b, t] = ["s", "b", "t"].map((id) => graph.ids.find(id));
  const asked = [
    [s, t, 3.3],
    [s, t, 0.04],
    [b, s, 2.6],
    [b, s, 2.59],
  ];
  const costs = asked.map(([from, to, most]) => solver.solve({ from, to, parameters: [most] })[0].cost);
  expect(costs).toEqual([0.9, 2.25, 1, undefined]);
  expect(solver.stats.unindexed).toEqual({});
});

test("an index of exact decimals also serves a query that must be answered in doubles", () => {
  const graph = graphFromRecords({
    edges: [
      { from: 0, to: 1, km: 0.25 },
      { from: 1, to: 2, km: 1.5 },
    ],
  });
  const plan = createPlan(graph.schema, { text: "param start: real; minimize $start + sum(e.km)", file: "spec" });
  const solver = createSolver(graph, plan, { index: buildIndexSync(graph, plan) });
  const costs = [0.35, 1 / 3].map((start) => solver.solve({ from: 0, to: 2, parameters: [start] })[0].cost);
  expect(costs).toEqual([2.1, 1 / 3 + 0.25 + 1.5]);
  expect(solver.stats).toMatchObject({ engines: { "contraction-hierarchy": 2 }, unindexed: {} });
});
