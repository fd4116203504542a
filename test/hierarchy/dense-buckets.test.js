// Buckets are dense only for many targets, and then SIMD reads them.
import { expect, test } from "vitest";
import { buildIndexSync, createPlan, createSolver, FREE, graphFromRecords } from "../../dist/index.js";

const SIDE = 15;
const edges = Array.from({ length: SIDE * SIDE }, (_, v) =>
  [
    v % SIDE < SIDE - 1 && v + 1,
    v + SIDE < SIDE * SIDE && v + SIDE,
    v % 7 !== 0 && v % SIDE > 0 && v - 1,
    v >= SIDE && v - SIDE,
  ]
    .filter((to) => to !== false)
    .map((to) => ({ from: v, to, time: 1000 + ((v * 7919 + to * to * 104_729) % 99_991), km: ((v + to) % 13) / 10 })),
).flat();

test.each([[[]], [["km"]]])("an odd number of targets get their pairs' costs, and totals of %j", (totals) => {
  const graph = graphFromRecords({ edges: [...edges, { from: "nowhere", to: 0, time: 1, km: 1 }] });
  const plan = createPlan(graph.schema, { text: "minimize sum(e.time)", file: "spec" });
  const targets = Int32Array.from({ length: graph.schema.vertexCount + 1 }, (_, i) => i % graph.schema.vertexCount);
  const [matrix, pairs] = [buildIndexSync(graph, plan), undefined].map((index) =>
    createSolver(graph, plan, { index, totals, costOnly: true }),
  );
  for (const from of [0, 17, 111, 224]) {
    const row = matrix.solveFrom({ from, to: FREE, parameters: [] }, targets);
    expect(Array.from(targets, (_, i) => row.answers(i))).toEqual(
      Array.from(targets, (to) => pairs.solve({ from, to, parameters: [] })),
    );
  }
  expect(Object.keys(matrix.stats.engines)).toEqual(["many-to-many-buckets"]);
});
