import { execa } from "execa";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createPlan, loadGraph } from "../../dist/index.js";
import { writeCity } from "../../scripts/bench/questions/city.js";
import { QUESTIONS } from "../../scripts/bench/questions/list.js";
import { isSameCost } from "../../scripts/bench/questions/peer.js";
import { Workbench } from "../../scripts/bench/workbench.js";

const BENCH = join(import.meta.dirname, "../../scripts/bench");
const bench = new Workbench({}, { seed: 1 });
const textOf = (file) => readFileSync(file, "utf8");

beforeAll(async () => {
  const grid = bench.path("grid");
  await execa(process.execPath, [join(BENCH, "grid.js"), grid, "--side", "40"]);
  bench.files = { time: `${grid}-time.gr`, distance: `${grid}-distance.gr`, coordinates: `${grid}.co` };
});
afterAll(() => bench.remove());

test("every question's spec fits a dressed grid", async () => {
  const { edges, vertices, turns } = writeCity(bench);
  const { schema } = await loadGraph(edges, { vertices, turns });
  expect([schema.vertexCount, schema.edgeCount]).toEqual([40 * 40, 4 * 40 * 39]);
  expect(schema.edgeColumns.find(({ name }) => name === "energy").min).toBeLessThan(0);
  for (const [file, { spec }] of Object.entries(QUESTIONS))
    expect(() => createPlan(schema, { text: spec, file })).not.toThrow();
});

test("the seed alone decides the city", () => {
  const [first, other, again] = [1, 2, 1].map((seed) => {
    bench.options.seed = seed;
    return textOf(writeCity(bench).edges);
  });
  expect([first === again, first === other]).toEqual([true, false]);
});

test("the questions are those of the peer", () => {
  const folder = join(BENCH, "native/questions");
  const code = readdirSync(folder).map((file) => textOf(join(folder, file)));
  const names = [...code.join().matchAll(/\{"([a-z-]+)", \w+\}/g)].map(([, name]) => name);
  expect(names.sort()).toEqual(Object.keys(QUESTIONS).sort());
});

test.each([
  ["0.3", 0.1 + 0.2, true],
  ["none", "none", true],
  ["7,500", 7_000_000_500, true],
  ["7,501", 7_000_000_500, false],
  ["0.3001", 0.3, false],
  ["limit", 0, false],
  ["0", "none", false],
  [undefined, 0, false],
])("opq's %s beside the peer's %s agrees: %s", (printed, expected, agrees) => {
  expect(isSameCost(printed, expected)).toBe(agrees);
});
