import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { loadGraph } from "../../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "opq-extract-"));
afterAll(() => rmSync(folder, { recursive: true }));

const SIDE = 8;
const ids = Array.from({ length: SIDE * SIDE }, (_, i) => i + 1);
const streets = ids.flatMap((id) =>
  [id % SIDE > 0 && id + 1, id + SIDE].filter((next) => ids.includes(next)).map((next) => [id, next]),
);
// The first street is one-way.
const arcs = [...streets, ...streets.slice(1).map((ends) => ends.toReversed())].map(
  (ends) => `a ${ends.join(" ")} 10\n`,
);
const places = ids.map((id) => `v ${id} ${((id - 1) % SIDE) * 1000} ${Math.floor((id - 1) / SIDE) * 1000}\n`);
writeFileSync(join(folder, "t.gr"), `p sp ${ids.length} ${arcs.length}\n${arcs.join("")}`);
writeFileSync(join(folder, "c.co"), `p aux sp co ${ids.length}\n${places.join("")}`);

async function extract(...flags) {
  await execa(process.execPath, ["scripts/extract.js", "t.gr", "c.co", "-o", "m.osm", ...flags], {
    env: { INIT_CWD: folder },
  });
  return loadGraph(join(folder, "m.osm"), { onWarning: expect.unreachable });
}

test("an extract has the graph's arcs, and rules that all can be read", async () => {
  const [bare, ruled] = [await extract("--no-rules"), await extract("--turns", "9", "--via-ways", "3", "--zones", "1")];
  expect([bare.schema.arcCount, bare.turns.next.length, bare.schema.accessColumn]).toEqual([arcs.length, 0, undefined]);
  expect([...ruled.head]).toEqual([...bare.head]);
  expect(ruled.turns.next.length).toBeGreaterThanOrEqual(9);
  expect(ruled.schema.bannedPathCount).toBeGreaterThanOrEqual(3);
  expect(ruled.schema.accessColumn).toBeDefined();
});
