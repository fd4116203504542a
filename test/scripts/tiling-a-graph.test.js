import { execa } from "execa";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { loadGraph } from "../../src/index.js";
import { strongComponents } from "../../src/graph/components.js";

const folder = mkdtempSync(join(tmpdir(), "opq-tile-"));
afterAll(() => rmSync(folder, { recursive: true }));

const tile = (...args) =>
  execa(process.execPath, [join(import.meta.dirname, "../../scripts/tile.js"), ...args], {
    env: { INIT_CWD: folder },
    reject: false,
  });

const ring = (weights) => `p sp 4 4\n${weights.map((w, i) => `a ${i + 1} ${((i + 1) % 4) + 1} ${w}\n`).join("")}`;
const TIMES = [0, 10, 999, 2 ** 31 - 1];
const DISTANCES = [1.5, 100, 2 ** 40, 7];
writeFileSync(join(folder, "t.gr"), ring(TIMES));
writeFileSync(join(folder, "d.gr"), ring(DISTANCES));
writeFileSync(join(folder, "c.co"), "p aux sp co 4\nv 1 -5 0\nv 2 0 9\nv 3 5 4\nv 4 1 -9\n");

test.each([1, 7])("%i copies of a one-way ring keep their weights and are strongly connected", async (count) => {
  expect((await tile(`${count}`, "t.gr", "d.gr", "c.co", "-o", "big")).stderr).toBe("");
  const stem = join(folder, "big");
  const attr = [{ name: "dist", source: `${stem}.dist.gr` }];
  const graph = await loadGraph(`${stem}.gr`, { attr, coords: `${stem}.co` });
  const nodeCount = graph.schema.vertexCount;
  expect(nodeCount).toBe(4 * count);
  expect(new Set(strongComponents({ ...graph, nodeCount }, graph.edgeColumns[0].values).componentOf).size).toBe(1);
  const firstWeights = graph.edgeColumns.map(({ values }) =>
    Array.from(graph.firstOut.slice(-5, -1), (a) => values[a]),
  );
  expect(firstWeights).toEqual([TIMES, DISTANCES]);
  const [lon, lat] = graph.vertexColumns.map(({ values }) => values);
  expect(new Set(Array.from(lon, (x, v) => `${x} ${lat[v]}`)).size).toBe(nodeCount);
});

test("the other files do not change the graph", async () => {
  await Promise.all([tile("4", "t.gr", "-o", "alone"), tile("4", "t.gr", "d.gr", "c.co", "-o", "full")]);
  expect(readFileSync(join(folder, "alone.gr"))).toEqual(readFileSync(join(folder, "full.gr")));
});

test("a missing file is named", async () => {
  expect(await tile("2", "absent.gr", "-o", "x")).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^tile: .*absent\.gr/),
  });
});
