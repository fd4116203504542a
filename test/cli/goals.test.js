import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "opq-goals-"));
const run = (tool, args, options) =>
  execa(join(import.meta.dirname, "../../bin", tool), args, { cwd: folder, reject: false, ...options });
const opq = (spec, args, options) => run("opq", ["g.csr", "-e", spec, ...args], options);

const FRONT = "minimize pareto(sum(e.time), maximize smallest(e.width))";
const PAIRS = "from,to\na,a\na,b\nb,a\n";

beforeAll(async () => {
  writeFileSync(join(folder, "g.csv"), "from,to,time,width\na,b,1,2\na,b,3,4\nb,c,1,1\nc,c,1,1\n");
  writeFileSync(join(folder, "v.csv"), "id,lon,lat\na,0,0\nb,1,0\nc,2,0\n");
  await run("opq-load", ["g.csv", "--vertices", "v.csv", "-o", "g.csr"]);
  await run("opq-plan", ["g.csr", "-e", FRONT, "-o", "front.plan"]);
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ["ndjson", '"cost":[0,"Infinity"]', '"cost":[3,4]'],
  ["geojson", '"cost":[0,"Infinity"]', '"cost":[3,4]'],
  ["tsv", "\t0,Infinity\t", "\t3,4\t"],
  ["text", "cost (0, Infinity)", "cost (3, 4)"],
])("%s shows a front alike from opq, a pipe and a tree", async (format, ...costs) => {
  const [direct, answers] = await Promise.all([
    opq(FRONT, ["--format", format], { input: PAIRS }),
    run("opq-run", ["g.csr", "front.plan"], { input: PAIRS }),
    run("opq-run", ["g.csr", "front.plan", "--all-pairs", "--tree", "front.tree"]),
  ]);
  for (const cost of costs) expect(direct.stdout).toContain(cost);
  const piped = await run("opq-path", ["g.csr", "--format", format], { input: answers.stdout });
  const stored = await run("opq-path", ["g.csr", "--format", format, "--tree", "front.tree"], { input: PAIRS });
  expect([piped.stdout, stored.stdout]).toEqual([direct.stdout, direct.stdout]);
});

test.each([
  [FRONT, ["--format", "npy"], "npy"],
  [FRONT, ["--epsilon", "0.1"], "--epsilon"],
  ["maximize sum(e.time)", ["--max-cost", "3"], "--max-cost"],
  [FRONT, ["--alternatives", "2"], "--alternatives"],
  ["minimize sum(e.time)", ["--alternatives", "2", "--format", "npy"], "--alternatives"],
  ["minimize sum(e.time)", ["--alternatives", "2", "--overlap", "70"], "from 0 to 1"],
])("%s refuses %j before any output", async (spec, flags, flag) => {
  const { exitCode, stdout, stderr } = await opq(spec, ["--all-pairs", "--format", "tsv", ...flags]);
  expect([exitCode, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(flag);
});

test("alternatives take the overlap that is given", async () => {
  const costs = async (overlap) => {
    const flags = ["--from", "a", "--to", "c", "--alternatives", "3", "--overlap", overlap, "--format", "tsv"];
    const [, ...rows] = (await opq("minimize sum(e.time)", flags)).stdout.split("\n");
    return rows.map((row) => Number(row.split("\t")[3]));
  };
  expect(await Promise.all(["0.4", "0.5"].map(costs))).toEqual([[2], [2, 4]]);
});

test("under maximize, a matrix has the worst value for no path and the best for unbounded", async () => {
  const options = { encoding: "buffer", stripFinalNewline: false };
  const { stdout } = await opq("maximize sum(e.time)", ["--all-pairs", "--from", "b", "--format", "npy"], options);
  expect([...new Float64Array(Uint8Array.from(stdout.subarray(-24)).buffer)]).toEqual([-Infinity, 0, Infinity]);
});
