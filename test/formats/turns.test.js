import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { turnAngles } from "../../src/graph/turns.ts";
import { createPlan, createRouter, describeGraph, graphChunks, graphFromRecords, readGraph } from "../../src/index.ts";
import { load, streamOf } from "./support.js";

const EDGES = "from,to,time\na,b,1\na,b,2\nb,c,1\nb,d,5\nd,c,5\n";
const PENALISED = "minimize sum(e.time) + sum(turn(prev(e), e).penalty)";
const withTurns = (turns, options) => load(EDGES, { turns: streamOf(turns), ...options });
const route = (graph, text = "minimize sum(e.time)", from = "a", to = "c") =>
  createRouter(graph, createPlan(graph.schema, { text, file: "spec" })).route({ from, to })[0];

test("three vertices name the turns of all parallel edges, and two edges only their own", async () => {
  expect(route(await withTurns("To;VIA;from;Banned\nc;b;a;yes\n")).edges).toEqual([1, 4, 5]);
  expect(route(await withTurns("from_edge,to_edge,banned\n1,3,1\n")).edges).toEqual([2, 3]);
});

test("a via picks the end at which two undirected edges meet", async () => {
  const graph = await withTurns("from_edge,to_edge,via,banned\n1,2,b,true\n", { undirected: true });
  const there = 'minimize sum(e.time) s.t. matches(e.time, "1 2")';
  expect([route(graph, there, "a", "a").status, route(graph, there, "b", "b").status]).toEqual(["none", "ok"]);
});

test.each([
  ...["true", "TRUE", "t", "Yes", "y", "1", "1.0"].map((cell) => [cell, 11]),
  ...["false", "F", "no", "N", "0", ""].map((cell) => [cell, 2]),
])("banned = %j gives the cost %d", async (cell, cost) => {
  expect(route(await withTurns(`from,via,to,banned\na,b,c,${cell}\n`)).cost).toBe(cost);
});

test("empty cells and unlisted turns are 0, false or no text, and a repeated row is harmless", async () => {
  const graph = await withTurns("from,via,to,penalty,sign\na,b,c,2.5,stop\na,b,d,,\na,b,c,2.5,stop\n");
  expect(route(graph, PENALISED).cost).toBe(4.5);
  expect(route(graph, `${PENALISED} s.t. all(turn(prev(e), e).sign == "")`).cost).toBe(11);
  expect(describeGraph(graph)).toMatch(/turns +4\n[^]*turn\.penalty +real +0 to 2\.5\n/);
});

test("a spec that reads the bans takes charge of them", async () => {
  const graph = await withTurns("from,via,to,banned\na,b,c,1\n");
  expect(route(graph, "minimize sum(e.time) + 3 * count(turn(prev(e), e).banned)").cost).toBe(5);
});

test("turns are stored, and are part of the fingerprint", async () => {
  const [graph, other] = await Promise.all([3, 4].map((cost) => withTurns(`from,via,to,penalty\na,b,c,${cost}\n`)));
  const stored = await readGraph(Readable.from(graphChunks(graph)));
  expect(route(stored, PENALISED).cost).toBe(5);
  expect(other.schema.fingerprint).not.toBe(stored.schema.fingerprint);
  await expect(load(Buffer.concat(graphChunks(graph)), { turns: streamOf("") })).rejects.toThrow("already");
});

test("a graph file of version 1 keeps its bans", async () => {
  expect(route(await readGraph("fixtures/formats/graph-turns-v1.csr"), PENALISED, "a1", "c3").cost).toBe(12);
});

test.each([
  ["a,b,c,1\n", ':1: found the columns "a, b, c, 1", expected a header with "from,via,to" or "from_edge,to_edge"'],
  ["from,via,to\na,b,c\n", 'expected one more, such as "banned" or "penalty"'],
  ["from,via,to,banned\na,x,c,1\n", ':2: found "x", expected the id of one of the graph\'s vertices'],
  ["from,via,to,banned\nc,b,a,1\n", ':2: found no edge from "c" to "b" for this turn'],
  ["from,via,to,banned\na,b,c,2\n", ':2: found "2" in the column "banned", expected true, false'],
  ["from,via,to,banned\na,b,c\n", ":2: found 3 cells"],
  ["from_edge,to_edge,banned\n0,3,1\n", ':2: found "0", expected an edge\'s position in the input, from 1 to 5'],
  ["from_edge,to_edge,banned\n1,5,1\n", ':2: found no turn from edge 1 ("a" to "b") into edge 5 ("d" to "c")'],
  [
    "from,via,to,cost\na,b,c,1\n\na,b,c,2\n",
    /:4: found the turn of .*:2 again, with another value in the column "cost"/,
  ],
])("%j is refused", async (turns, message) => {
  await expect(withTurns(turns)).rejects.toThrow(message);
});

function angleAlong(points, ids = [0, 1, 2]) {
  const vertices = points.map(([lon, lat], id) => ({ id, lon, lat }));
  const edges = [0, 1].map((i) => ({ from: ids[i], to: ids[i + 1] }));
  const graph = graphFromRecords({ vertices, edges });
  return turnAngles(graph)(graph.edgeNumber.indexOf(1), graph.edgeNumber.indexOf(2));
}

// prettier-ignore
test.each([
  ["east, then north", [[10, 54], [10.1, 54], [10.1, 54.1]], -90],
  ["south, then west", [[10, 54], [10, 53], [9, 53]], 90],
  ["a degree of longitude is half as long at 60 north", [[0, 59], [0, 59.5], [2, 60.5]], 45],
  ["across the antimeridian", [[179.8, 5], [179.9, 5], [-179.9, 5]], 0],
  ["projected", [[500_000, 6_000_000], [500_000, 6_000_400], [499_600, 6_000_800]], -45],
  ["into an edge of no length", [[1, 1], [2, 1], [2, 1]], 0],
  ["out of an edge of no length", [[2, 1], [2, 1], [1, 1]], 0],
])("angle: %s", (_, points, angle) => expect(angleAlong(points)).toBe(angle));

test("going back is exactly 180 in every direction", () => {
  for (let i = 0; i < 200; i++) {
    const far = [7.1 + (i * Math.sin(i)) / 900, 43.7 + (i * Math.cos(i)) / 900];
    expect(angleAlong([[7.1, 43.7], far], [0, 1, 0])).toBe(180);
  }
});
