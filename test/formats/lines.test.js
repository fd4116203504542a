// Layers of lines, as GeoJSON and as tables.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defaultSpec, shapeOf } from "../../src/index.ts";
import { load, loadWarned, streamOf, verticesOf } from "./support.js";

/** Coordinates past those of degrees lie in a plane, where lengths are easy to tell. */
const NORTH = 1000;
const points = (text) => text.split(" ").map((point) => point.split(",").map(Number));
const wkt = (text) => `"LINESTRING (${points(text).map(([x, y]) => `${x} ${y + NORTH}`)})"`;
const plane = (...lines) => `WKT\n${lines.map(wkt).join("\n")}\n`;
const feature = (geometry, properties) => `${JSON.stringify({ type: "Feature", geometry, properties })}\n`;
const line = (text, properties) => feature({ type: "LineString", coordinates: points(text) }, properties);
const summary = (arcs) => arcs.map(({ from, to, length }) => `${from}>${to}:${length}`).join(" ");

describe("lines are joined", () => {
  test.each([
    ["at a position of one", ["0,0 3,0 9,0", "3,0 3,4"], {}, "1>2:3 2>3:6 2>4:4"],
    ["where both pass", ["0,0 3,0 9,0", "3,-1 3,0 3,4"], {}, "1>2:3 2>3:6 4>2:1 2>5:4"],
    ["not at a bridge", ["0,0 9,0", "3,-3 3,4"], {}, "1>2:9 3>4:7"],
    ["where one ends on another", ["0,0 9,0", "3,0 3,4"], {}, "1>2:3 2>3:6 2>4:4"],
    ["to themselves", ["0,0 3,0 6,0 6,4 3,0"], {}, "1>2:3 2>2:12"],
    ["over a gap", ["0,0 9,0", "3,0.5 3,4"], { tolerance: 1 }, "1>2:3 2>3:6 2>4:4"],
    ["past an overshoot", ["0,0 9,0", "3,-0.5 3,4"], { tolerance: 1 }, "1>2:3 2>3:6 2>4:4"],
    ["not over a wider gap", ["0,0 9,0", "3,1.5 3,4"], { tolerance: 1 }, "1>2:9 3>4:2.5"],
    ["end to end", ["0,0 4,0", "4.5,0 9,0"], { tolerance: 1 }, "1>2:4 2>3:5"],
    [
      "twice along one segment",
      ["0,0 9,0", "6,0.5 6,4", "3,-0.5 3,-4"],
      { tolerance: 1 },
      "1>2:3 2>3:3 3>4:3 3>5:4 2>6:4",
    ],
    [
      "without shrinking short ones",
      ["0,0 5,0", "5,0 5.5,0", "5.5,0 6,0", "6,0 9,0"],
      { tolerance: 2 },
      "1>2:5 2>3:0.5 3>4:0.5 4>5:3",
    ],
  ])("%s", async (_, lines, options, expected) => {
    expect(summary((await loadWarned(plane(...lines), { split: true, ...options })).arcs)).toBe(expected);
  });

  test("whenever an end lies within the tolerance of another", async () => {
    const point = fc.tuple(fc.nat(60), fc.nat(60)).map((pair) => pair.map((value) => value / 2));
    const layer = fc.array(fc.array(point, { minLength: 2, maxLength: 4 }), { minLength: 2, maxLength: 8 });
    const gap = ([x, y], [ax, ay], [bx, by]) => {
      const share =
        Math.max(0, Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2))) ||
        0;
      return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
    };
    const property = fc.asyncProperty(layer, async (lines) => {
      const rows = lines.map((each, i) => `${i},${wkt(each.join(" "))}`);
      const { arcs } = await loadWarned(`id,WKT\n${rows.join("\n")}`, { tolerance: 2.1 });
      const parents = new Map();
      const root = (vertex) => (parents.has(vertex) ? root(parents.get(vertex)) : vertex);
      for (const { from, to } of arcs) if (root(from) !== root(to)) parents.set(root(from), root(to));
      const piece = (i) => root(arcs.find(({ id }) => id === i).from);
      for (const [i, own] of lines.entries()) {
        for (const [j, other] of lines.entries()) {
          const isNear = [own[0], own.at(-1)].some((end) =>
            other.slice(1).some((next, k) => gap(end, other[k], next) <= 2.1),
          );
          if (isNear) expect(piece(i)).toBe(piece(j));
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("by metres, far from the equator too", async () => {
    const text = line("10,60 10,60.01") + line("10.00002,60.005 10.01,60.005");
    const edgeCounts = [1, 1.2].map(async (tolerance) => (await load(text, { tolerance })).schema.edgeCount);
    expect(await Promise.all(edgeCounts)).toEqual([2, 3]);
  });

  test("at the antimeridian, and at a Point", async () => {
    const text =
      line("179,0 180,0") +
      line("-180,0 -179.5,0 -179,0") +
      feature({ type: "Point", coordinates: [-179.5, 0] }, { stop: true });
    const { graph, arcs } = await loadWarned(text, { split: true });
    expect(summary(arcs)).toBe("1>2:111194.927 2>3:55597.463 3>4:55597.463");
    expect(verticesOf(graph)[2].stop).toBe(true);
  });
});

test.each([
  [line("0,0 1,0 2,0") + line("1,0 1,1"), {}, /touch elsewhere at 1 position; give `split`/],
  [line("0,0 2,0") + line("1,0.00001 1,1"), {}, /1 dead end .*`split` and `tolerance`/],
  [line("0,0 2,0") + line("1,0.00001 1,1"), { split: true }, /1 dead end .*give `tolerance`/],
  [line("0,0 1,0") + line("1,0 1.00001,0") + line("1,0 1,1"), {}, /^$/],
  [line("0,0 1,0", { from: "a", to: "b" }) + line("5,0 6,0", { from: "b", to: "c" }), {}, /:2: .*vertex "b".*`split`/],
  [line("0,0 1,0", { from: 1, to: 9 }) + line("1,0 2,0", { from: 11, to: 19 }), {}, /different ids.*`split`/],
  [line("1,0 0,0", { from: "a", to: "b" }) + line("2,0 1,0", { from: "b", to: "c" }), {}, /^$/],
  [line("0,0 1,0", { from: "a", to: "b" }) + line("1,0 2,0"), { split: true }, /^$/],
  [
    feature(null) +
      feature({ type: "MultiPolygon", coordinates: [] }) +
      line("0,0 1,0") +
      feature({ type: "LineString", coordinates: [] }),
    {},
    /:1: skipped 2 empty features, 1 polygon$/,
  ],
])("advice fits the layer (%#)", async (text, options, warning) => {
  expect((await loadWarned(text, options)).warned).toMatch(warning);
});

describe("columns", () => {
  const text = line("0,0 1,0 4,0", { time: 10, lanes: 2, toll: 8, name: "Elm" }) + line("1,0 1,1");

  test("that add up are shared among a line's parts, and the rest are copied", async () => {
    const { arcs, warned } = await loadWarned(text, { split: true });
    expect(arcs).toMatchObject([
      { time: 2.5, toll: 8, name: "Elm" },
      { time: 7.5, lanes: 2, name: "Elm" },
      { time: null },
    ]);
    expect(warned).toMatch(/lanes, toll; name in `measures`/);
    expect(await loadWarned(text, { split: true, measures: ["toll"] })).toMatchObject({
      arcs: [{ toll: 2 }, { toll: 6 }, {}],
      warned: "",
    });
  });

  test.each([[5], ["5 m"]])("keep a length of %j on some lines apart from the computed one", async (length) => {
    const { arcs, warned } = await loadWarned(line("0,0 1,0", { length }) + line("1,0 2,0"));
    expect(arcs).toMatchObject([
      { length: 111194.927, own_length: length },
      { length: 111194.927, own_length: null },
    ]);
    expect(warned).toMatch(/e.own_length/);
  });
});

describe("a table's geometry", () => {
  const hex = (isBig, ...fields) =>
    fields
      .map(([type, value], i) => {
        const bytes = Buffer.alloc(type === "Double" ? 8 : 4);
        bytes[`write${type}${isBig ? "BE" : "LE"}`](value);
        return (i > 0 ? "" : isBig ? "00" : "01") + bytes.toString("hex");
      })
      .join("");
  const words = (...values) => values.map((value) => ["UInt32", value]);
  const doubles = (...values) => values.map((value) => ["Double", value]);

  test.each([
    "LINESTRING (1 2, 3 4, 5 6)",
    "linestring(1 2 9,3 4 9,5 6 9)",
    "SRID=4326;MULTILINESTRING Z ((1 2 0,3 4 0), (3 4 0,5e0 6 0))",
    "GEOMETRYCOLLECTION (POINT (0 0), LINESTRING (1 2, 3 4, 5 6))",
    hex(false, ...words(2, 3), ...doubles(1, 2, 3, 4, 5, 6)).toUpperCase(),
    `\\x${hex(true, ...words(1002, 3), ...doubles(1, 2, 0, 3, 4, 0, 5, 6, 0))}`,
    hex(false, ...words(0x20000002, 4326, 3), ...doubles(1, 2, 3, 4, 5, 6)),
  ])("may be %s", async (cell) => {
    for (const text of [
      `name,geom\na,"${cell}"\n`,
      `geom\tsource\ttarget\n${cell}\t7\t8\n`,
      `geom,source,target\n"${cell}",,\n`,
    ]) {
      expect(shapeOf(await load(text), 0).join(" ")).toBe("1,2 3,4 5,6");
    }
  });

  test("needs no header, and no quotes by itself", async () => {
    expect((await load("LINESTRING (0 0, 1 1)\nLINESTRING (1 1, 2 2)\n")).schema).toMatchObject({
      edgeCount: 2,
      vertexCount: 3,
    });
  });

  test.each([
    ["here,there", ["7,8", "8,9"], "7>8:3 8>9:4"],
    ["lanes,level", ["1,1", "2,1"], "1>2:3 2>3:4"],
  ])("tells whether %s are the ends", async (names, cells, expected) => {
    const { arcs } = await loadWarned(`WKT,${names}\n${wkt("0,0 3,0")},${cells[0]}\n${wkt("3,0 3,4")},${cells[1]}\n`);
    expect(summary(arcs)).toBe(expected);
  });

  test("says so if it overrules names that pair up", async () => {
    const { warned } = await loadWarned(`WKT,A,B\n${wkt("0,0 3,0")},1,2\n${wkt("3,0 3,4")},3,4\n`);
    expect(warned).toMatch(/joined by their geometry; if columns "A" and "B"/);
  });

  test("leaves a table's own weight and coordinates as they are", async () => {
    const graph = await load(`from,to,km,WKT\na,b,2,${wkt("0,0 1,1 3,0")}\n`, {
      vertices: streamOf("id,lon,lat\na,1,2\nb,3,4\n"),
    });
    expect(defaultSpec(graph.schema).text).toBe("minimize sum(e.km)");
    expect(shapeOf(graph, 0).join(" ")).toBe("1,2 3,4");
  });

  test("follows each way of a pgRouting edge", async () => {
    const graph = await load('source,target,cost,reverse_cost,geom\n1,2,1,1,"LINESTRING (0 0,1 1,2 1,3 0)"\n');
    expect([0, 1].map((arc) => shapeOf(graph, arc).join(" "))).toEqual(["0,0 1,1 2,1 3,0", "3,0 2,1 1,1 0,0"]);
  });

  test.each([
    ['"LINESTRING (0 0,1 1x)"', /:3: found "1 1x"/],
    ['"LINESTRING (0 0,1 1"', /:3: .*cut short/],
    ['"CIRCULARSTRING (0 0,1 1,2 0)"', /:3: .*CONVERT_TO_LINEAR/],
    [hex(false, ...words(2, 3), ...doubles(1, 2, 3, 4)), /:3: .*WKB.*cut short/],
    ["road", /:3: found "road", expected a geometry/],
  ])("may not be %s", (cell, message) => expect(load(`${plane("0,0 1,1")}${cell}\n`)).rejects.toThrow(message));

  test("is needed for `split`", () => expect(load("1 2\n", { split: true })).rejects.toThrow(/need a column of WKT/));
});
