import { expect, it } from "vitest";
import { graphChunks } from "../../src/graph/storage.ts";
import { sketch } from "./osm-support.js";
import { load, loadWarned, streamOf } from "./support.js";

const EDGES = "from,to,road,line,time\na,b,10,007,1\nb,c,10,7,2\nc,a,11,,3\n";
const join = (table, options, edges = EDGES) =>
  loadWarned(edges, { join: streamOf(table), textColumns: ["line"], ...options });

it.each([
  ["road,kmh\n10,30\n", [30, 30, null]],
  ["ROAD;kmh\n11.0;2,5\n", [null, null, 2.5]],
  [",road,kmh\n0,11,5\n", [null, null, 5]],
  ["line,kmh\n007,30\n", [30, null, null]],
  ["edge,kmh\n2,30\n", [null, 30, null]],
  ["kmh,source,target\n30,c,a\n", [null, null, 30]],
  ["road,from,to,kmh\n10,b,c,30\n", [null, 30, null]],
])("joins %j", async (table, speeds) => {
  const { arcs, graph } = await join(table);
  expect(arcs.map(({ kmh }) => kmh)).toEqual(speeds);
  expect(graph.schema.edgeColumns.map(({ name }) => name)).toEqual(["road", "line", "time", "kmh"]);
});

it("gives a row to both ways of an undirected edge, unless the other has its own", async () => {
  const { arcs } = await join("from,to,kmh\nb,a,1\nb,c,2\nc,b,3\n", { undirected: true });
  expect(arcs.map(({ from, to, kmh }) => `${from}${to}${kmh ?? ""}`)).toEqual(["ab1", "ba1", "bc2", "cb3", "ac", "ca"]);
});

it("counts the rows that are repeated or match nothing", async () => {
  const { warned } = await join("road,kmh\n10,30\n12,40\n10,30\n,5\n");
  expect(warned).toMatch(
    /:4: repeated: 1 row of 4, the first for road 10\n.*:3: matched to no edge: 2 rows of 4, the first for road 12/,
  );
});

it("replaces a column with a warning, but passes over text that the graph has already", async () => {
  const { arcs, warned } = await join("road,time\n11,9.5\n");
  expect([arcs.map(({ time }) => time), warned]).toEqual([
    [null, null, 9.5],
    expect.stringContaining('"time" replaces'),
  ]);
  const kept = await join("edge,line,kmh\n1,007,30\n");
  expect([kept.arcs.map(({ line }) => line), kept.warned]).toEqual([["007", "7", null], ""]);
});

it("joins a loaded graph as it does the input, and its columns may be measures", async () => {
  const map = sketch("12 23!");
  const options = () => ({ join: [streamOf("way,fee\n12,3\n"), streamOf("way,kmh\n23,9\n")], measures: ["fee"] });
  const { schema } = await load(Buffer.concat([...graphChunks(await load(map))]), options());
  expect(schema).toEqual((await load(map, options())).schema);
  expect(schema).toMatchObject({ measures: ["fee"], uTurnRow: 1, accessColumn: expect.any(Number) });
});

it.each([
  ["road,kmh\n10,30\n10,40\n", /:3: found road 10 again \(first at .*:2\), with another value in the column "kmh"/],
  ["from,to,kmh\na,b,1\na,b,2\n", /:3: found from a, to b again/],
  ["id,kmh\n10,30\n", /:1: found the columns "id, kmh", expected .* road, line, time, edge/],
  ["road\n10\n", /expected one more/],
  ["from,to,way\n1,2,5\n", /"way", which the rules of the road rest on/, sketch("12")],
])("refuses %j", (table, message, edges = EDGES) => expect(join(table, {}, edges)).rejects.toThrow(message));
