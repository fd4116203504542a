import { describe, expect, it } from "vitest";
import { openQueries } from "../../src/index.ts";
import { arcsOf, load, streamOf, verticesOf } from "./support.js";

const times = async (text, options) => arcsOf(await load(text, options)).map(({ time }) => time);
const column = (separator, cells) =>
  [["from", "to", "time"], ...cells.map((cell) => ["a", "b", `"${cell}"`])]
    .map((row) => row.join(separator))
    .join("\n");

describe("an edge table", () => {
  it.each([
    ["from;to;weight\na;b;1\nb;c;2,5\n"],
    ["sep=|\nfrom|to|weight\na|b|1\nb|c|2.5\n"],
    ["Links; all, of 2024\n\nfrom\tto\tweight\na\tb\t1\nb\tc\t2.5\n"],
    ["Links,,\nSaved,today,\n,,\nfrom,to,weight\na,b,1\nb,c,2.5\n,,\n"],
    ["Links of 2024\nhere,there,weight\na,b,1\nb,c,2.5\n"],
    [",from,to,weight,,\n,a,b,1,,\n,b,c,2.5\n"],
    ["a b 1,0\nb c 2,5\n"],
    ["a:b:1\nb:c:2.5\n", { separator: ":" }],
    ["All my links\nfrom to weight\na b 1\nb c 2.5\n", { skip: 1 }],
    ["# to from weight\nb a 1\nc b 2.5\n"],
  ])("is the same graph when saved as %j", async (text, options) => {
    expect(arcsOf(await load(text, options))).toEqual([
      { from: "a", to: "b", weight: 1 },
      { from: "b", to: "c", weight: 2.5 },
    ]);
  });

  it.each([
    ["1,2,3\nfrom,to,time\n2,3,4\n", /:2: found a header below.*`skip: 1`/],
    [column(",", ["7", "1,234"]), /:3: found "1,234".*`decimal/],
    [column(";", ["7", "1.234"]), /:3: found "1.234".*`decimal/],
    ["from,to\n1,\\N\n", /:2: found an empty cell/],
  ])("refuses %j", (text, message) => expect(load(text)).rejects.toThrow(message));

  it.each([
    [";", ["1.234,5", "2.000", "-0,5"], [1234.5, 2000, -0.5]],
    [";", ["1.234", "2.5"], [1.234, 2.5]],
    [";", ["1.234"], [1234], { decimal: "," }],
    [",", ["1,234"], [1234], { decimal: "." }],
    [",", ["1,234.5", "2,000", "1'000", "1\u202f000"], [1234.5, 2000, 1000, 1000]],
    [",", ["1.234"], [1.234]],
    [",", ["NA", "1", "NULL", "\\N"], [null, 1, null, null]],
    [",", ["true", "NULL"], [true, null]],
    [",", ["NA", "DE", "\\N"], ["NA", "DE", null]],
    [",", ["NA"], ["NA"]],
    [",", ["1,2", "3"], ["1,2", "3"], { textColumns: ["time"] }],
  ])("separated by %j reads %j as %j", async (separator, cells, values, options) => {
    expect(await times(column(separator, cells), options)).toEqual(values);
  });

  it.each([
    [["1,5", "NA", "1O"], '"1O" at standard input:4'],
    [["1,5", "2.5"], /^"2.5" .*--decimal.*:3$/],
  ])("blames the right one of %j", async (cells, blame) => {
    expect((await load(column(";", cells))).schema.edgeColumns[0].firstNonNumber).toMatch(blame);
  });

  it("keeps NA and NULL as ids", async () => {
    expect(arcsOf(await load("from,to\nNA,NULL\n"))).toEqual([{ from: "NA", to: "NULL" }]);
  });
});

it("finds a vertex table's ids under a title and in any column", async () => {
  const graph = await load("1 2\n", { vertices: streamOf("Places;\nsize;ID\n1,5;1\nNA;2\n") });
  expect(verticesOf(graph)).toEqual([
    { id: 1, size: 1.5 },
    { id: 2, size: null },
  ]);
});

it("takes composed and decomposed accents for the same id", async () => {
  const decomposed = "Zürich".normalize("NFD");
  const graph = await load("Zürich Bern 1\n", { vertices: streamOf(`id,size\n${decomposed},4\nBern,2\n`) });
  expect(arcsOf(graph)).toEqual([{ from: decomposed, to: "Bern", weight: 1 }]);
  expect(graph.ids.find("Zürich")).toBe(0);
});

it("reads a turn table as a spreadsheet saves it", async () => {
  const turnsOf = async (text) => (await load("1 2\n2 3\n", { turns: streamOf(text) })).schema.fingerprint;
  expect(await turnsOf("Turns\nTO;Via;From;penalty;banned;\n3;2;1;1,5;NULL;\n")).toBe(
    await turnsOf("from,via,to,penalty,banned\n1,2,3,1.5,\n"),
  );
});

it("reads queries under a title, with their numbers respelled", async () => {
  const text = "Trips\n\nFrom;To;Limit\nNA;b;1,5\nNA;b;NA\nNA;b;1.234\n";
  const { rows } = await openQueries(streamOf(text), await load("NA b 1\n"), [{ name: "limit", type: "real" }]);
  const read = [];
  for await (const batch of rows) read.push(...batch.map(([, problem, , ...cells]) => problem ?? cells));
  expect(read).toEqual([["NA", "b", "1.5"], ["NA", "b", undefined], expect.stringMatching(/"1.234".*--decimal/)]);
});

it("takes direction, names and a count from the comments of SNAP", async () => {
  const warnings = [];
  const text = "# Undirected graph: net.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\tSign\n1\t2\t-1\n";
  expect(arcsOf(await load(text, { onWarning: (message) => warnings.push(message) }))).toEqual([
    { from: 1, to: 2, Sign: -1 },
    { from: 2, to: 1, Sign: -1 },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/cut short/)]);
});

it("gives each way of a pgRouting edge its own cost, and both one number", async () => {
  const rows = ["10,1,2,3,4", "20,2,3,-1,0", "30,3,4,-1,-1", "40,3,1,5,", "50,1,1,7,6"];
  const graph = await load(`id,source,target,cost,reverse_cost\n${rows.join("\n")}`);
  expect(arcsOf(graph).map(({ id, from, to, cost }) => [id, from, to, cost])).toEqual([
    [10, 1, 2, 3],
    [10, 2, 1, 4],
    [20, 3, 2, 0],
    [40, 3, 1, 5],
    [50, 1, 1, 6],
  ]);
  expect([...graph.edgeNumber].sort()).toEqual([1, 1, 2, 4, 5]);
  expect(graph.schema).toMatchObject({ edgeCount: 5, vertexCount: 4 });
});
