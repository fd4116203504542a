import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, it } from "vitest";
import { graphChunks, graphFromRecords, loadGraph } from "../../src/index.ts";

const folder = mkdtempSync(join(tmpdir(), "opq-large-"));
afterAll(() => rmSync(folder, { recursive: true }));

const edges = Array.from({ length: 80_000 }, (_, i) => ({ from: i + 1, to: i + 2, weight: (i * 7919) % 10007 }));
const expected = graphFromRecords({ edges });
const table = (prefix) => edges.map(({ from, to, weight }) => `${prefix}${from} ${to} ${weight}\n`).join("");

it.each([
  ["table", () => table("")],
  ["gzip", () => gzipSync(table(""))],
  ["dimacs", () => `p sp ${edges.length + 1} ${edges.length}\n${table("a ")}`],
  ["jsonl", () => edges.map((edge) => JSON.stringify(edge)).join("\n")],
  ["csr", () => Buffer.concat([...graphChunks(expected)])],
])("loads a %s file that takes many reads, and reports progress", async (name, content) => {
  const file = join(folder, name);
  writeFileSync(file, content());
  let progress = [];
  const graph = await loadGraph(file, { onProgress: (...report) => (progress = report) });
  expect(graph.schema).toEqual(expected.schema);
  if (name !== "csr") expect(progress).toEqual([content().length, content().length]);
});
