import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const graph = join(folder, "graph.csr");
const closure = (...args) => execa("bin/opq-closure", [graph, "--semiring", ...args], { reject: false });

function moduleOf(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

beforeAll(async () => {
  const input = 'from,to,time,"a ""b"", c",gap\na,"b\tc",2,0.5,1\n"b\tc",d,0,0.25,\nd,"b\tc",0,1,1\n';
  await execa({ input })`bin/opq-load - --format csv -o ${graph}`;
});
afterAll(() => rmSync(folder, { recursive: true }));

test("ids and column names stay text", async () => {
  const { stdout } = await closure("reliable", "--weight", 'a "b", c', "--format", "matrix");
  expect(stdout).toBe('from\ta\t"b\tc"\td\na\t1\t0.5\t0.125\n"b\tc"\t\t1\t0.25\nd\t\t1\t1');
});

test("a module is a semiring, alone or last in a product", async () => {
  expect((await closure("fixtures/semirings/two-best.mjs")).stdout).toContain("a\td\t2\n");
  const named = moduleOf(
    "named.mjs",
    "export const [zero, one, plus, times, star] = await [-1, 0, Math.max, (a, b) => a + b, () => 0];",
  );
  expect((await closure(`shortest,${named}`)).stdout).toContain("a\td\t2,2\n");
});

test.each([
  ["export default {", "the module does not load: "],
  ["export const zero = 0;", 'exports no "one"'],
  ["export default { zero: 0, one: 1, plus() {}, times: Math.min, star: () => 1 };", "plus returned undefined"],
  ["export default { zero: 0, one: 1, plus: Math.max, times: Math.min, star() { throw 'no'; } };", "star failed: no"],
])("a bad module is explained: %s", async (text, message) => {
  const file = moduleOf("bad.mjs", text);
  const { stdout, stderr, exitCode } = await closure(file);
  expect([stdout, exitCode]).toEqual(["", 1]);
  expect(stderr).toContain(`opq-closure: ${file}: ${message}`);
});

test.each([
  ["widest,shortest", 2, /not a semiring.*opq-run/],
  ["shortst", 2, /did you mean "shortest"/],
  ["shortest,widest", 2, /one for each factor/],
  ["shortest --weight gap", 1, /empty cell/],
  ["reliable", 1, /from 0 to 1/],
  ["shortest-words", 1, /infinitely many.*--k/],
  ["regex --max-length 5", 1, /--max-length/],
  ["regex --max-memory 1K", 1, /--max-memory/],
])("%s is refused before any output", async (args, exitCode, message) => {
  const stderr = expect.stringMatching(message);
  expect(await closure(...args.split(" "))).toMatchObject({ stdout: "", exitCode, stderr });
});
