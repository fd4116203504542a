// Messages are written with the tools' flags, and the library says them with its options.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import ts from "typescript";
import { expect, test } from "vitest";
import * as opq from "../../src/index.ts";
import { inOptionWords } from "../../src/library/option-words.ts";
import { captured } from "../support/captured.js";
import { scratchFolder } from "./support.js";

/** The strings and templates of a file, with a word for each substitution. */
function textsOf(file) {
  const texts = [];
  const visit = (node) => {
    if (ts.isStringLiteralLike(node)) texts.push(node.text);
    if (ts.isTemplateExpression(node))
      texts.push([node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join("from"));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  return texts;
}

const FLAG = /(?<![\w)\]-])--[a-z][a-z-]*|(?<!\S)-[Dejho](?![\w.([-])/g;
const FLAGS_OF_OTHER_PROGRAMS = ["--max-old-space-size", "--long"];

test("every flag that a message mentions has a translation", () => {
  const files = readdirSync("src", { recursive: true }).filter(
    // Generated code has decrements, and no messages.
    (file) => file.endsWith(".ts") && !/^(cli|library|output\/page)\/|\/codegen\//.test(file),
  );
  const texts = files.flatMap((file) => textsOf(join("src", file)).map((text) => ({ file, text })));
  const flagsIn = (text) => (text.match(FLAG) ?? []).filter((flag) => !FLAGS_OF_OTHER_PROGRAMS.includes(flag));
  const mentions = texts.filter(({ text }) => flagsIn(text).length > 0);
  expect(mentions.length).toBeGreaterThan(50);
  // The name of a speed-up is filled in as the message is made.
  const left = mentions.filter(
    ({ text }) => flagsIn(inOptionWords(text.replaceAll("--no-from", "--no-bounds"))).length,
  );
  expect(left, "add the option to src/library/option-tables.ts, or its name to option-words.ts").toEqual([]);
});

test.each([
  ["lower -j or --max-memory", "lower `threads` or `maxMemoryBytes`"],
  ["give --header or --no-header", "give `header` or `header: false`"],
  ["give --skip 2 if they are a title", "give `skip: 2` if they are a title"],
  ["1.5 (--decimal ,) or 15 (--decimal .)", '1.5 (`decimal: ","`) or 15 (`decimal: "."`)'],
  ["leave out --reachable, or use --format tsv", 'leave out `reachable`, or use `format: "tsv"`'],
  ["make it with --shard 2/3", "make it with `shard: { part: 2, of: 3 }`"],
  ["rebuild it with opq-index GRAPH PLAN -o INDEX", "rebuild it with `buildIndex`"],
  ["load one with opq-load --turns FILE", "load one with `loadGraph` with `turns`"],
  ["make it again with opq-run --all-pairs --tree", "make it again with `runBatch` with `tree`"],
  ["say which, as in -e 'minimize sum(e.a)'", "say which, as in `minimize sum(e.a)`"],
  ["(--decimal ,); give that flag", '(`decimal: ","`); give that option'],
  ["-D fare: found 1", "`defines.fare`: found 1"],
  ["with it in --sources, or --targets; use --to", "with it in `sources`, or `targets`; use `to`"],
  ["left out by --no-bounds.", 'left out by `without: ["bounds"]`.'],
])("%s", (message, translation) => expect(inOptionWords(message)).toBe(translation));

test.each([
  'found "--k" and "a \\" --k b"',
  "see opq-osm(7), or opq-load(1)",
  "a/--k/b.csv:1: or --k.csv, or x--k",
  "raise ulimit -f, or --max-old-space-size",
])("%s is left alone", (message) => expect(inOptionWords(message)).toBe(message));

const streamOf = (text) => Readable.from([Buffer.from(text, "latin1")]);
const town = await opq.loadGraph("fixtures/town.csv");
const planOf = (text) => opq.createPlan(town.schema, { text, file: "spec" });

test("an error names the option, in its trace too, and keeps its class", () => {
  const call = () => opq.createSolver(town, planOf("maximize smallest(e.time)"), { maxCost: 3 });
  expect(call).toThrow(opq.UsageError);
  expect(call).toThrow(
    expect.objectContaining({
      message: expect.stringMatching(/^`maxCost` needs/),
      stack: expect.not.stringContaining("--max-cost"),
    }),
  );
});

test("the user's file names, columns, ids and spec keep their flags", async () => {
  const file = join(scratchFolder(), "made with --k 3 --skip 1");
  writeFileSync(file, "origin,goal\na,b\nb,c\n");
  await expect(opq.loadGraph(file)).rejects.toThrow(/made with --k 3 --skip 1:1: .*`header`/);
  const graph = opq.graphFromRecords({ edges: [{ from: "a", to: "b", "--k": 1, "--skip": 2 }] });
  expect(() => opq.defaultSpec(graph.schema)).toThrow("columns --k, --skip could");
  expect(() => opq.createPathfinder(town).route({ from: "x --k", to: "home" })).toThrow('"x --k"');
  expect(() => planOf("minimize sum(e.tiem) # try --k 3")).toThrow("# try --k 3");
});

test("warnings name options", async () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  await opq.loadGraph(streamOf("from,to\ncaf\xe9,b\n"), { onWarning });
  const queries = await opq.openQueries(streamOf("from,to\ncaf\xe9,b\n"), town, [], onWarning);
  await queries.close();
  expect(warnings).toEqual([expect.stringMatching(/give `encoding`$/), expect.stringMatching(/give `encoding`$/)]);
});

test("an input that fails as it is read names options", async () => {
  const input = await opq.openInput(streamOf("\xff\xfea\0\n\0b\0c\0d\0e\0\0\xd8x"));
  const read = async () => {
    for await (const chunk of input.chunks()) expect(chunk.length).toBeGreaterThan(0);
  };
  await expect(read()).rejects.toThrow("check `encoding`");
});

test("answers and faults name options, while a batch's bytes are the tools'", async () => {
  const plan = planOf("minimize sum(0 * e.time)");
  const options = { allOptimal: true, k: 2 };
  const [from, to] = ["home", "park"].map((id) => town.ids.find(id));
  const solver = opq.createSolver(town, plan, options);
  const request = { from: "home", to: "park" };
  let report;
  const bytes = await captured(async (output) => {
    report = await opq.runBatch(town, plan, { rows: [[opq.rowOfRequest(request, [])]] }, output, options);
  });
  const messages = [
    solver.solve({ from, to, parameters: [] }).at(-1).message,
    solver.solveFrom({ from, to, parameters: [] }, Int32Array.of(to, from)).answers(0).at(-1).message,
    opq.createRouter(town, plan, options).route(request).at(-1).message,
    report.faults.examples[0],
  ];
  expect(messages).toEqual(messages.map(() => expect.stringContaining("raise `k` to")));
  expect(String(bytes)).toContain("raise --k to");
});

test("a flag has the name that the function at hand gives it", async () => {
  const plan = planOf("param n: int; minimize sum(e.time) s.t. hops(x) <= $n");
  expect(() => opq.createRouter(town, plan).route({ from: "home", to: "park" })).toThrow("`parameters.n`");
  const pairs = await opq.selectPairs(town);
  await expect(captured((output) => opq.runBatch(town, plan, pairs, output))).rejects.toThrow("`defines.n`");
  expect(() => opq.closure(town, {}, { weight: "tiem" })).toThrow("`weight`:");
  const written = captured((output) => opq.writeClosure(town, ["shortest"], output, { weights: ["tiem"] }));
  await expect(written).rejects.toThrow("`weights`:");
});
