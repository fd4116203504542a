import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";

vi.setConfig({ testTimeout: 30_000, hookTimeout: 30_000 });

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const [edges, places, spec, graph, plan, tree] = ["e.csv", "v.csv", "s.opq", "g.csr", "p.plan", "t.tree"].map((name) =>
  join(folder, name),
);
const tool = async (name, args, input = "") => (await execa(`bin/${name}`, args, { input })).stdout;
const lines = (text) => text.split("\n").map((line) => JSON.parse(line));
const message = "the path has 1,000,000,000 edges, and only paths of up to 10,000,000 are given";
const long = { query: 1, from: 1, to: 1, status: "ok", cost: 1e9, message };

beforeAll(async () => {
  writeFileSync(edges, "from,to,label\n1,2,a\n2,1,a\n");
  writeFileSync(places, "id,lon,lat\n1,0,0\n2,1,1\n");
  writeFileSync(spec, 'minimize hops(x) s.t. matches(e.label, "a | ((a{1000}){1000}){1000}")');
  await tool("opq-load", [edges, "--vertices", places, "-o", graph]);
  await tool("opq-plan", [graph, spec, "-o", plan]);
});
afterAll(() => rmSync(folder, { recursive: true }));

test("a path too long to print keeps its cost and message in every format", async () => {
  const answers = await tool("opq-run", [graph, plan], "1 1\n");
  expect(lines(answers)).toEqual([long]);
  const printed = (format) => tool("opq-path", [graph, "--format", format], answers);
  expect(lines(await printed("ndjson"))).toEqual([long]);
  expect(await printed("text")).toBe(`1 to 1: cost 1000000000; ${message}`);
  expect(await printed("tsv")).toContain(`1\t1\tok\t1000000000\t1\t\t\t${message}\t`);
  expect(JSON.parse(await printed("geojson")).features).toEqual([
    { type: "Feature", properties: long, geometry: null },
  ]);
});

test("a tree holds it beside ordinary paths", async () => {
  await tool("opq-run", [graph, plan, "--all-pairs", "--tree", tree]);
  const paths = lines(await tool("opq-path", [graph, "--tree", tree], "1 1\n1 2\n2 2\n"));
  expect(paths).toMatchObject([long, { cost: 1, edges: [1] }, { ...long, query: 3, from: 2, to: 2 }]);
});
