// Runs fixtures/batch/Makefile as a user would.
import { execa } from "execa";
import { appendFileSync, copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";

let folder;
const at = (name) => join(folder, name);
const env = { PATH: `${resolve("bin")}:${process.env.PATH}`, MAKEFLAGS: "" };
const run = (program, ...flags) => execa(program, flags, { cwd: folder, env, reject: false });

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "opq-"));
  copyFileSync("fixtures/batch/Makefile", at("Makefile"));
  copyFileSync("fixtures/town.csv", at("graph.csv"));
  copyFileSync("fixtures/specs/fare.opq", at("spec.opq"));
  writeFileSync(at("queries.csv"), "from,to\nhome,airport\nhome,nowhere\nschool,island\nmarket,home\nhome,harbour\n");
});
afterEach(() => rmSync(folder, { recursive: true }));

/** The tools that Make ran, in order. */
async function make(...settings) {
  const { stdout, stderr, exitCode } = await run("make", "-j", "2", "SHARDS=2", ...settings);
  expect(exitCode, stderr).toBe(0);
  return [...stdout.matchAll(/^opq-(\w+)/gm)].map(([, tool]) => tool).join(" ");
}

async function expectSingleRun(...flags) {
  const { stdout } = await run("opq-run", "graph.csr", "spec.plan", "--queries", "queries.csv", ...flags);
  expect(stdout).toMatch(/"ok"[^]*"error"/);
  expect(readFileSync(at("answers.ndjson"), "utf8")).toBe(`${stdout}\n`);
}

test("redoes only what a changed file touches", async () => {
  expect(await make()).toBe("load plan run run merge");
  await expectSingleRun();
  expect(await make()).toBe("");
  rmSync(at("shards/2-of-2"));
  expect(await make()).toBe("run merge");
  appendFileSync(at("queries.csv"), "station,home\n");
  expect(await make()).toBe("run run merge");
  writeFileSync(at("spec.opq"), "minimize sum(e.time)\n");
  expect(await make()).toBe("plan run run merge");
  appendFileSync(at("graph.csv"), "home,airport,1,0,walk,foot\n");
  expect(await make()).toBe("load plan run run merge");
  await expectSingleRun();
});

test("another number of shards gives the same answers, and never mixes in old ones", async () => {
  await make();
  writeFileSync(at("spec.opq"), "minimize sum(e.time)\n");
  expect(await make("SHARDS=3")).toBe("plan run run run merge");
  await expectSingleRun();
  expect(await make()).toBe("run run merge");
  expect(await make("SHARDS=3")).toBe("merge");
  await expectSingleRun();
});

test("notices changed settings, and files that the flags of opq-load name", async () => {
  copyFileSync("fixtures/town-places.csv", at("places.csv"));
  const settings = ["SHARDS=1", "LOAD_FLAGS=--vertices places.csv"];
  await make(...settings);
  expect(await make(...settings, "THREADS=2")).toBe("");
  expect(await make(...settings, "INDEX=spec.idx", "RUN_FLAGS=-D fare=9")).toBe("index run merge");
  await expectSingleRun("--index", "spec.idx", "-D", "fare=9");
  appendFileSync(at("places.csv"), "\n");
  expect(await make(...settings)).toBe("load plan run merge");
});

test.each(["Makefile", "parallel.sh", "slurm.sh"])("the manual shows %s as its file has it", (name) => {
  expect(readFileSync("docs/batch.md", "utf8")).toContain(readFileSync(join("fixtures/batch", name), "utf8"));
});

test("a shard that really fails stops Make, although an older one exists", async () => {
  await make();
  const { exitCode, stdout } = await run("make", "SHARDS=2", "RUN_FLAGS=--index missing.idx");
  expect(exitCode).toBe(2);
  expect(stdout).not.toContain("opq-merge");
  await expectSingleRun();
});
