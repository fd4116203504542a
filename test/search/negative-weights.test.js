import { expect, test } from "vitest";
import { createPlan, createSolver, FREE, graphFromRecords } from "../../src/index.ts";

function solverOf(rows, text, options) {
  const vertices = [0, 1, 2, 3].map((id) => ({ id }));
  const graph = graphFromRecords({ vertices, edges: rows.map(([from, to, w]) => ({ from, to, w })) });
  return createSolver(graph, createPlan(graph.schema, { text, file: "spec" }), options);
}

test.each([
  ["a decimal", 0.5, "minimize sum(e.w)"],
  ["a whole number, where the last edge is remembered", 1, "minimize sum(e.w) s.t. all(target(e) != source(prev(e)))"],
])("a weight below -2^31 is not cut short: %s", (_, small, text) => {
  const rows = [[0, 1, -1e11], [1, 2, small], [2, 3, small], [3, 1, small]]; // prettier-ignore
  const [{ cost }] = solverOf(rows, text, { costOnly: true }).solve({ from: 0, to: 2, parameters: [] });
  expect(cost).toBe(small - 1e11);
});

test("the costs of a row of doubles keep their digits beside a large potential", () => {
  const [cliff, third] = [-1e5 / 3, 0.1 / 3];
  const rows = [[0, 1, cliff], [1, 2, third], [2, 3, third], [3, 1, third]]; // prettier-ignore
  const solver = solverOf(rows, "minimize sum(e.w)", { costOnly: true });
  const rowFrom = (from) => [...solver.solveFrom({ from, to: FREE, parameters: [] }, Int32Array.of(2, 3)).costs];
  expect(rowFrom(0)).toEqual([cliff + third, cliff + third + third]);
  expect(rowFrom(1)).toEqual([third, third + third]);
  expect(solver.stats.engines).toEqual({ "johnson+dijkstra": 4 });
});
