import { describe, expect, it } from "vitest";
import { containerChunks } from "../../src/graph/container.ts";
import { describeGraph } from "../../src/graph/describe.ts";
import { graphChunks, shareGraph } from "../../src/graph/storage.ts";
import { townsOf } from "../../src/graph/towns.ts";
import { createPathfinder, readGraph, tailOf } from "../../src/index.ts";
import { node, osm, restriction, sketch, way } from "./osm-support.js";
import { arcsOf, load, loadWarned, streamOf } from "./support.js";

const spell = (graph, arcs) =>
  [tailOf(graph, arcs[0]), ...arcs.map((arc) => graph.head[arc])].map(graph.ids.id).join("");

/** The listed turns and banned paths by their nodes, with `+` before a turn that is allowed. */
function rulingsOf(graph) {
  const { turns, bannedPaths, turnColumns } = graph;
  const found = [];
  for (let arc = 0; turns && arc < graph.head.length; arc++) {
    for (let i = turns.first[arc]; i < turns.first[arc + 1]; i++) {
      found.push((turnColumns[0].values[turns.row[i]] ? "" : "+") + spell(graph, [arc, turns.next[i]]));
    }
  }
  for (let i = 0; i < (graph.schema.bannedPathCount ?? 0); i++) {
    found.push(spell(graph, [...bannedPaths.arcs.subarray(bannedPaths.first[i], bannedPaths.first[i + 1])]));
  }
  return found.sort().join(" ");
}

describe("a restriction", () => {
  it.each([
    ["12 23 34", "no_left_turn", 12, [23], 34, "1234"],
    ["21 32 43", "no_left_turn", 21, [32], 43, "1234"],
    ["12 23 43 45", "no_u_turn", 12, [43, 23], 45, "12345"],
    ["12 234 36 45", "no_left_turn", 12, [234], 45, "12345"],
    ["12 23 34 25 36", "only_left_turn", 12, [23], 34, "1236 125"],
    ["12 23 25 36", "only_left_turn", 12, [23], 99, "1236 125"],
    ["12 23 34 35", "no_exit", 12, [23], [34, 35], "1234 1235"],
    ["12 2342> 35 46", "no_left_turn", 12, [2342], 46, "12346"],
    ["12 32> 34", "no_left_turn", 12, [32], 34, ""],
    ["12 34", "no_left_turn", 12, [23], 34, ""],
    ["12 23", "no_u_turn", 12, 2, 12, ""],
    ["12", "no_u_turn", 12, 2, 12, "121"],
    ["123> 24", "no_u_turn", 123, 2, 123, ""],
    ["12 23", "only_u_turn", 12, 2, 12, "+121 123"],
  ])("on %s, %s from %j via %j to %j, gives %s", async (map, value, from, via, to, expected) => {
    const { graph, warned } = await loadWarned(sketch(map, restriction(`restriction=${value}`, from, via, to)));
    expect([rulingsOf(graph), warned]).toEqual([expected, ""]);
  });

  it.each([
    ["12 34 45", 12, [34], 45],
    ["12 23 45", 12, [23], 45],
    ["125 23 34", 125, [23], 34],
  ])("on %s from %j via %j to %j is unclear", async (map, ...members) => {
    const { graph, warned } = await loadWarned(sketch(map, restriction("restriction=no_left_turn", ...members)));
    expect([rulingsOf(graph), warned]).toEqual(["", expect.stringContaining("1 turn restriction with unclear")]);
  });

  it("lists the U-turns that it bans where they are otherwise allowed", async () => {
    const text = sketch("12 23 34", restriction("restriction=only_straight_on", 12, [23], 34));
    expect(rulingsOf(await load(text, { uTurns: true }))).toBe("121 1232");
  });

  it("lets a cyclist get off and push", async () => {
    const text = sketch(
      "12 23 24",
      way(25, [2, 5], "highway=footway"),
      restriction("restriction=only_left_turn", 12, 2, 23),
    );
    expect(rulingsOf(await load(text, { profile: "bike" }))).toBe("121 124");
  });
});

it("bans U-turns for cars alone, unless asked not to", async () => {
  const { schema, turnColumns } = await load(sketch("12"));
  expect([...turnColumns[0].values].map((banned, row) => banned && row)).toEqual([0, schema.uTurnRow]);
  for (const options of [{ uTurns: true }, { profile: "bike" }, { profile: "foot" }]) {
    expect((await load(sketch("12"), options)).turns).toBeUndefined();
  }
});

it("keeps the map's bans under a table of turns, but for those that the table lifts", async () => {
  const text = sketch("12 23 24 25", restriction("restriction=only_left_turn", 12, 2, 25));
  const table = "from,via,to,penalty,banned\n1,2,3,5,\n3,2,3,6,\n4,2,4,7,no\n3,2,1,8,\n4,2,1,9,yes\n";
  const graph = await load(text, { turns: streamOf(table) });
  expect(rulingsOf(graph)).toBe("+321 +424 123 124 323 421");
  const [banned, penalty] = graph.turnColumns.map(({ values }) => values);
  expect([banned[graph.schema.uTurnRow], penalty[graph.schema.uTurnRow]]).toEqual([1, 0]);
  expect([...graph.turns.row].map((row) => penalty[row]).sort()).toEqual([0, 5, 6, 7, 8, 9]);
});

it.each([
  ["a short cut", "12 24! 23 34", "24 42"],
  ["a street behind one", "15 56! 67", "56 65 67 76"],
  ["an estate with two gates", "15 56! 67 71!", "17 56 65 67 71 76"],
  ["a one-way street that leads only into one", "15 56> 61!", "16 56 61"],
  ["a one-way street that only one leads into", "15 56! 61>", "56 61 65"],
  ["one-way streets alone", "12> 24!> 23> 34> 45>", "24"],
  ["a road from beyond the rim", "15 87> 75> 17!", "17 71"],
  ["an island", "14 56 67! 79", "56 65 67 76"],
])("marks for access only, with %s: %s gives %s", async (_, map, expected) => {
  const graph = await load(sketch(map));
  const marked = arcsOf(graph).filter((arc) => arc.access_only);
  expect(
    marked
      .map(({ from, to }) => `${from}${to}`)
      .sort()
      .join(" "),
  ).toBe(expected);
  expect(graph.schema.edgeColumns[graph.schema.accessColumn].name).toBe("access_only");
});

it.each([
  ["car", "motor_vehicle=delivery", "", [true, true]],
  ["car", "access=customers,motorcar:forward=yes", "", [false, true]],
  ["car", "access=agricultural;destination", "", [true, true]],
  ["bike", "motor_vehicle=destination", "", [false, false]],
  ["car", "", "barrier=gate,access=destination", [true, true]],
])("for a %s, a way with %j and a node with %j is for access only: %j", async (profile, tags, own, expected) => {
  const graph = await load(
    osm(node(1), node(2, own), node(3), way(1, [1, 2, 3], `highway=service,${tags}`), way(2, [1, 3])),
    {
      profile,
    },
  );
  expect(
    arcsOf(graph)
      .slice(0, 2)
      .map((arc) => arc.access_only),
  ).toEqual(expected);
  expect("accessColumn" in graph.schema).toBe(expected.includes(true));
});

it.each([
  ["highway=service,smoothness=impassable", "foot"],
  ["highway=service,impassable=yes", ""],
  ["highway=service,service=emergency_access", "bike foot"],
  ["highway=service,service=emergency_access,motorcar=yes", "car bike foot"],
  ["highway=path,sac_scale=hiking", "bike foot"],
  ["highway=path,sac_scale=mountain_hiking,bicycle=yes", "foot"],
  ["highway=path,sac_scale=demanding_mountain_hiking", "foot"],
  ["highway=path,sac_scale=hiking;alpine_hiking", ""],
  ["highway=footway", "pushed foot"],
  ["highway=steps", "pushed foot"],
  ["highway=pedestrian,area=yes", "pushed foot"],
  ["highway=service,vehicle=no", "pushed foot"],
  ["highway=cycleway,bicycle=dismount", "pushed"],
  ["highway=footway,bicycle=yes", "bike foot"],
  ["highway=footway,bicycle=no", "foot"],
  ["highway=primary,bicycle=use_sidepath", "car foot"],
  ["highway=footway,foot=private", ""],
  ["route=ferry", "car bike foot"],
  ["route=ferry,foot=yes", "bike foot"],
  ["route=ferry,foot=no", "car bike"],
  ["route=ferry,foot=yes,hgv=yes", "car bike foot"],
  ["route=ferry,ferry=footway", "bike foot"],
  ["route=ferry,access=private", ""],
])("a way with %s is open to: %s", async (tags, expected) => {
  const users = [];
  for (const profile of ["car", "bike", "foot"]) {
    const arc = arcsOf(await load(sketch("12", way(34, [3, 4], tags)), { profile })).find(({ from }) => from === 3);
    if (arc) users.push(arc.pushed ? "pushed" : profile);
  }
  expect(users.join(" ")).toBe(expected);
});

it("keeps the way to a private door at its end", async () => {
  const graph = await load(osm(node(1), node(2, "entrance=yes,access=private"), way(1, [1, 2])));
  expect(graph.schema.edgeCount).toBe(2);
});

it("keeps rules, measures and towns through a second load, and lists them", async () => {
  const places = [node(20, "place=village,name=Ash"), node(21, "place=town,name=Elm"), node(22, "place=farm,name=Oak")];
  const text = sketch("12 23 34 45!", places, restriction("restriction=no_left_turn", 12, [23], 34));
  const first = await load(text, { measures: ["way"] });
  const graph = await load(Buffer.concat([...graphChunks(first)]));
  expect([graph.schema, rulingsOf(graph)]).toEqual([first.schema, "1234"]);
  expect(describeGraph(graph)).toMatch(
    /banned paths +1\nU-turns +only at dead ends\naccess only +2 arcs\nmeasures +way\ntowns +2/,
  );
  expect(townsOf(graph)).toEqual([
    { name: "Elm", kind: "town", lon: 0.021, lat: 0 },
    { name: "Ash", kind: "village", lon: 0.02, lat: 0 },
  ]);
  const others = [
    load(text),
    load(text, { measures: ["way"], uTurns: true }),
    load(sketch("12 23 34 45!", places), { measures: ["way"] }),
  ];
  expect(new Set([graph, ...(await Promise.all(others))].map(({ schema }) => schema.fingerprint)).size).toBe(4);
  await expect(load(text, { measures: ["highway"] })).rejects.toThrow(/"highway" is text, expected numbers/);
});

it.each([
  [{ uTurnRow: 0 }],
  [{ uTurnRow: "1" }],
  [{ accessColumn: 0 }],
  [{ measures: ["fare"] }],
  [{ bannedPathCount: 2 }],
  [{ bannedPathCount: undefined }],
  [{}, { "banned.arcs": Int32Array.of(0, 0, 0) }],
  [{}, { "banned.first": Int32Array.of(0, 2), "banned.arcs": Int32Array.of(0, 2) }],
])("refuses a graph file whose rules do not fit it (%#)", async (marks, arrays = {}) => {
  const { metadata, sections } = shareGraph(
    await load(sketch("12 23 34", restriction("restriction=no_u_turn", 12, [23], 34))),
  );
  const content = { metadata: { ...metadata, ...marks }, sections: { ...sections, ...arrays } };
  await expect(load(Buffer.concat(containerChunks({ kind: "graph", version: 2 }, content)))).rejects.toThrow(/damaged/);
});

it("opens a map of format version 2, with its rules, towns and index of segments", async () => {
  const graph = await readGraph("fixtures/formats/graph-map-v2.csr");
  expect([rulingsOf(graph), graph.schema.measures, townsOf(graph)[0].name]).toEqual(["1234 435", ["fee"], "Elm"]);
  expect(Object.keys(shareGraph(graph).sections).join()).toContain("segments.");
  const trips = createPathfinder(graph, "minimize sum(e.fee)");
  expect(trips.route({ from: 1, to: 4 }).vertices).toEqual([1, 2, 3, 5, 3, 4]);
  expect(trips.route({ from: 1, to: 7 }).vertices).toEqual([1, 2, 6, 7]);
  expect(trips.cost({ from: [0.0015, 0], to: 1 }).cost).toBe(5);
});
