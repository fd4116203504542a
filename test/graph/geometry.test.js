import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { turnAngles } from "../../src/graph/turns.js";
import { coordinatesOf, graphChunks, graphFromRecords, readGraph, shapeOf } from "../../src/index.js";

const line = (text) => text.split(" ").map((point) => point.split(",").map(Number));
const vertices = line("0,0 100,100 200,100").map(([x, y], i) => ({ id: "abc"[i], x, y }));
const bent = (shape) =>
  graphFromRecords({
    vertices,
    edges: [
      { from: "a", to: "b", shape: line(shape) },
      { from: "b", to: "c" },
    ],
    undirected: true,
  });

test.each(["50,0 100,0", "0,0 50,0 100,0 100,100"])("the shape %s is stored, and runs both ways", async (shape) => {
  const graph = await readGraph(Readable.from(graphChunks(bent(shape))));
  expect(graph.edgeColumns).toEqual([]);
  expect(shapeOf(graph, 0)).toEqual(line("0,0 50,0 100,0 100,100"));
  expect(shapeOf(graph, 1)).toEqual(line("100,100 100,0 50,0 0,0"));
  expect(shapeOf(graph, 2)).toEqual(line("100,100 200,100"));
});

test("a turn is measured between the segments that meet", () => {
  const angle = turnAngles(bent("100,0"));
  expect([angle(0, 2), angle(3, 1), angle(0, 1)]).toEqual([90, -90, 180]);
});

test("a graph with one axis has no coordinates", () => {
  expect(coordinatesOf(graphFromRecords({ vertices: [{ id: 1, lon: 2 }], edges: [] }))).toBeUndefined();
});
