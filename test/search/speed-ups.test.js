// Wrong bounds are caught against brute force. These tests catch bounds that are silently not used.
import { expect, test } from "vitest";
import { buildIndexSync, createPlan, createSolver, graphFromRecords, withoutSpeedUps } from "../../src/index.ts";

const SIDE = 40;
const noise = (i) => (Math.imul(i + 1, 0x9e3779b1) >>> 20) % 50;
const cells = Array.from({ length: SIDE * SIDE }, (_, id) => id);
const neighbours = (id) => [id % SIDE < SIDE - 1 && id + 1, id + SIDE < cells.length && id + SIDE].filter(Boolean);
const graph = graphFromRecords({
  vertices: cells.map((id) => ({ id })),
  edges: cells.flatMap((from) =>
    neighbours(from).map((to) => ({
      from,
      to,
      time: 1 + noise(from + to),
      toll: 50 - noise(from + to) + (noise(7 * to) % 9),
    })),
  ),
  undirected: true,
});

function work(plan, value, options) {
  const solver = createSolver(graph, plan, options);
  const [{ cost }] = solver.solve({ from: 0, to: cells.length - 1, parameters: [value] });
  return { cost, labels: solver.stats.labels };
}

test.each([
  ["dominance", "param k: int; minimize sum(e.time) s.t. count(e.time < 20) <= $k", 30, ["bounds"]],
  ["bounds", "param k: int; minimize sum(e.time) s.t. sum(e.toll) <= $k", 2200, []],
  ["bounds", "param k: int; minimize sum(e.time) s.t. sum(e.toll) <= 2 * $k + 1", 1100, []],
  ["lagrangian", "param k: int; minimize sum(e.time) s.t. sum(e.toll) <= $k", 2200, []],
  ["logarithms", "param k: real; minimize sum(e.time) s.t. product(1 - e.toll / 1000) >= $k", 0.11, []],
  ["stops", "param k: vertex; minimize sum(e.time) s.t. any(v == $k) && sum(e.toll) <= 9000", SIDE - 1, []],
])("%s saves work on: %s", (speedUp, text, value, others) => {
  const plan = withoutSpeedUps(createPlan(graph.schema, { text, file: "spec" }), others);
  const slow = work(withoutSpeedUps(plan, [speedUp]), value);
  for (const options of [{}, { index: buildIndexSync(graph, plan) }]) {
    const fast = work(plan, value, options);
    expect(fast.cost).toBeGreaterThan(0);
    expect(fast.cost).toBe(slow.cost);
    expect(fast.labels).toBeLessThan(0.8 * slow.labels);
  }
});

test("a graph that hardly contracts gets an empty index, with the reason", () => {
  const plan = createPlan(graph.schema, { text: "minimize sum(e.time)", file: "spec" });
  const { hierarchies, reason } = buildIndexSync(graph, plan, { coreNodes: cells.length - 10 });
  expect(hierarchies.size).toBe(0);
  expect(reason).toMatch(/too tangled/);
});
