import { expect, test } from "vitest";
import * as opq from "../../src/index.js";
import { createFormat } from "../../src/output/formats.js";
import { captured } from "./support.js";

const edge = (from, to, time) => ({ from, to, time });
const graph = opq.graphFromRecords({
  edges: [edge("a", "b", 2), edge("b", "c", 3), edge("c", "d", 2 ** 53 - 2), edge("e", "e", 1)],
});
const planOf = (text) => opq.createPlan(graph.schema, { text, file: "test" });
const forward = planOf("minimize sum(e.time)");
const select = (sources, targets) => opq.selectPairs(graph, { ids: [...sources] }, { ids: [...targets] });
const run = (plan, queries, options) => captured((output) => opq.runBatch(graph, plan, queries, output, options));

async function matrix(plan, sources, targets, options) {
  const style = { print: "answers", format: "npy" };
  const bytes = await run(plan, await select(sources, targets), { style, ...options });
  const start = 10 + bytes.readUInt16LE(8);
  const cells = [...new Float64Array(new Uint8Array(bytes.subarray(start)).buffer)];
  return { header: bytes.toString("latin1", 0, start), cells };
}

test("a matrix has a row for each source, in the order given", async () => {
  const { header, cells } = await matrix(forward, "ba", "cabc");
  const literal = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 4), }";
  expect(header).toBe(`${`\x93NUMPY\x01\x00\x76\x00${literal}`.padEnd(127)}\n`);
  expect(cells).toEqual([3, Infinity, 0, 3, 5, 0, 2, 5]);
});

test("a matrix with no columns keeps its shape", async () => {
  expect(await matrix(forward, "ab", "")).toEqual({ header: expect.stringContaining("(2, 0)"), cells: [] });
});

test("a fault never looks like a cost", async () => {
  expect((await matrix(forward, "a", "bd")).cells).toEqual([2, NaN]);
  const { entry } = createFormat(graph, { print: "answers", format: "npy" }, { shape: [1, 1] });
  expect(["limit", "error", "unbounded"].map((status) => entry({ status }).readDoubleLE())).toEqual([
    NaN,
    NaN,
    -Infinity,
  ]);
});

test.each([true, false])("reachable leaves out only `none`, with costOnly %s", async (costOnly) => {
  const rows = [..."abcde"].map((to) => opq.rowOfRequest({ from: "b", to }, []));
  for (const queries of [await select("b", "abcde"), { rows: [rows] }]) {
    const answers = String(await run(forward, queries, { reachable: true, costOnly }));
    const outcomes = answers.trimEnd().split("\n").map(JSON.parse);
    expect(outcomes.map(({ query, status }) => query + status)).toEqual(["2ok", "3ok", "4error"]);
  }
});
