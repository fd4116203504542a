import { execa } from "execa";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { SPEED_UPS } from "../../src/index.js";

vi.setConfig({ testTimeout: 30_000, hookTimeout: 30_000 });

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const [graph, plan, index] = ["town.csr", "time.plan", "time.idx"].map((name) => join(folder, name));
const spec = "minimize sum(e.time)";
const tool = (name, args, options) => execa(`bin/${name}`, args, { reject: false, ...options });
const run = (args, options) => tool("opq-run", [graph, plan, ...args], options);
const everyPair = ["--all-pairs", "--format", "tsv"];

beforeAll(async () => {
  await execa`bin/opq-load fixtures/town.csv -o ${graph}`;
  await execa`bin/opq-plan ${graph} -e ${spec} -o ${plan}`;
  await execa`bin/opq-index ${graph} ${plan} -o ${index}`;
});
afterAll(() => rmSync(folder, { recursive: true }));

test("neither an index nor a switched-off speed-up changes a cost", async () => {
  const { stdout } = await run(everyPair);
  expect(stdout).toContain("home\tharbour\tok\t13\n");
  const allOff = SPEED_UPS.map((name) => `--no-${name}`);
  for (const flags of [["--index", index], allOff, ["--index", index, ...allOff]]) {
    expect(await run([...everyPair, ...flags])).toMatchObject({ stdout, stderr: "", exitCode: 0 });
  }
});

test("opq takes the index of the same spec from a file of any name", async () => {
  writeFileSync(join(folder, "renamed.opq"), spec);
  const flags = ["--index", index, "--no-bounds", "--from", "home", "--to", "harbour"];
  const { stdout } = await tool("opq", ["fixtures/town.csv", join(folder, "renamed.opq"), ...flags]);
  expect(JSON.parse(stdout)).toMatchObject({ cost: 13, vertices: ["home", "market", "station", "museum", "harbour"] });
});

test.each([
  ["plan", ["-e", "minimize sum(e.toll)"]],
  ["graph", ["-e", spec, "--undirected"]],
])("an index for another %s is refused before anything is written", async (other, flags) => {
  const done = await tool("opq", ["fixtures/town.csv", ...flags, "--index", index, ...everyPair]);
  const stderr = `opq: ${index}: the index was made for another ${other}; rebuild it with opq-index GRAPH PLAN -o INDEX`;
  expect(done).toMatchObject({ exitCode: 1, stdout: "", stderr });
});

test("a plan that no index helps gets an empty one that works", async () => {
  const [ownPlan, empty] = ["least.plan", "empty.idx"].map((name) => join(folder, name));
  await execa`bin/opq-plan ${graph} -e ${"minimize smallest(e.time)"} -o ${ownPlan}`;
  const built = await tool("opq-index", [graph, ownPlan, "-o", empty]);
  expect(built).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("empty") });
  const { stdout } = await tool("opq-run", [graph, ownPlan, "--index", empty, "--from", "home", "--to", "market"]);
  expect(JSON.parse(stdout).cost).toBe(2);
});

test("a failed build leaves no file", async () => {
  const file = join(folder, "never.idx");
  const done = await tool("opq-index", [graph, "fixtures/specs/fare.opq", "-o", file]);
  expect(done).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("expected a plan") });
  expect(existsSync(file)).toBe(false);
});

test.each([[[]], [["--index", index]]])("a service area includes its border, with flags %j", async (flags) => {
  const { stdout } = await run([...everyPair, "--from", "home", "--max-cost", "6", "--reachable", ...flags]);
  const rows = ["home\tok\t0", "market\tok\t2", "station\tok\t5", "bank\tok\t6"].map((row) => `home\t${row}`);
  expect(stdout.split("\n").slice(1)).toEqual(rows);
});

test("opq and opq-run write the same matrix", async () => {
  const files = ["run.npy", "opq.npy"].map((name) => join(folder, name));
  await run(["--all-pairs", "--format", "npy", "--index", index, "-o", files[0]]);
  await tool("opq", [graph, "-e", spec, "--all-pairs", "--format", "npy", "-o", files[1]]);
  expect(readFileSync(files[0])).toHaveLength(128 + 8 * 10 * 10);
  expect(readFileSync(files[1])).toEqual(readFileSync(files[0]));
});

test.each([
  [["--once", "--format", "npy"], "--all-pairs"],
  [["--all-pairs", "--format", "npy", "--reachable"], "every pair"],
  [["--once", "--max-cost", "1,5"], "Expected a number"],
  [["--once", "--max-cost", ""], "Expected a number"],
  [["--index", "-"], "standard input"],
])("%j is a bad command line", async (args, advice) => {
  expect(await run(args)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(advice) });
});
