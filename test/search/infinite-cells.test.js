import { expect, test } from "vitest";
import { buildIndexSync, createPlan, createSolver, graphFromRecords } from "../../src/index.ts";

const rows = [[0, 1, 4, 1], [1, 2, 1, Infinity], [2, 1, 6, 1.5], [0, 3, 1, Infinity], [0, 3, 2, 7]]; // prettier-ignore
const graph = graphFromRecords({ edges: rows.map(([from, to, time, risk]) => ({ from, to, time, risk })) });

test.each([
  ["minimize sum(e.risk), sum(e.time)", 2, ["Infinity,5"]],
  ["minimize pareto(sum(e.time), sum(e.risk))", 3, ["1,Infinity", "2,7"]],
  ["minimize sum(e.time) s.t. sum(e.risk) <= 9", 3, ["2"]],
])("an infinite cell closes an edge only under a finite limit: %s", (text, to, costs) => {
  const plan = createPlan(graph.schema, { text, file: "spec" });
  for (const options of [{}, { index: buildIndexSync(graph, plan) }]) {
    const answers = createSolver(graph, plan, options).solve({ from: 0, to, parameters: [] });
    expect(answers.map(({ cost }) => `${cost}`)).toEqual(costs);
  }
});
