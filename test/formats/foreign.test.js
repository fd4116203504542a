import { expect, test } from "vitest";
import { load } from "./support.js";

test.each([
  ['Creator "me"\ngraph\n[\n  node [ id 0 ]\n]\n', /GML.*read_gml/],
  ["% roads\r\n*Network roads\r\n*Vertices 2\r\n1 a\r\n", /Pajek.*read_pajek/],
  ["n1 v1 dV c0 t i0 u Tname=x x1.5 y2\nw2 T Nn1,n1\n", /OPL.*osmium cat/],
  ["n1 T x1.5 y2\n", /OPL/],
  ['{\n"version": 0.6,\n"osm3s": {},\n"elements": []}', /Overpass JSON.*out:xml/],
  ['{"elements":[{"type":"node","id":1}]}\n', /Overpass JSON/],
  [`\0\0\x27\x0a${"\0".repeat(96)}`, /Shapefile.*ogr2ogr/],
  [`SQLite format 3\0${"\0".repeat(52)}GPKG`, /GeoPackage.*ogr2ogr/],
  ["digraph G {\n a -> b\n}\n", /Graphviz/],
  ['<?xml version="1.0"?>\n<gexf version="1.2">', /GEXF/],
  ["#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2 3 1\n", /adjacency list/],
])("%j is named, with the way to convert it", (text, message) => expect(load(text)).rejects.toThrow(message));

test.each(["graph tree\ntree leaf\n", "n1 n2\nn2 w1\n", "*a *b\n*b *c\n"])("%j is still a table", async (text) => {
  expect((await load(text)).schema.edgeCount).toBe(2);
});
