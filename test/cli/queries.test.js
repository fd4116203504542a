import { execa } from "execa";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";

vi.setConfig({ testTimeout: 30_000, hookTimeout: 30_000 });

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const [graph, plan] = ["town.csr", "fare.plan"].map((name) => join(folder, name));
const tool = (name, args, options) => execa(`bin/${name}`, args, { reject: false, ...options });
const run = (args, options) => tool("opq-run", [graph, plan, ...args], options);
const lines = ({ stdout }) => stdout.split("\n").map((line) => JSON.parse(line));
const many = "home airport\n".repeat(20_000);

beforeAll(async () => {
  await execa`bin/opq-load fixtures/town.csv --vertices fixtures/town-places.csv -o ${graph}`;
  await execa`bin/opq-plan ${graph} fixtures/specs/fare.opq -o ${plan}`;
});
afterAll(() => rmSync(folder, { recursive: true }));

test("answers become paths, and paths are queries again", async () => {
  const answers = await run([], { input: "id,from,to\nx,home,harbour\n" });
  const head = '{"query":1,"id":"x","from":"home","to":"harbour","status":"ok","cost":16,';
  expect(answers.stdout).toBe(`${head}"predecessors":[33,31,3]}`);
  const paths = await tool("opq-path", [graph], { input: answers.stdout });
  expect(paths.stdout).toBe(`${head}"vertices":["home","station","museum","harbour"],"edges":[3,31,33]}`);
  expect(await run([], { input: paths.stdout })).toMatchObject({ stdout: answers.stdout, stderr: "", exitCode: 0 });
});

test("a bad row costs only its own answer, and the output file is still written", async () => {
  const file = join(folder, "some.tsv");
  const done = await run(["--format", "tsv", "-o", file], {
    input: "from,to,fare\nmoon,home,\nhome,market,x\nhome,market,0\n",
  });
  expect(readFileSync(file, "utf8")).toBe(
    "from\tto\tstatus\tcost\nmoon\thome\terror\t\nhome\tmarket\terror\t\nhome\tmarket\tok\t6\n",
  );
  expect(done).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^opq-run: query 1: standard input:2: .*"moon"/),
  });
});

test("a free end is filled in, or null if there is no path", async () => {
  expect(lines(await run(["--from", "home"]))).toMatchObject([{ from: "home", to: "home", cost: 0 }]);
  expect(lines(await run(["--once", "-D", "fare=-1"]))).toEqual([{ query: 1, from: null, to: null, status: "none" }]);
});

test.each([
  [["--once", "-D", "fair=1"], 'did you mean "fare"'],
  [["--once", "-j", "0"], "whole number"],
  [["--once", "--from", "home"], "cannot be used with"],
  [["--once", "--max-memory", "lots"], "512M"],
  [["--once", "--tree", "t"], "--all-pairs"],
])("%j is a bad command line", async (args, advice) => {
  expect(await run(args)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(advice) });
});

test("an answer comes out while the pipe is still open", async () => {
  const child = run([]);
  const answers = child[Symbol.asyncIterator]();
  for (const to of ["market", "bank"]) {
    child.stdin.write(`home ${to}\n`);
    expect(JSON.parse((await answers.next()).value).to).toBe(to);
  }
  child.stdin.end();
  expect((await answers.next()).done).toBe(true);
});

test("a closed pipe ends the tool quietly", async () => {
  const child = run([], { input: many });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await child).toMatchObject({ exitCode: 0, stderr: "" });
});

test.each(["SIGINT", "SIGTERM"])("%s leaves the old output, and the next run leaves nothing else", async (signal) => {
  const own = mkdtempSync(join(folder, "signal-"));
  writeFileSync(join(own, "out"), "old");
  const child = run(["-o", join(own, "out")]);
  child.stdin.write(many);
  await vi.waitFor(() => expect(readdirSync(own)).toHaveLength(2), { timeout: 20_000 });
  child.kill(signal);
  expect((await child).signal).toBe(signal);
  expect(readFileSync(join(own, "out"), "utf8")).toBe("old");
  await run(["--once", "-o", join(own, "out")]);
  expect(readdirSync(own)).toEqual(["out"]);
});

test("a stored tree gives the paths of pairs", async () => {
  const tree = join(folder, "home.tree");
  await run(["--all-pairs", "--from", "home", "--cost-only", "--tree", tree]);
  const paths = await tool("opq-path", [graph, "--tree", tree, "--format", "text", "--no-group-by"], {
    input: "home harbour\n",
  });
  expect(paths.stdout).toBe("home to harbour: cost 16, 3 edges\n  home -> station -> museum -> harbour");
});

test.each([
  ['{"query":1,"from":"home","to":"bank","status":"ok","cost":1,"predecessors":[1]}', "edge 1 does not lead to"],
  ['{"query":1,"from":"home","to":"bank","status":"ok","cost":1,"predecessors":[7]}', 'lead back to "market"'],
  ['{"query":1,"from":"home","to":"bank","status":"ok","cost":1}', "--cost-only"],
  ["home\tbank\tok\t1", "ndjson"],
])("opq-path refuses %s", async (input, advice) => {
  const done = await tool("opq-path", [graph], { input });
  expect(done).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining(advice) });
  expect(done.stderr).toMatch(/^opq-path: standard input:1: /);
});

test("opq does all the steps at once", async () => {
  const input = "home harbour\nisland home\nhome home\n";
  const flags = ["--format", "geojson", "--with", "line"];
  const steps = await tool("opq-path", [graph, ...flags], { input: (await run([], { input })).stdout });
  const files = ["fixtures/town.csv", "fixtures/specs/fare.opq", "--vertices", "fixtures/town-places.csv"];
  expect((await tool("opq", [...files, ...flags], { input })).stdout).toBe(steps.stdout);
  expect(JSON.parse(steps.stdout).features).toHaveLength(3);
});

test("opq-plan explains in place of printing the plan, and a bad spec leaves no file", async () => {
  const { stdout } = await tool("opq-plan", [graph, "fixtures/specs/fare.opq", "--explain"]);
  expect(stdout).toMatch(/^[^{].*toll/s);
  const bad = await tool("opq-plan", [graph, "-e", "minimize sum(e.tiem)", "-o", join(folder, "bad.plan")]);
  expect(bad).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('"time"') });
  expect(readdirSync(folder)).not.toContain("bad.plan");
});

test("--epsilon marks paths in every format, also through opq-path and a tree", async () => {
  const tree = join(folder, "rough.tree");
  const ask = ["--from", "home", "--to", "harbour", "--epsilon", "0.01"];
  const [answers, matrix, table, refused] = await Promise.all([
    run(ask),
    run([...ask, "--all-pairs", "--cost-only", "--tree", tree]),
    run([...ask, "--all-pairs", "--format", "tsv"]),
    run(["--once", "--epsilon", "-1"]),
  ]);
  expect(table.stdout).toBe("from\tto\tstatus\tcost\tapproximate\nhome\tharbour\tok\t16\ttrue");
  expect(refused.exitCode).toBe(2);
  const print = (format) => tool("opq-path", [graph, "--format", format], { input: answers.stdout });
  const [text, tsv, ...json] = await Promise.all([
    ...["text", "tsv", "ndjson", "geojson"].map(print),
    tool("opq-path", [graph, "--tree", tree], { input: "home harbour\n" }),
  ]);
  expect(text.stdout).toContain("home to harbour: approximate cost 16");
  expect(tsv.stdout).toContain("\tapproximate\t");
  for (const { stdout } of [answers, matrix, ...json]) expect(stdout).toContain('"cost":16,"approximate":true');
});
