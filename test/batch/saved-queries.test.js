// Queries and lists of vertices as data frames and spreadsheets save them.
import { expect, test } from "vitest";
import { openQueries, selectPairs } from "../../src/index.ts";
import { load, streamOf } from "../formats/support.js";

const lines = (text) => streamOf(`${text.replaceAll("|", "\n")}\n`);
const graph = await load("1 2\n2 3\n3 100000\n");

async function read(text, { ids } = graph) {
  const warnings = [];
  const { rows } = await openQueries(lines(text), { ids }, [], (message) => warnings.push(message));
  const ends = [];
  for await (const batch of rows)
    ends.push(...batch.map(([, problem, , ...cells]) => problem ?? cells.map((id) => id && ids.id(ids.find(id)))));
  return { ends, warned: warnings.join() };
}

test.each([
  [",from,to|0,1.0,100000.0", /^$/],
  ['"from" "to"|"1" 1 1e+05', /^$/],
  ["1.000e+00 1.000e+05", /^$/],
  [",0,1|0,1,100000", /from column "0" to column "1"/],
  ["id,from,to,fare|trip,1,100000,9|Total,,,9", /:3: the row "Total" is left out/],
  ["from,to,fare|1,100000,9|Grand Total,,9", /:3: .* left out/],
  [",from,to|0,1,100000|Total,1,100000", /:3: .* left out/],
  ["id,from,to|a,1,100000|Total,4,100003", /:3: .* left out/],
  ["id,from,to|Total,1,100000", /:2: .* taken as a query/],
  ["1,100000|Sum,", /:2: .* left out/],
])("%j holds one query", async (text, warning) => {
  expect(await read(text)).toEqual({ ends: [[1, 100000]], warned: expect.stringMatching(warning) });
});

test("a row with neither end is a query, with a warning", async () => {
  expect(await read("id,from,to|Итого,,")).toEqual({
    ends: [[undefined, undefined]],
    warned: expect.stringMatching(/:2: .*neither end/),
  });
});

test("a vertex may be called Total, or be guarded from a spreadsheet", async () => {
  const named = await load("from,to\nTotal,=x\n");
  expect((await read("from,to|Total,|'=x,Total", named)).ends).toEqual([
    ["Total", undefined],
    ["=x", "Total"],
  ]);
});

test.each([
  ",node|0,3|1,100000",
  ",0|1,3.0|2,100000.0",
  '"","x"|"1",3|"2",1e+05',
  '"x"|"1" 3|"2" 1e+05',
  ",size|3,50|100000,60",
])("%j lists two sources", async (text) => {
  const { sources } = await selectPairs(graph, { file: lines(text) });
  expect(Array.from(sources, graph.ids.id)).toEqual([3, 100000]);
});
