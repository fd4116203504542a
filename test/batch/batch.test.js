import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import * as opq from "../../src/index.js";
import { captured } from "./support.js";

const size = 30;
const graph = opq.graphFromRecords({
  edges: Array.from({ length: 70 }, (_, i) => ({ from: i % size, to: (i * i + 3) % size, time: i % 7, toll: i % 3 })),
});
const planOf = (text, on = graph) => opq.createPlan(on.schema, { text, file: "test" });
const budget = planOf("param limit = 3; minimize sum(e.time) s.t. sum(e.toll) <= $limit");
const ownEnds = planOf("minimize sum(e.time) s.t. any(v == $from) && hops(x) == 2");
const pairs = await opq.selectPairs(graph);
const table = [...pairs.sources].flatMap((a) =>
  [...pairs.targets].map((b) => `${graph.ids.id(a)} ${graph.ids.id(b)}\n`),
);
const source = (bytes) => Readable.from([bytes]);
const lines = (bytes) => String(bytes).trimEnd().split("\n").map(JSON.parse);
const asPaths = { print: "paths", format: "ndjson" };

async function run(plan, queries, options) {
  const rows = typeof queries === "string" ? await opq.openQueries(source(queries), graph, plan.parameters) : queries;
  return String(await captured((output) => opq.runBatch(graph, plan, rows, output, options)));
}

test.each([
  ["rows", table.join("")],
  ["all pairs", pairs],
])("worker threads give the same bytes for %s", async (_, queries) => {
  const options = { defines: new Map([["limit", "4"]]) };
  const pooled = await run(budget, queries, { ...options, threads: 2, poolAfterSeconds: 0 });
  expect(pooled).toBe(await run(budget, queries, { ...options, threads: 1 }));
  expect(lines(pooled).map(({ query }) => query)).toEqual(table.map((_, i) => i + 1));
});

test.each(["ndjson", "tsv"])("all pairs print the costs of single queries as %s", async (format) => {
  const options = { style: { print: "answers", format }, costOnly: true };
  for (const plan of [budget, ownEnds])
    expect(await run(plan, pairs, options)).toBe(await run(plan, table.join(""), options));
});

test("a worker that fails is a clear error", async () => {
  const output = { write: async () => {} };
  const corrupt = { rows: [[null, null]] };
  await expect(opq.runBatch(graph, budget, corrupt, output, { threads: 2, poolAfterSeconds: 0 })).rejects.toThrow(
    /a worker thread died at query \d/,
  );
});

test("a cell wins over -D, which wins over the plan", async () => {
  const plan = planOf("param n = 1; minimize hops(x) s.t. hops(x) >= $n");
  const costs = async (options) => lines(await run(plan, "id,n\na,3\nb,\n", options)).map(({ id, cost }) => id + cost);
  expect(await costs({ defines: new Map([["n", "2"]]) })).toEqual(["a3", "b2"]);
  expect(await costs({})).toEqual(["a3", "b1"]);
});

test("answer lines, stored trees and direct printing agree on the paths", async () => {
  for (const plan of [budget, ownEnds]) {
    const direct = await run(plan, pairs, { style: asPaths });
    let answers;
    const tree = await captured(async (tree) => (answers = await run(plan, pairs, { tree })));
    expect(String(await captured((output) => opq.printPaths(graph, source(answers), output, asPaths)))).toBe(direct);
    const sources = { tree: source(tree), pairs: source(table.join("")) };
    expect(String(await captured((output) => opq.printTreePaths(graph, sources, output, asPaths)))).toBe(direct);
  }
});

test("a version 1 tree opens, for its own graph only", async () => {
  const print = (on) => {
    const sources = { tree: "fixtures/formats/tree-v1.tree", pairs: source("holm skär\nholm quay\nquay holm\n") };
    return captured((output) => opq.printTreePaths(on, sources, output, asPaths));
  };
  expect(lines(await print(await opq.readGraph("fixtures/formats/graph-v1.csr")))).toMatchObject([
    { cost: 8, vertices: ["holm", "skär"], edges: [2] },
    { status: "none" },
    { status: "error", message: expect.stringContaining('"quay" is not among') },
  ]);
  await expect(print(graph)).rejects.toThrow("another graph");
});

test("a program asks by ids and gets a path by ids", async () => {
  const town = await opq.loadGraph("fixtures/town.csv");
  const router = opq.createRouter(town, planOf(readFileSync("fixtures/specs/fare.opq", "utf8"), town), {
    with: ["mode"],
  });
  const trip = { from: "home", to: "market" };
  expect(router.route({ ...trip, parameters: { fare: 0 } })).toStrictEqual([
    { query: 1, ...trip, status: "ok", cost: 6, vertices: ["home", "market"], edges: [1], with: { mode: ["walk"] } },
  ]);
  expect(() => router.route({ from: "moon" })).toThrow('"moon"');
  expect(() => router.route({ ...trip, parameters: { fair: 0 } })).toThrow('did you mean "fare"');
});
