import fc from "fast-check";
import { PassThrough } from "node:stream";
import { expect, it } from "vitest";
import { readTable } from "../../src/formats/tables/read.ts";
import { openInput } from "../../src/index.ts";
import { streamOf } from "./support.js";

async function rowsOf(text, size, options) {
  const rows = [];
  for await (const batch of readTable(await openInput(streamOf(text, size)), options)) rows.push(...batch);
  return rows;
}

it("reads back any quoted table, with its line numbers, however it is cut into chunks", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aé1,;"# \t\n'), minLength: 1, maxLength: 4 });
  const table = fc.array(fc.tuple(cell, cell), { maxLength: 6 });
  const style = fc.tuple(fc.constantFrom(",", "\t", ";", " "), fc.constantFrom("\n", "\r\n"), fc.boolean());
  const property = fc.asyncProperty(table, style, fc.integer({ min: 1, max: 40 }), async (body, style, size) => {
    const [separator, lineEnd, hasMark] = style;
    const rows = [["from", "to"], ...body];
    const quoted = (cell) => (/^[aé1]+$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`);
    const lines = rows.map((cells) => cells.map(quoted).join(separator));
    const text = (hasMark ? "\ufeff" : "") + lines.join("\n").replaceAll("\n", lineEnd);
    const lineOf = (i) => [...lines.slice(0, i), ""].join("\n").split("\n").length;
    expect(await rowsOf(text, size)).toEqual(rows.map((cells, i) => ({ line: lineOf(i), cells })));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it("delivers a row as soon as its line arrives", async () => {
  const pipe = new PassThrough();
  pipe.write("1 2\n3 ");
  const batches = readTable(await openInput(pipe));
  expect((await batches.next()).value).toEqual([{ line: 1, cells: ["1", "2"] }]);
  pipe.write("4\n");
  expect((await batches.next()).value).toEqual([{ line: 2, cells: ["3", "4"] }]);
  await batches.return();
});

it.each([
  ['"x,y', /never closed/],
  ['"x"y,z', /after a closing quote/],
  ["\x81,z", /not UTF-8/],
  ["#tag,z", /looks like a row/],
])("charges the bad row %j to itself alone", async (bad, fault) => {
  for (const quotedNewlines of [true, false]) {
    const rows = await rowsOf(Buffer.from(`a,b\n${bad}\nc,d\n`, "latin1"), 3, { quotedNewlines });
    expect(rows).toEqual([
      { line: 1, cells: ["a", "b"] },
      { line: 2, cells: [], fault: expect.stringMatching(fault) },
      { line: 3, cells: ["c", "d"] },
    ]);
  }
});

it("keeps a quote that does not enclose a cell of TSV", async () => {
  expect((await rowsOf('"Old" Mill\t5" pipe\n'))[0].cells).toEqual(['"Old" Mill', '5" pipe']);
});
