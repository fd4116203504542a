import { Readable } from "node:stream";
import { expect, test, vi } from "vitest";
import * as opq from "../../src/index.js";
import { captured } from "./support.js";

vi.setConfig({ testTimeout: 30_000 });

const edges = Array.from({ length: 120 }, (_, i) => ({
  from: i % 40,
  to: (i * i + 3 * i + (i >> 2)) % 40,
  time: 1 + ((i * 7) % 23),
  toll: i % 5,
}));
const graph = opq.graphFromRecords({ edges });
const planOf = (text, options) => opq.createPlan(graph.schema, { text, file: "test" }, options);
const budgetSpec = "param limit = 9; minimize sum(e.time) s.t. sum(e.toll) <= $limit";
const [shortest, budget] = ["minimize sum(e.time)", budgetSpec].map((text) => planOf(text));
const bytesOf = (index) => Buffer.concat([...opq.indexChunks(index)]);

test("an index is the same bytes on any number of threads, and after reading it back", async () => {
  const index = opq.buildIndexSync(graph, budget);
  expect(index.hierarchies.size).toBeGreaterThan(1);
  for (const threads of [1, 2]) {
    const onProgress = vi.fn();
    const pooled = await opq.buildIndex(graph, budget, { threads, poolFromArcs: 0, onProgress });
    expect(bytesOf(pooled).equals(bytesOf(index))).toBe(true);
    const [done, total] = onProgress.mock.lastCall;
    expect(done).toBe(total);
  }
  expect((await opq.readIndex(Readable.from([bytesOf(index)]))).hierarchies).toEqual(index.hierarchies);
});

test("worker threads share an index, and give the same bytes", async () => {
  const pairs = await opq.selectPairs(graph);
  for (const plan of [shortest, budget]) {
    const index = await opq.buildIndex(graph, plan);
    for (const { upHead } of index.hierarchies.values()) expect(upHead.buffer).toBeInstanceOf(SharedArrayBuffer);
    const run = (options) => captured((output) => opq.runBatch(graph, plan, pairs, output, options)).then(String);
    const indexed = { index, maxCost: 30, costOnly: true };
    expect(await run({ ...indexed, threads: 2, poolAfterSeconds: 0 })).toBe(
      await run({ ...indexed, index: undefined }),
    );
  }
});

test("a router refuses the index of defines that give other weights, but not of another limit", () => {
  const spec = "param rate = 2; param limit = 9; minimize sum(e.time + $rate * e.toll) s.t. sum(e.toll) <= $limit";
  const index = opq.buildIndexSync(graph, planOf(spec));
  const routerWith = (name) => opq.createRouter(graph, planOf(spec, { defines: new Map([[name, "3"]]) }), { index });
  expect(() => routerWith("rate")).toThrow("another plan");
  expect(routerWith("limit").route({ from: 1, to: 1 })).toMatchObject([{ cost: 0 }]);
});

test("an index whose sections do not fit is refused", async () => {
  const index = opq.buildIndexSync(graph, shortest);
  const hierarchies = new Map([...index.hierarchies].map(([name, whole]) => [name, { ...whole, nodeCount: 1 }]));
  await expect(opq.readIndex(Readable.from([bytesOf({ ...index, hierarchies })]))).rejects.toThrow("damaged");
});
