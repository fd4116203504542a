import { execa } from "execa";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, it } from "vitest";

const RING = "fixtures/formats/ring-time.gr";
const root = mkdtempSync(join(tmpdir(), "opq-load-"));
afterAll(() => rmSync(root, { recursive: true }));

const load = (args, options) => execa("bin/opq-load", args, { reject: false, ...options });

it("writes the same bytes from a file to -o as from a gzipped pipe to standard output", async () => {
  const file = join(root, "ring.csr");
  await load([RING, "-o", file]);
  const options = { input: gzipSync(readFileSync(RING)), encoding: "buffer", stripFinalNewline: false };
  expect(Buffer.from((await load(["-"], options)).stdout)).toEqual(readFileSync(file));
});

it("describes an input and its loaded graph alike", async () => {
  const file = join(root, "joined.csr");
  const joins = ["--attr", "length=fixtures/formats/ring-length.gr", "--coords", "fixtures/formats/ring.co"];
  const { stdout } = await load([RING, ...joins, "--info", "-o", file]);
  expect(stdout).toMatch(/vertices +4\nedges +5\n[^]*e\.length +int +440 to 790\nv\.lon +real +10 to 10\.01/);
  expect((await load([file, "--info"])).stdout).toBe(stdout);
});

it("takes the format and the columns from its flags", async () => {
  const flags = ["--format", "csv", "--columns", "time,from,to", "--no-header", "--undirected", "--info"];
  expect((await load(["-", ...flags], { input: "4,a;b;c;d,e\n" })).stdout).toMatch(/arcs +2\n[^]*e\.time +int/);
});

it("leaves the old output alone when the input is bad", async () => {
  const folder = mkdtempSync(join(root, "bad-"));
  const file = join(folder, "graph.csr");
  writeFileSync(file, "old");
  expect(await load(["-", "-o", file], { input: "p sp 2 1\na 1 3 5\n" })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^opq-load: standard input:2: found vertex 3, expected 1 to 2.*$/),
  });
  expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["graph.csr"], "old"]);
});

it.each([
  [["missing.gr"], 1, /^opq-load: missing.gr: cannot read it: no such file/],
  [["fixtures"], 1, /found a directory/],
  [[RING, "--attr", "length"], 2, /NAME=FILE/],
  [[RING, "--attr", `weight=${RING}`], 2, /already a column "weight"/],
  [[RING, "--format", "xml"], 2, /dimacs, table/],
  [["-", "--vertices", "-"], 2, /only one input/],
])("explains what is wrong with %j", async (args, exitCode, message) => {
  expect(await load(args)).toMatchObject({ exitCode, stdout: "", stderr: expect.stringMatching(message) });
});
