import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { createPlan, openResumableOutput, runBatch, withOutput } from "../../src/index.js";
import { captured, oddGraph as graph, oddRows, planFor } from "./support.js";

let folder, target;
beforeEach(() => (target = join((folder = mkdtempSync(join(tmpdir(), "opq-"))), "out")));
afterEach(() => rmSync(folder, { recursive: true }));

const usual = planFor(graph);
const oneByOne = (rows) => ({ rows: rows.map((row) => [row]) });
const everyVertex = Int32Array.of(0, 1, 2, 3, 4);
const pairs = { sources: everyVertex, targets: everyVertex };
const whole = (queries, { plan = usual, ...options } = {}) =>
  captured((output) => runBatch(graph, plan, queries, output, options));

async function resume(queries, { plan = usual, ...options } = {}) {
  const warnings = [];
  const all = { threads: 1, resume: true, onWarning: (text) => warnings.push(text), ...options };
  const report = await withOutput(openResumableOutput(target), (output) => runBatch(graph, plan, queries, output, all));
  return { ...report, warnings: warnings.join(), bytes: readFileSync(target) };
}

/** Fails as the given result arrives. */
async function stop(queries, results, options) {
  const onProgress = () => {
    if (results-- === 0) throw new Error("stopped");
  };
  await expect(resume(queries, { ...options, onProgress })).rejects.toThrow("stopped");
  expect(existsSync(target)).toBe(false);
}

test.each([
  ["rows", oneByOne(oddRows), {}],
  ["ranked rows", oneByOne(oddRows), { k: 2, reachable: true, style: { print: "answers", format: "tsv" } }],
  ["a shard", oneByOne(oddRows), { shard: { part: 2, of: 2 } }],
  ["a shard of pairs", pairs, { shard: { part: 1, of: 2 }, style: { print: "answers", format: "tsv" } }],
  ["a matrix", pairs, { style: { print: "answers", format: "npy" } }],
  ["paths", oneByOne(oddRows), { style: { print: "paths", format: "tsv" } }],
])("%s end with the same bytes and less work, and leave nothing else", async (_, queries, options) => {
  await stop(queries, 1, options);
  await stop(queries, 1, options);
  const resumed = await resume(queries, options);
  expect(resumed).toMatchObject({ bytes: await whole(queries, options), warnings: "" });
  expect(readdirSync(folder)).toEqual(["out"]);
  expect(resumed.searches).toBeLessThan((await resume(queries, options)).searches);
});

test("faults from before the stop are still reported", async () => {
  await stop(oneByOne(oddRows.toReversed()), 3);
  const { faults, warnings } = await resume({ rows: [oddRows.toReversed()] });
  expect([faults, warnings]).toEqual([{ count: 1, examples: [expect.stringContaining("nowhere")] }, ""]);
});

test.each([
  ["plan", oneByOne(oddRows), { plan: createPlan(graph.schema, { file: "-e", text: "minimize hops(x)" }) }],
  ["flags", oneByOne(oddRows), { costOnly: true }],
  ["shard", oneByOne(oddRows), { shard: { part: 1, of: 2 } }],
  ["queries", oneByOne(oddRows.with(2, oddRows[0])), {}],
  ["queries", oneByOne(oddRows.slice(0, 2)), {}],
  ["queries", pairs, {}],
])("a change of %s is noticed", async (name, queries, options) => {
  await stop(oneByOne(oddRows), 4);
  const { bytes, warnings } = await resume(queries, options);
  expect(bytes).toEqual(await whole(queries, options));
  expect(warnings).toContain(`the ${name}`);
});

test.each(["data", "log"])(
  "a torn or altered %s file never changes the answers",
  async (kind) => {
    const queries = oneByOne(oddRows);
    const expected = await whole(queries);
    for (let at = 0; at < 260; at += 13) {
      for (const spoil of [(bytes) => bytes.subarray(0, at), (bytes) => bytes.map((byte, i) => byte ^ +(i === at))]) {
        await stop(queries, 4);
        const remains = join(folder, ".out.partial");
        const file = join(
          remains,
          readdirSync(remains).find((name) => name.endsWith(kind)),
        );
        writeFileSync(file, spoil(readFileSync(file)));
        expect((await resume(queries)).bytes).toEqual(expected);
        rmSync(target);
      }
    }
  },
  30_000,
);

test("two runs on one file both succeed, and leave the bytes of one", async () => {
  const both = [oneByOne(oddRows), oneByOne([...oddRows, ...oddRows].reverse())];
  await Promise.all(both.map((queries) => resume(queries)));
  expect(await Promise.all(both.map((queries) => whole(queries)))).toContainEqual(readFileSync(target));
  expect(readdirSync(folder)).toEqual(["out"]);
});
