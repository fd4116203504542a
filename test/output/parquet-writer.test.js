import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { ParquetWriter, writeParquet } from "../../src/output/parquet/writer.ts";
import { captured } from "../support/captured.js";
import { columnsOf, rowsOf, sql } from "../support/duckdb.js";

const folder = mkdtempSync(join(tmpdir(), "opq-parquet-"));
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;
function saved(bytes) {
  const path = join(folder, `${count++}.parquet`);
  writeFileSync(path, bytes);
  return path;
}

const written = (columns, runs, groupRows) =>
  captured(async (output) => {
    const writer = await ParquetWriter.open(output, columns, groupRows);
    for (const rows of runs) await writer.add(rows);
    await writer.end();
  });

const CELLS = {
  int: fc.oneof(fc.nat(3), fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  real: fc.oneof(fc.nat(1), fc.double({ noNaN: true })).map((value) => value + 0),
  bool: fc.boolean(),
  text: fc.oneof(fc.constantFrom("", "ok", "none"), fc.string({ unit: "grapheme" })),
};
const COLUMNS = Object.keys(CELLS).map((type) => ({ name: `a "${type}" ö`, type }));

/** Rows that repeat for a while, so that runs and packed stretches alternate. */
const ROWS = fc
  .array(
    fc.tuple(fc.tuple(...Object.values(CELLS).map((cell) => fc.option(cell))), fc.constantFrom(1, 1, 1, 7, 9, 70)),
    {
      maxLength: 40,
      size: "max",
    },
  )
  .map((runs) => runs.flatMap(([row, times]) => Array(times).fill(row)));

test("DuckDB reads any rows back, and the bytes do not depend on how they were handed over", async () => {
  const property = fc.asyncProperty(ROWS, fc.constantFrom(13, 64, 5000), fc.nat(300), async (rows, groupRows, cut) => {
    const bytes = await written(COLUMNS, [rows], groupRows);
    expect(bytes.equals(await written(COLUMNS, [rows.slice(0, cut), [], rows.slice(cut)], groupRows))).toBe(true);
    const expected = rows.map(([int, ...rest]) => [int === null ? null : BigInt(int), ...rest]);
    expect(await rowsOf(saved(bytes))).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a table with no rows has its columns", async () => {
  const path = saved(await captured((output) => writeParquet(output, COLUMNS, [])));
  const types = ["BIGINT", "DOUBLE", "BOOLEAN", "VARCHAR"];
  expect(await columnsOf(path)).toEqual(COLUMNS.map(({ name }, i) => `${name} ${types[i]}`));
  expect(await rowsOf(path)).toEqual([]);
});

test("large dictionaries hold, and the ranges let a reader pass over only the right row groups", async () => {
  const rows = Array.from({ length: 9000 }, (_, i) => [((i >> 2) - 1000) * 2 ** 22, i / 8, null, `v${i % 1500}`]);
  const path = saved(await written(COLUMNS, [rows], 4000));
  const [int, real, , text] = COLUMNS.map(({ name }) => `"${name.replaceAll('"', '""')}"`);
  const found = (condition) => sql(`select count(*), count(distinct ${text}) from '${path}' where ${condition}`);
  expect(await found("true")).toEqual([[9000n, 1500n]]);
  expect(await found(`${int} = ${-1000 * 2 ** 22} or ${int} = ${999 * 2 ** 22}`)).toEqual([[8n, 8n]]);
  expect(await found(`${real} >= 999.875`)).toEqual([[1001n, 1001n]]);
  expect(await sql(`select stats_min_value, stats_max_value from parquet_metadata('${path}') limit 1`)).toEqual([
    [String(-1000 * 2 ** 22), String(-(2 ** 22))],
  ]);
});

test("long texts end a row group early", async () => {
  const rows = Array.from({ length: 130 }, (_, i) => [String(i).padEnd(1 << 18, "x")]);
  const path = saved(await written([{ name: "text", type: "text" }], [rows]));
  expect(await sql(`select row_group_num_rows from parquet_metadata('${path}')`)).toEqual([[64n], [64n], [2n]]);
});

test("a cell of the wrong type is a fault, not a wrong number", async () => {
  await expect(written(COLUMNS, [[[1.5]]])).rejects.toThrow("found 1.5 for the int column");
});
