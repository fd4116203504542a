import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createPlan, createRouter, graphFromRecords, parsePlan, readGraph, serializePlan } from "../../src/index.ts";

const graph = graphFromRecords({ edges: [{ from: 1, to: 2, time: 3 }] });
const source = { text: "param extra = 0; minimize sum(e.time + $extra)", file: "extra.opq" };
const text = serializePlan(createPlan(graph.schema, source, { defines: new Map([["extra", "4"]]) }));

test("a plan keeps its spec and its -D values", () => {
  const [route] = createRouter(graph, parsePlan(text, "a.plan", graph.schema)).route({ from: 1, to: 2 });
  expect(route.cost).toBe(7);
});

test.each([
  ["cut short", text.slice(0, 150), /cut short or was altered; rebuild it with `createPlan`/],
  ["altered", text.replace("e.time +", "e.time *"), /cut short or was altered/],
  ["from a later release", text.replace('"version": 1', '"version": 99'), /version 99/],
  ["really a spec", source.text, /found a spec, expected a plan/],
])("a plan that is %s is refused", (_, damaged, message) => {
  expect(() => parsePlan(damaged, "a.plan", graph.schema)).toThrow(message);
});

test("a plan for another graph is refused", () => {
  const other = graphFromRecords({ edges: [{ from: 1, to: 2, time: 4 }] });
  expect(() => parsePlan(text, "a.plan", other.schema)).toThrow(/a.plan: the plan was made for another graph/);
});

test("a plan of format version 1 opens", async () => {
  const frozen = await readGraph("fixtures/formats/graph-v1.csr");
  const plan = parsePlan(readFileSync("fixtures/formats/plan-v1.plan", "utf8"), "plan-v1.plan", frozen.schema);
  expect(plan.parameters).toEqual([{ name: "most", type: "int", default: 2 }]);
  expect(createRouter(frozen, plan).route({})[0]).toMatchObject({ status: "ok", cost: 2 });
});
