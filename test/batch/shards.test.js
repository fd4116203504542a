import { execa } from "execa";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { afterAll, describe, expect, test } from "vitest";
import { createPlan, graphFromRecords, mergeShards, OpqError, printPaths, runBatch } from "../../src/index.js";
import { captured, oddGraph as graph, oddRows, planFor } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
afterAll(() => rmSync(folder, { recursive: true }));

const plan = planFor(graph);
const everyVertex = Int32Array.of(0, 1, 2, 3, 4);
const pairs = { sources: everyVertex, targets: everyVertex };
const rows = { rows: [oddRows.slice(0, 2), [], oddRows.slice(2)] };
const style = (format) => ({ print: "answers", format });
const run = (queries, options, inputs = [graph, plan]) =>
  captured((output) => runBatch(...inputs, queries, output, { threads: 1, ...options }));
const shardsOf = (queries, of, options) =>
  Promise.all(Array.from({ length: of }, (_, i) => run(queries, { ...options, shard: { part: i + 1, of } })));

function saved(shards) {
  return shards.map((bytes, i) => {
    writeFileSync(join(folder, `part${i}`), bytes);
    return join(folder, `part${i}`);
  });
}
const merged = (shards) => captured((output) => mergeShards(saved(shards), output));

describe.each([
  ["rows", rows],
  ["no rows", { rows: [] }],
  ["all pairs", pairs],
])("%s", (_, queries) => {
  const flags = [{}, { k: 3 }, { reachable: true, maxCost: 1 }, { costOnly: true }, { reachable: true, maxCost: -1 }];
  const variants = ["ndjson", "tsv"].flatMap((format) => flags.map((more) => ({ style: style(format), ...more })));
  if (queries === pairs) variants.push({ style: style("npy") });
  test.each(variants)("merge to the bytes of one run: %j", async (options) => {
    const whole = await run(queries, options);
    for (const of of [1, 3, 9]) expect(await merged((await shardsOf(queries, of, options)).reverse())).toEqual(whole);
  });
});

test("every line of a shard is an answer, and opq-path takes one with none", async () => {
  const lines = (await shardsOf(rows, 9)).join("").trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line).query)).toEqual(oddRows.map((_, i) => i + 1));
  const [bare] = await shardsOf(pairs, 2, { reachable: true, maxCost: -1 });
  const paths = { print: "paths", format: "ndjson" };
  expect(await captured((output) => printPaths(graph, Readable.from([bare]), output, paths))).toHaveLength(0);
});

test("a missing, repeated or foreign shard is named", async () => {
  const [a, b, c] = await shardsOf(rows, 3);
  await expect(merged([a, c])).rejects.toThrow("shard 2/3 is missing");
  await expect(merged([a, b, c, b])).rejects.toThrow(/part3: shard 2\/3 is repeated/);
  await expect(merged((await shardsOf(rows, 9)).slice(0, 8))).rejects.toThrow("is missing");
  const shard = { part: 2, of: 3 };
  const other = graphFromRecords({ edges: [{ from: 1, to: 2, weight: 1 }] });
  const foreign = {
    "another graph": run(rows, { shard }, [other, planFor(other)]),
    "another plan": run(rows, { shard }, [graph, createPlan(graph.schema, { file: "-e", text: "minimize hops(x)" })]),
    "other options": run(rows, { shard, k: 2 }),
    "other queries": run({ rows: [oddRows.toReversed()] }, { shard }),
    "another number": run(rows, { shard: { part: 2, of: 4 } }),
  };
  for (const [cause, bytes] of Object.entries(foreign)) {
    await expect(merged([a, await bytes, c])).rejects.toThrow(`part1: this shard was made with ${cause}`);
  }
});

test.each(["ndjson", "tsv", "npy"])(
  "no prefix or changed byte of a %s shard passes",
  async (format) => {
    const [bytes] = await shardsOf({ ...pairs, sources: Int32Array.of(0) }, 1, { style: style(format) });
    for (let at = 0; at < bytes.length; at++) {
      await expect(merged([bytes.subarray(0, at)])).rejects.toThrow(OpqError);
      await expect(merged([bytes.map((byte, i) => (i === at ? byte ^ 1 : byte))])).rejects.toThrow(OpqError);
    }
  },
  30_000,
);

test("opq-merge reads a pipe, and exits 1 for faults as one run would", async () => {
  const [a, b] = saved(await shardsOf(rows, 2));
  const result = await execa("bin/opq-merge", ["-", a], { input: readFileSync(b), reject: false });
  expect(result).toMatchObject({ exitCode: 1, stdout: String(await run(rows)).trimEnd() });
});

test.each(["tsv", "ndjson"])("%s shards of format version 1 still merge", async (format) => {
  const files = [1, 2].map((part) => `fixtures/formats/shard-v1-${part}.${format}`);
  const text = String(await captured((output) => mergeShards(files, output)));
  expect(text).toMatch(/home.*harbour.*13.*\n.*home.*home.*\n.*harbour.*harbour.*\n$/);
  expect(text).not.toContain("shard");
});
