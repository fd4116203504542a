import { expect, it } from "vitest";
import { loadGraph } from "../../src/index.ts";
import { arcsOf, load, loadWarned, streamOf, verticesOf } from "./support.js";

const GRAPH = "c two arcs\np sp 3 2\na 2 1 -50\na 1 2 4000000000\n";

it.each([GRAPH, GRAPH.replaceAll("\n", "\r\n"), `\ufeff${GRAPH.replaceAll(" ", " \t")}\n\nc end`])(
  "reads %j in chunks of any size",
  async (text) => {
    for (const size of [1, 7, Infinity]) {
      const graph = await loadGraph(streamOf(text, size), size === 1 ? { format: "dimacs" } : {});
      expect(graph.schema).toMatchObject({ vertexCount: 3, edgeColumns: [{ type: "int", min: -50 }] });
      expect(arcsOf(graph)).toEqual([
        { from: 2, to: 1, weight: -50 },
        { from: 1, to: 2, weight: 4000000000 },
      ]);
    }
  },
);

it("joins further weights, coordinates and vertex columns", async () => {
  const graph = await load(GRAPH, {
    attr: [{ name: "dist", source: streamOf("p sp 3 2\na 2 1 7\na 1 2 0.5\n") }],
    coords: streamOf("p aux sp co 3\nv 3 0 0\nv 1 -73500001 41000000\nv 2 1 2\n"),
    vertices: streamOf("id,kind\n2,atm\n"),
  });
  expect(arcsOf(graph).map(({ dist }) => dist)).toEqual([7, 0.5]);
  expect(verticesOf(graph).slice(0, 2)).toEqual([
    { id: 1, lon: -73.500001, lat: 41, kind: null },
    { id: 2, lon: 0.000001, lat: 0.000002, kind: "atm" },
  ]);
});

it("refuses a file that is cut at any byte, or warns if only its last number may be", async () => {
  const lastNumber = GRAPH.lastIndexOf(" ") + 1;
  for (let end = lastNumber + 1; end < GRAPH.length; end++) {
    expect((await loadWarned(GRAPH.slice(0, end))).warned).toMatch(/:4: found no line end/);
  }
  for (let end = 0; end <= lastNumber; end++) {
    await expect(load(GRAPH.slice(0, end), { format: "dimacs" })).rejects.toMatchObject({ name: "OpqError" });
  }
});

it.each([
  ["p sp 2 2\na 1 2 5\n", /found 1 arcs, expected 2/],
  ["p sp 2 1\na 1 2 5\na 1 2 5\n", /:3: found more arcs than the 1/],
  ["p sp 2 1\na 0 2 5\n", /:2: found vertex 0, expected 1 to 2/],
  ["p sp 2 1\na 1 1.5 5\n", /:2: found vertex 1.5/],
  ["p sp 2 1\na 1 2 5x\n", /:2: found "5x", expected a number/],
  ["p sp 2 1\na 1 2 5 6\n", /expected "a FROM TO WEIGHT"/],
  ["p sp 2 1\na 1 2 9007199254740993\n", /2\^53/],
  ["p sp 99999999999 1\n", /counts of at most/],
  ["c no problem line\na 1 2 5\n", /:2: .*problem line/],
  ["p max 2 1\n", /problem line "p sp/],
])("refuses %j", (text, message) => expect(load(text)).rejects.toThrow(message));

it("refuses files that belong to another graph", async () => {
  const attr = (text) => load(GRAPH, { attr: [{ name: "dist", source: streamOf(text) }] });
  const coords = (text) => load(GRAPH, { coords: streamOf(text) });
  await expect(attr("p sp 3 1\na 2 1 7\n")).rejects.toThrow(/:1: found 3 vertices and 1 arcs/);
  await expect(attr("p sp 3 2\na 2 1 7\na 1 3 7\n")).rejects.toThrow(/:3: found arc 2 from 1 to 3/);
  await expect(coords("p aux sp co 2\n")).rejects.toThrow(/expected the graph's 3/);
  await expect(coords("p aux sp co 3\nv 1 0 0\nv 1 0 0\n")).rejects.toThrow(/:3: found vertex 1 again/);
});
