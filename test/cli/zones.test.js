import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const [graph, spec, plan, index] = ["bay.csr", "time.opq", "plan.json", "bay.idx"].map((name) => join(folder, name));
const TIME = "minimize sum(e.free_flow_time)";

async function costs(...args) {
  const input = "1 2\n1 3\n3 2\n4 5\n3 3\n";
  const { stdout } = await execa("bin/opq", [graph, ...args, "--queries", "-"], { input, reject: false });
  return stdout.split("\n").map((line) => JSON.parse(line).cost);
}

beforeAll(() => execa`bin/opq-load fixtures/formats/bay_net.tntp -o ${graph}`);
afterAll(() => rmSync(folder, { recursive: true }));

test("a path starts or ends at a zone but passes through none, with or without an index", async () => {
  writeFileSync(spec, TIME);
  await execa`bin/opq-plan ${graph} ${spec} -o ${plan}`;
  await execa`bin/opq-index ${graph} ${plan} -o ${index}`;
  expect(await costs(spec)).toEqual([10, 2, 2, 8, 0]);
  expect(await costs(spec, "--index", index)).toEqual([10, 2, 2, 8, 0]);
});

test("a path does not pass through the zone where it started", async () => {
  expect((await costs("-e", `${TIME} s.t. hops(x) == 5`))[0]).toBeUndefined();
});

test("a spec that reads v.through takes charge of the zones", async () => {
  expect(await costs("-e", `${TIME} s.t. count(!v.through) <= 3`)).toEqual([4, 2, 2, 2, 0]);
});

test("a closure refuses zones", async () => {
  await expect(execa`bin/opq-closure ${graph} --semiring reach`).rejects.toThrow("the graph has zones");
});
