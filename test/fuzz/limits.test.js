import { crc32, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { containerChunks } from "../../src/graph/container.ts";
import {
  buildIndexSync,
  createPlan,
  indexChunks,
  loadGraph,
  openInput,
  printPaths,
  readGraph,
  readIndex,
  shareGraph,
} from "../../src/index.ts";
import { captured } from "../support/captured.js";
import { load, streamOf } from "../formats/support.js";

const repeat = (count, part, between = "") => Array.from({ length: count }, (_, i) => part(i)).join(between);
const graph = await load("from,to,w,mode\na,b,-1,bus\nb,c,5,rail\n");
const plan = (text) => createPlan(graph.schema, { text, file: "big.opq" });
const SUCH_THAT = "minimize hops(x) s.t. ";

describe("a spec", () => {
  test.each([
    ["size", `#${" ".repeat(1e6)}`, /at most 1000000/],
    ["terms", `minimize sum(${repeat(1e4, () => "e.w", "+")})`, /600 levels/],
    ["arguments", `minimize sum(min(${repeat(2e4, (i) => `e.w+${i}`, ",")}))`, /600 levels/],
    ["doubling lets", `let a0=1;${repeat(40, (i) => `let a${i + 1}=a${i}+a${i};`)} minimize sum(a40)`, /100000 parts/],
    ["doubling shorthand", `minimize sum(${"abs(1-".repeat(40)}e.w${")".repeat(41)}`, /100000 parts/],
    ["folds", SUCH_THAT + repeat(300, (i) => `any(e.w==${i})`, "&&"), /256 functions/],
    ["declarations", repeat(3000, (i) => `param p${i}=1;`), /2000 declarations/],
    ["a pattern", `${SUCH_THAT}matches(e.mode, "${"bus ".repeat(6000)}")`, /20000 characters/],
    ["a grammar", `grammar G { S -> ${"bus ".repeat(10_000)}; }`, /10000 symbols/],
  ])("past the limit on %s is refused", (_, text, message) => expect(() => plan(text)).toThrow(message));

  test("with ifs nested in conditions is planned", () => {
    const nested = `${"(if ".repeat(30)}e.w${" > 1 then e.w + 1 else e.w + 2)".repeat(30)}`;
    expect(plan(`minimize sum(${nested})`).objectives).toHaveLength(1);
  });
});

describe("an input", () => {
  const deep = "[".repeat(5000) + "]".repeat(5000);
  const long = "x".repeat(65 << 20);
  test.each([
    ["DIMACS vertices", "p sp 500000000 1\na 1 2 3\n", /vertices with no edge/],
    ["DIMACS arcs", "p sp 2 500000000\na 1 2 0.5\n", /500000000/],
    ["matrix rows", "%%MatrixMarket matrix coordinate real general\n500000000 500000000 0\n", /vertices with no edge/],
    ["columns", `from,to,${repeat(5000, (i) => `c${i}`, ",")}\n`, /4096 columns/],
    ["keys", repeat(5000, (i) => `{"from":1,"to":2,"k${i}":1}\n`), /4096 columns/],
    ["depth of JSON", `{"nodes":${deep}}`, /nesting/],
    ["depth of a later line", `{"from":1,"to":2}\n{"from":${deep},"to":2}\n`, /1000 levels/],
    ["depth of GraphML", `<graphml>${"<a>".repeat(2000)}`, /1000 levels/],
    ["depth of OSM XML", `<osm>${"<a>".repeat(2000)}`, /1000 levels/],
    ["an XML value", `<graphml><graph id="${long}`, /64 MiB/],
    ["a quoted cell", `from,to,k\na,b,"${"xxxxxxx\n".repeat(9e6)}`, /:2: .*quote/],
    ["a JSON line", `{"from":1,"to":2}\n{"from":"${long}`, /64 MiB/],
  ])("past the limit on %s is refused", (_, text, message) =>
    expect(loadGraph(streamOf(text, 1 << 17))).rejects.toThrow(message),
  );

  test("that expands too far is refused, unless that is allowed", async () => {
    const bomb = Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(1 << 20, "a"))));
    let size;
    const sizeOf = async (options) => {
      size = 0;
      for await (const chunk of (await openInput(streamOf(bomb), options)).chunks()) size += chunk.length;
      return size;
    };
    await expect(sizeOf()).rejects.toThrow(/over 200 times its size.*`maxExpansion`/);
    // No parser has had to work through it first.
    expect(size).toBeLessThan(16 << 20);
    expect(await sizeOf({ maxExpansion: 2000 })).toBe(257 << 20);
  });
});

test("a graph file with text in place of a number is refused, whatever its checksums", async () => {
  const { metadata, sections } = shareGraph(graph);
  const forged = { metadata: { ...metadata, ids: { type: "int", min: "f()", max: 3 } }, sections };
  const bytes = Buffer.concat(containerChunks({ kind: "graph", version: 1 }, forged));
  await expect(readGraph(streamOf(bytes))).rejects.toThrow(/is damaged/);
});

test("an index that lacks its hierarchies, or whose sections overlap, is refused", async () => {
  const index = buildIndexSync(graph, plan("minimize hops(x)"));
  const open = (bytes) => readIndex(streamOf(bytes));
  await expect(open(Buffer.concat(indexChunks({ ...index, hierarchies: new Map() })))).rejects.toThrow(/is damaged/);

  const bytes = Buffer.concat(indexChunks(index));
  bytes.write('"offset": 0', bytes.indexOf('"offset":16'));
  bytes.writeUInt32LE(crc32(bytes.subarray(40)), 32);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, 36)), 36);
  await expect(open(bytes)).rejects.toThrow(/table of sections/);
});

test("an answer's cost is checked, whatever its status", async () => {
  const answer = streamOf('{"query":1,"status":"none","cost":"a"}\n');
  const printed = captured((output) => printPaths(graph, answer, output, { format: "ndjson" }));
  await expect(printed).rejects.toThrow(/the cost is "a"/);
});
