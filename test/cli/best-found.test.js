import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { createPathfinder, graphFromRecords } from "../../dist/index.js";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });

const cwd = mkdtempSync(join(tmpdir(), "opq-"));
const env = { PATH: `${resolve("bin")}:${process.env.PATH}` };
const shell = (script) => execa("bash", ["-c", script], { cwd, env, reject: false });

// Every cycle of this grid has an even cost, so none meets the bound, and the exact search fills its memory.
const SIDE = 8;
const edges = Array.from({ length: SIDE * SIDE }, (_, from) =>
  [from % SIDE < SIDE - 1 && from + 1, from + SIDE < SIDE * SIDE && from + SIDE]
    .filter(Boolean)
    .map((to) => ({ from, to, w: 2 * (1000 + ((from * 379 + to * 883) % 997)) })),
).flat();
const graph = graphFromRecords({ edges, undirected: true });
const atLeast = (least) => `minimize sum(e.w) s.t. sum(e.w) >= ${least} && cycle(x)`;

beforeAll(async () => {
  writeFileSync(join(cwd, "g.csv"), `from,to,w\n${edges.map((edge) => `${Object.values(edge)}\n`).join("")}`);
  await shell(`opq-load g.csv --undirected -o g && opq-plan g -e '${atLeast(90_001)}' -o p`);
});
afterAll(() => rmSync(cwd, { recursive: true }));

test("a limit carries its path through a shard and opq-path", async () => {
  const run = await shell("echo 0 0 | opq-run g p --best-found --max-memory 32K --shard 1/1 -o s");
  expect(run.exitCode).toBe(1);
  const formats = ["ndjson", "text", "tsv"].map((format) => `opq-path g a --format ${format}`).join("; ");
  const [json, text, ...rest] = (await shell(`opq-merge s > a; ${formats}`)).stdout.split("\n");
  const answer = JSON.parse(json);
  expect(answer).toMatchObject({ status: "limit", cost: 90_002, bound: 90_001 });
  expect(answer.edges.reduce((sum, number) => sum + edges[number - 1].w, 0)).toBe(90_002);
  expect(text).toContain("best found 90002; bound 90001");
  expect(rest.at(-1)).toContain("bound=90001");
});

test.each(["--k 2", "--alternatives 2", "--all-pairs --format npy"])("%s is refused", async (flags) => {
  const { exitCode, stderr } = await shell(`opq-run g p --from 0 --to 0 --best-found ${flags}`);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("--best-found")]);
});

test("a path that meets the bound is the answer, whatever came before", () => {
  const loops = createPathfinder(graph, atLeast(90_000));
  const [first, , again] = [0, 9, 0].map((from) => loops.route({ from, to: from, bestFound: true }));
  expect(first).toMatchObject({ status: "ok", cost: 90_000 });
  expect(again).toEqual(first);
});

test("the library gives an upper bound under maximize, and only on request", () => {
  const loops = createPathfinder(graph, "maximize sum(e.w) s.t. sum(e.w) <= 90001 && cycle(x)", {
    maxMemoryBytes: 2 ** 15,
  });
  const result = loops.route({ from: 0, to: 0, bestFound: true });
  expect(result).toMatchObject({ status: "limit", bound: 90_001, best: { cost: 90_000, from: 0, to: 0 } });
  expect(Object.keys(loops.route({ from: 0, to: 0 }))).toEqual(["status", "message"]);
});
