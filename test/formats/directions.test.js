// Which ways an edge goes, and which edges a turn names.
import { describe, expect, it } from "vitest";
import { createPlan, createRouter, graphChunks, readGraph, shapeOf } from "../../src/index.ts";
import { arcsOf, load, loadWarned, streamOf } from "./support.js";

const ways = (graph) =>
  arcsOf(graph)
    .map(({ from, to }) => `${from}>${to}`)
    .join(" ");

describe("a one-way column", () => {
  const loadWith = (cells, oneway = "oneway") =>
    load(`from,to,OneWay\n${cells.map((cell, i) => `${i},${i + 1},${cell}\n`).join("")}`, { oneway });

  it.each([[["yes", "reverse", "no", ""]], [["1.0", "-1.0", "0.0", "NA"]], [["t", "-1", "False", "NULL"]]])(
    "reads %j",
    async (cells) => {
      const graph = await loadWith(cells);
      expect(ways(graph)).toBe("0>1 2>1 2>3 3>2 3>4 4>3");
      expect([...graph.edgeNumber].sort()).toEqual([1, 2, 3, 3, 4, 4]);
    },
  );

  it("turns a shape round with its edge, even a loop", async () => {
    const graph = await load('WKT,way\n"LINESTRING (0 0,1 0,1 1,0 0)",-1\n', { oneway: "way" });
    expect(shapeOf(graph, 0).join(" ")).toBe("0,0 1,1 1,0 0,0");
  });

  it("must exist and be clear", async () => {
    await expect(loadWith(["yes", "B"])).rejects.toThrow(/:3: found "B" in column "OneWay"/);
    await expect(loadWith(["yes"], "onewey")).rejects.toThrow(/did you mean "OneWay"/);
    await expect(load("source,target,cost,reverse_cost\n1,2,1,1\n", { oneway: "cost" })).rejects.toThrow(
      /reverse_cost/,
    );
  });
});

describe("infinity", () => {
  it.each([
    "from,to,weight,toll\n1,2,5,1\n2,3,inf,\n",
    "from;to;weight\n1;2;5,0\n2;3;Inf\n",
    '{"from":1,"to":2,"weight":5}\n{"from":2,"to":3,"weight":Infinity}\n',
    "p sp 3 2\na 1 2 5\na 2 3 inf\n",
  ])("as the weight closes an edge of %j", async (text) => {
    const { graph, warned } = await loadWarned(text, { undirected: true });
    expect(ways(graph)).toBe("1>2 2>1");
    expect(graph.schema).toMatchObject({ vertexCount: 3, edgeCount: 2 });
    expect(graph.schema.edgeColumns[0]).toEqual({ name: "weight", type: "int", min: 5, max: 5 });
    expect(graph.schema.edgeColumns.some(({ empty }) => empty)).toBe(false);
    expect(warned).toMatch(/closed 1 edge/);
  });

  it("is a number in any other column, also once it is stored", async () => {
    const loaded = await load("from,to,capacity\n1,2,inf\n2,3,7\n1,3,4\n");
    const graph = await readGraph(streamOf(Buffer.concat([...graphChunks(loaded)])));
    expect(graph.schema).toEqual(loaded.schema);
    const costOf = (text) =>
      createRouter(graph, createPlan(graph.schema, { text, file: "spec" })).route({ from: 1, to: 3 })[0].cost;
    expect(["maximize smallest(e.capacity)", "minimize sum(e.capacity)"].map(costOf)).toEqual([7, 4]);
  });
});

it.each([
  ["id,source,target,cost\n1,1,2,1\n2,2,3,-1\n", /:3: the negative cost -1 .*reverse_cost/],
  ['{"source":1,"target":2,"cost":-1,"reverse_cost":1}\n', /reverse_cost is an ordinary column/],
  ["from,to,cost\n1,2,-1\n", /^$/],
])("the costs of %j are doubted if they may be pgRouting's", async (text, warning) => {
  expect((await loadWarned(text)).warned).toMatch(warning);
});

describe("a turn table", () => {
  const EDGES = "id,ref,from,to\n3,x,1,2\n4,y,2,3\n1,z,1,4\n2,w,4,3\n";
  const loadWith = (turn, edgeId, edges = EDGES, more) =>
    loadWarned(edges, { turns: streamOf(`from_edge,to_edge,banned\n${turn},1\n`), edgeId, ...more });

  it("may name edges by a column", async () => {
    const { turns } = (await loadWith("1,2")).graph;
    expect(await loadWith("3,4.0", "id")).toMatchObject({ graph: { turns }, warned: "" });
    expect((await loadWith("x,y", "ref")).graph.turns).toEqual(turns);
    await expect(loadWith("3,9", "id")).rejects.toThrow(/:2: found "9", expected the "id"/);
  });

  it("is doubted if its numbers are ids of other edges", async () => {
    expect((await loadWith("3,4")).warned).toMatch(/`edgeId` id/);
    expect((await loadWith("1,2", undefined, "id,from,to\n1,1,2\n2,2,3\n")).warned).toBe("");
  });

  it("does not take going on along a split line for a turn back onto it", async () => {
    const edges = 'id,WKT\n7,"LINESTRING (0 0,1 0,2 0)"\n8,"LINESTRING (1 0,1 1)"\n';
    const { graph } = await loadWith("7,7", "id", edges, { split: true, undirected: true });
    expect(graph.turns.next).toHaveLength(4);
  });
});
