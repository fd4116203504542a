import { expect, test } from "vitest";
import { loadGraph, shapeOf } from "../../src/index.ts";
import { arcsOf, load, streamOf, verticesOf } from "./support.js";

const KEYS = `<key id="x" for="node" attr.name="x" attr.type="string"/><key id="y" for="node" attr.name="y"/>
<key id="w" for="edge" attr.name="w" attr.type="double"><default>7</default></key>
<key id="o" for="edge" attr.name="oneway" attr.type="string"/><key id="n" for="edge" attr.name="name"/>
<key id="g" for="edge" attr.name="geometry"/><key id="c" for="graph" attr.name="crs"/>`.replaceAll("\n", "");
const data = (cells) =>
  Object.entries(cells)
    .map(([key, value]) => `<data key="${key}">${value}</data>`)
    .join("");
const NODES = `<node id="a">${data({ x: 1, y: 2 })}</node><node id="b">${data({ x: 3, y: 4 })}</node>`;
const edge = (cells = {}, more = "") => `<edge source="a" target="b" ${more}>${data(cells)}</edge>`;
const file = (body, edges = "directed") =>
  `<?xml version="1.0"?>\n<graphml>${KEYS}<graph edgedefault="${edges}">\n${body}\n</graph></graphml>`;
const BENT = { g: "LINESTRING (1 2, 1 3, 2 4, 3 4)" };

test("strings, defaults, lists and shapes are read, with nodes after edges", async () => {
  const edges = edge({ o: "True", n: "['É', 'R &amp; S']", ...BENT }) + edge({ w: "2.5e0", o: "False" });
  const graph = await loadGraph(streamOf(file(edges + NODES), 7));
  expect(arcsOf(graph)).toMatchObject([
    { from: "a", to: "b", w: 7, oneway: true, name: "['É', 'R & S']" },
    { w: 2.5, oneway: false },
  ]);
  expect(verticesOf(graph)[1]).toEqual({ id: "b", x: 3, y: 4, lon: 3, lat: 4 });
  expect(shapeOf(graph, 0).join(" ")).toBe("1,2 1,3 2,4 3,4");
});

test("projected coordinates are not called lon and lat", async () => {
  const graph = await load(file(NODES + data({ c: "EPSG:32610" })));
  expect(verticesOf(graph)[0]).toEqual({ id: "a", x: 1, y: 2 });
});

test("an undirected edge has one number", async () => {
  expect([...(await load(file(NODES + edge(), "undirected"))).edgeNumber]).toEqual([1, 1]);
});

test.each([
  ["directed", 'directed="false"', ""],
  ["undirected", "", 'directed="true"'],
])("an edge overrides edgedefault=%s", async (kind, first, second) => {
  const graph = await load(file(NODES + edge({ w: 1, n: "Elm", ...BENT }, first) + edge({}, second), kind));
  expect(arcsOf(graph)).toMatchObject([
    { from: "a", w: 1 },
    { from: "a", w: 7 },
    { from: "b", w: 1, name: "Elm" },
  ]);
  expect(shapeOf(graph, 2).join(" ")).toBe("3,4 2,4 1,3 1,2");
});

test.each([
  [file(NODES).slice(0, -12), /:4: .*cut short/],
  [file(edge()), /:3: found an edge at "a"/],
  [file(NODES + NODES), /:3: found vertex "a" again/],
  [file(NODES + edge({ w: "1O" })), /:3: found "1O" as "w"/],
  [file(NODES + edge({ z: 1 })), /:3: found data for "z"/],
  [file(NODES + edge({ g: "LINESTRING (1 2, 3)" })), /:3: found "3", expected "X Y"/],
  [file('<node id="a"><graph/></node>'), /:3: found a nested/],
  [file("<hyperedge/>"), /:3: found a hyperedge/],
  [file(NODES + edge({ n: "&own;" })).replace("<graphml>", '<!DOCTYPE graphml [<!ENTITY own "x">]>$&'), /:3: .*entity/],
])("bad GraphML is refused: %#", (text, message) => expect(load(text)).rejects.toThrow(message));

test.each([
  ["ISO-8859-2", "Gy\xf5r", "Győr"],
  ["windows-1251", "\xce\xec\xf1\xea", "Омск"],
  ["latin-1", "G\xe4vle", "Gävle"],
  ["Shift_JIS", "\x93\x8c\x8b\x9e", "東京"],
])("the declared encoding %s is heeded", async (encoding, spelled, name) => {
  const text = file(NODES + edge({ n: spelled })).replace("?>", ` encoding='${encoding}'?>`);
  expect(arcsOf(await loadGraph(streamOf(Buffer.from(text, "latin1"), 9)))[0].name).toBe(name);
});

test("a shape in metres is left out of a line in degrees", async () => {
  const graph = await load(file(NODES + edge({ g: "LINESTRING (500000 4000000, 500010 4000020, 500030 4000030)" })));
  expect(shapeOf(graph, 0).join(" ")).toBe("1,2 3,4");
});
