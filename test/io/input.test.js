import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph, openInput, readText } from "../../src/index.ts";
import { arcsOf, load, streamOf, verticesOf } from "../formats/support.js";

const TEXT = "from,to,time\na,b,1\nb,c,2.5\n";
const path = (name) => `fixtures/compressed/${name}`;
const textOf = async (bytes, size, options) => (await readText(streamOf(bytes, size), options)).text;

describe.each(["two-parts.csv.gz", "two-parts.csv.bz2", "two-parts.csv.xz", "two-parts.csv.zst", "one.zip"])(
  "%s",
  (name) => {
    const bytes = readFileSync(path(name));
    const outcome = (changed) => textOf(changed).catch((error) => error.name);

    it.each([1, 7, Infinity])("is read whole in chunks of %d", async (size) => {
      expect(await textOf(bytes, size)).toBe(TEXT);
    });

    it("is refused when cut short, unless between its parts", async () => {
      const outcomes = [];
      for (let end = 10; end < bytes.length; end++) outcomes.push(await outcome(bytes.subarray(0, end)));
      expect(outcomes.filter((each) => each !== "OpqError")).toEqual(name === "one.zip" ? [] : [TEXT.slice(0, 19)]);
    });

    it("never gives other text when a byte is damaged", async () => {
      for (let at = 10; at < bytes.length; at++) {
        const changed = Buffer.from(bytes);
        changed[at] ^= 0x10;
        expect([TEXT, "OpqError"], `byte ${at}`).toContain(await outcome(changed));
      }
    });
  },
);

it("reads two xz files at once", async () => {
  const graph = await loadGraph(path("long.csv.xz"), { vertices: path("places.csv.xz") });
  expect(verticesOf(graph).map(({ size }) => size)).toEqual([1, 2, 3]);
  expect(graph.schema.edgeCount).toBe(60000);
  const texts = await Promise.all([1, 2, 3].map(() => textOf(readFileSync(path("long.csv.xz")), 40)));
  expect(new Set(texts.map(({ length }) => length))).toEqual(new Set([13 + 6 * 60000]));
});

describe("zstd data with a window of 2 GiB", () => {
  /** Each block repeats the letter x. */
  const frame = (blockCount, size) => {
    const blocks = Array.from({ length: blockCount }, (_, i) => {
      const block = Buffer.alloc(4, "x");
      block.writeUIntLE((size << 3) | 2 | Number(i === blockCount - 1), 0, 3);
      return block;
    });
    return Buffer.concat([Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, (31 - 10) << 3), ...blocks]);
  };

  it.each([2, 1025])("is read in %d blocks, between other frames", async (blockCount) => {
    const bytes = Buffer.concat([frame(1, 5), frame(blockCount, 1 << 17), frame(1, 7)]);
    let size = 0;
    for await (const chunk of (await openInput(streamOf(bytes))).chunks()) size += chunk.length;
    expect(size).toBe(12 + (blockCount << 17));
  });

  it("is refused before it is decoded, if it is too large", async () => {
    await expect(openInput(streamOf(frame(16000, 1 << 17)))).rejects.toThrow(/`maxExpansion`/);
    await expect(openInput(streamOf(frame(16000, 1 << 17)), { maxExpansion: 1e9 })).rejects.toThrow(/zstd -dc --long/);
  });
});

it("names the files of an archive, and reads the one that is picked", async () => {
  await expect(openInput(path("several.zip"))).rejects.toThrow(/"notes.txt", "net\/edges.csv".*`member`/);
  expect(arcsOf(await loadGraph(path("several.zip"), { member: "edges.csv" }))).toHaveLength(2);
  await expect(openInput(path("sheet.xlsx"))).rejects.toThrow(/workbook.*CSV/);
});

describe("text", () => {
  const CLEAN = "from to\nZürich Genève’s €\n";
  const wide = (text) => Buffer.from(text, "utf16le");
  const legacy = (text) => Buffer.from(text, "latin1");

  it.each([
    ["UTF-8 with a mark", `\ufeff${CLEAN}`],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["UTF-16LE", wide(`\ufeff${CLEAN}`)],
    ["UTF-16BE", wide(`\ufeff${CLEAN}`).swap16()],
    ["UTF-16LE with no mark", wide(CLEAN)],
    ["UTF-16BE with no mark", wide(CLEAN).swap16()],
    ["windows-1252", legacy("from to\nZürich Genève\x92s \x80\n")],
  ])("is the same in %s", async (_, bytes) => {
    for (const size of [1, 3, Infinity]) expect(await textOf(bytes, size)).toBe(CLEAN);
  });

  it("warns once of a guessed code page", async () => {
    const warnings = [];
    await textOf(legacy("Zürich Genève"), 4, { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/windows-1252.*`encoding`/)]);
  });

  it.each([
    ["\xcc\xee\xf1\xea\xe2\xe0", "windows-1251", "Москва"],
    ["Wroc\xb3aw", "windows-1250", "Wrocław"],
    ["Z\x9frich", "macintosh", "Zürich"],
    ["\x93\x8c\x8b\x9e", "shift_jis", "東京"],
  ])("asks for the encoding of %j", async (spelled, encoding, name) => {
    const bytes = legacy(`from,to\na,${spelled}\n`);
    await expect(load(bytes)).rejects.toThrow(/:2: .*`encoding`/);
    expect(arcsOf(await load(bytes, { encoding }))).toEqual([{ from: "a", to: name }]);
  });

  it.each(["from,to\n\xc3\xbc,a\n\xfc,b\n", "from,to\n\xfc,b\n\xc3\xbc,a\n"])("refuses the mixture %j", (text) =>
    expect(load(legacy(text))).rejects.toThrow(/:3: .*not UTF-8/),
  );
});
