import { expect, test } from "vitest";
import { shapeOf } from "../../src/index.ts";
import { arcsOf, load, verticesOf } from "./support.js";

const feature = (type, coordinates, properties = null) => ({
  properties,
  geometry: { type, coordinates },
  type: "Feature",
});
const points = (text) => text.split(" ").map((point) => point.split(",").map(Number));
const line = (text, properties) => feature("LineString", points(text), properties);
const sequence = (features, start = "") => features.map((each) => `${start}${JSON.stringify(each)}\n`).join("");
const FEATURES = [
  feature("Point", [1, 0], { name: "Mill" }),
  line("0,0 0.5,0 1,0", { toll: true }),
  line("1,0 1,1"),
  line("0.5,0 0,0"),
];

test.each([
  ["a collection", JSON.stringify({ features: FEATURES, bbox: [0, 0, 1, 1], type: "FeatureCollection" }, null, 1)],
  ["a collection on one line", JSON.stringify({ type: "FeatureCollection", features: FEATURES })],
  ["lines", sequence(FEATURES)],
  ["a text sequence", sequence(FEATURES, "\x1e")],
])("lines in %s are joined only at their ends", async (_, text) => {
  const graph = await load(text);
  expect(arcsOf(graph)).toMatchObject([
    { from: 1, to: 2, toll: true, length: 111194.927 },
    { from: 2, to: 3 },
    { from: 4, to: 1 },
  ]);
  expect(verticesOf(graph)[1]).toEqual({ id: 2, name: "Mill", lon: 1, lat: 0 });
  expect(shapeOf(graph, 0)).toEqual(points("0,0 0.5,0 1,0"));
});

test("properties name the ends, and a line drawn backward is turned round", async () => {
  const lines = [line("0,0 1,0", { u: "a", v: "b", length: 5 }), line("2,0 1,0", { u: "b", v: "c", length: 6 })];
  const graph = await load(sequence([...lines, feature("Point", [0, 0], { osmid: "a", stop: true })]));
  expect(arcsOf(graph)).toEqual([
    { from: "a", to: "b", length: 5, geometry_length: 111194.927 },
    { from: "b", to: "c", length: 6, geometry_length: 111194.927 },
  ]);
  expect(verticesOf(graph)).toMatchObject([{ id: "a", stop: true }, { lon: 1 }, { lon: 2 }]);
});

test("separate parts share their feature's length", async () => {
  const parts = ["0,0 1,0", "1,0 3,0", "5,0 6,0"].map(points);
  const graph = await load(sequence([feature("MultiLineString", parts, { length: 8 })]));
  expect(arcsOf(graph)).toMatchObject([{ length: expect.closeTo(6) }, { length: expect.closeTo(2) }]);
});

test.each([
  [sequence(FEATURES).slice(0, -9), /:4: .*cut short/],
  [`{"type":"FeatureCollection","features":[\n${JSON.stringify(FEATURES[1])}`, /:2: .*cut short/],
  [sequence([FEATURES[1], feature("Circle", [])]), /:2: found "Circle"/],
  [sequence([line("500000,0 1,1")]), /:1: .*WGS 84/],
  [sequence([line("1,1")]), /:1: .*2 or more/],
  [sequence([line("0,0 1,1", { from: 1, to: 2 }), line("0,0 1,1")]), /:2: found no "from".*`split`/],
  ['{"type":"FeatureCollection","features":[]}', /found no lines/],
])("bad GeoJSON is refused: %#", (text, message) => expect(load(text)).rejects.toThrow(message));
