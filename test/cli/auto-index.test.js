import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

const SIDE = 50;
const cwd = mkdtempSync(join(tmpdir(), "opq-auto-"));
const tool = (name, args, input = "") => execa(resolve("bin", name), args.split(" "), { cwd, input });
const run = (args, input) => tool("opq-run", `g p --stats ${args}`, input);
const vertex = (i) => (i * 7919) % SIDE ** 2;
const rows = (count) => Array.from({ length: count }, (_, i) => `${vertex(i)}\t${vertex(i * i + 5)}\n`).join("");

// A grid with many equal paths.
beforeAll(async () => {
  const edges = ["from,to,weight"];
  for (let a = 0; a < SIDE ** 2; a++)
    for (const b of [(a + 1) % SIDE ? a + 1 : Infinity, a + SIDE])
      if (b < SIDE ** 2) edges.push(`${a},${b},${1 + (a % 2)}`, `${b},${a},${1 + (a % 2)}`);
  writeFileSync(join(cwd, "g.csv"), edges.join("\n"));
  writeFileSync(join(cwd, "rows"), rows(3000));
  await tool("opq-load", "g.csv -o g");
  await tool("opq-plan", "g -o p");
});
afterAll(() => rmSync(cwd, { recursive: true }));

test("a long batch goes over to an index at one row, from a file, a pipe or in shards", async () => {
  const whole = await run("--queries rows -j 1 --explain");
  expect(whole.stderr).toMatch(/building an index[^]*contraction-hierarchy[^]*engine=.*contraction-hierarchy/);
  expect(whole.stderr).toMatch(/engine=.*bidirectional-dijkstra/);
  expect((await run("-j 2", rows(3000))).stdout === whole.stdout).toBe(true);
  for (const part of [1, 2]) await run(`--queries rows -j 1 --shard ${part}/2 --resume -o part${part}`);
  expect((await tool("opq-merge", "part1 part2")).stdout === whole.stdout).toBe(true);
  await run("--queries rows -j 1 --shard 2/2 --no-auto-index -o plain");
  await expect(tool("opq-merge", "part1 plain")).rejects.toThrow(/index/);
}, 60_000);

test.each(["--queries rows --cost-only", "--all-pairs --cost-only --format npy"])(
  "%s prints the same costs from its own index",
  async (args) => {
    const [auto, plain] = [await run(`${args} -j 1`), await run(`${args} -j 1 --no-auto-index`)];
    expect(auto.stderr).not.toMatch(/dijkstra/);
    expect(plain.stderr).toMatch(/engine=[a-z-]*dijkstra:\d+$/);
    expect(auto.stdout === plain.stdout).toBe(true);
  },
  60_000,
);

test.each([
  ["few rows", "-j 1", rows(1000)],
  ["short trips", "-j 1", "0\t1\n".repeat(3000)],
  ["little memory", "-j 1 --max-memory 1M", rows(3000)],
])("no index is built for %s", async (_, args, input) => {
  expect((await run(`${args} --cost-only`, input)).stderr).not.toMatch(/hierarchy/);
});

test.runIf(process.platform === "linux")(
  "--stats does not count the memory of the process that started it",
  async () => {
    const held = Buffer.alloc(2 ** 28, 1);
    const [, peak] = /peak_mb=(\d+)/.exec((await run("--from 0 --to 1")).stderr);
    expect(peak * 2 ** 20).toBeLessThan(held.length);
  },
);
