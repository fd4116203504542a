import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { describe, expect, it } from "vitest";
import { loadGraph, OpqError, shapeOf } from "../../src/index.ts";
import { node, osm, restriction, way } from "./osm-support.js";
import { arcsOf, load, streamOf, verticesOf } from "./support.js";

const [XML, PBF, LOCATED] = [".osm", ".osm.pbf", "-located.osm.pbf"].map((end) =>
  readFileSync(`fixtures/formats/village${end}`),
);

const NODES = [1, 2, 3, 4, 5].map((id) => node(id));
const ends = (graph) => arcsOf(graph).map(({ from, to }) => `${from}>${to}`);

describe("encodings", () => {
  it.each(["car", "bike", "foot", "all"])("give one graph for %s", async (profile) => {
    const sources = [streamOf(XML), streamOf(XML, 7), streamOf(gzipSync(XML)), streamOf(PBF, 5), streamOf(LOCATED)];
    const graphs = await Promise.all(sources.map((source) => loadGraph(source, { profile, tags: ["highway"] })));
    expect(new Set(graphs.map(({ schema }) => schema.fingerprint)).size).toBe(1);
  });

  it("keep the names of an XML file in Latin-1", async () => {
    const bytes = Buffer.from(XML.toString().replace("UTF-8", "ISO-8859-1"), "latin1");
    expect(arcsOf(await load(bytes))).toEqual(arcsOf(await load(XML)));
  });

  it("may list their elements in any order", async () => {
    const elements = XML.toString().split(/^(?= {2}<\w|<\/osm)/m);
    const graph = await load(osm(elements.slice(1, -1).reverse()));
    expect(arcsOf(graph)).toEqual(arcsOf(await load(PBF)));
    expect(graph.turns.next).toHaveLength(3);
  });

  it("refuse a PBF file with any byte changed, or read the same graph", async () => {
    const { fingerprint } = (await load(PBF)).schema;
    for (let at = 0; at < PBF.length; at++) {
      const bytes = PBF.map((byte, i) => (i === at ? byte ^ 0x55 : byte));
      const result = await load(bytes, { format: "osm" }).catch((error) => error);
      expect(result instanceof OpqError || result.schema?.fingerprint === fingerprint, `byte ${at}`).toBe(true);
    }
  });

  const message = (write) => {
    const writer = new PbfWriter();
    write(writer);
    return writer.finish();
  };
  const block = (type, blob) => {
    const header = message((w) => [w.writeStringField(1, type), w.writeVarintField(3, blob.length)]);
    return [0, 0, 0, header.length, ...header, ...blob];
  };

  it("refuse history", async () => {
    const features = message((w) => w.writeStringField(4, "HistoricalInformation"));
    const blob = message((w) => w.writeBytesField(1, features));
    await expect(load(block("OSMHeader", blob))).rejects.toThrow(/history file/);
  });

  it("skip a PBF block of unknown type, but not one whose type is garbled", async () => {
    const unknown = block("TileIndex", [1, 2, 3]);
    const warnings = [];
    const graph = await load([...unknown, ...PBF, ...unknown], { onWarning: (note) => warnings.push(note) });
    expect(graph.schema.fingerprint).toBe((await load(PBF)).schema.fingerprint);
    expect(warnings[0]).toMatch(/skipped.*"TileIndex"/);
    await expect(load([...PBF, ...block("OSMDatb", [1])])).rejects.toThrow(/damaged/);
  });

  it.each([
    [PBF.subarray(0, -9), /cut short after \d+ bytes/],
    [XML.subarray(0, -9), /:\d+: this XML is damaged or cut short/],
    [osm(NODES, way(1, [1, 2]), way(2, [2, 3]), way(1, [1, 3])), /way 1 twice/],
    [osm('<node id="1"/>'), /:1: found node 1 without a valid longitude/],
    [osm(way(1, [1, 2])), /export the ways with their nodes/],
    [osm(NODES, way(1, [1, 2]), "<remark>runtime error: timed out</remark>"), /incomplete/],
  ])("name their faults (%#)", (text, message) => expect(load(text)).rejects.toThrow(message));
});

describe("ways", () => {
  it("keep their shapes and columns, and a note counts what is lost", async () => {
    const notes = [];
    const graph = await load(PBF, { onWarning: (note) => notes.push(note) });
    const street = arcsOf(graph).find(({ way }) => way === 12);
    expect(street).toMatchObject({ length: 111.195, time: 13.343, name: "North Street", toll: false });
    const arc = graph.firstOut[graph.ids.find(1)];
    expect(shapeOf(graph, arc).join(" ")).toBe("10,50.001 10.0005,50.0012 10.001,50.001");
    expect(notes.join()).toMatch(/1 way cut/);
  });

  it.each([
    [[1, 2, 9, 3, 4, 5], "1>2 3>5"],
    [[1, 9, 2, 2, 3, 3], "2>3"],
    [[1, 2, 3, 1], "1>1"],
    [[1, 2, 3, 4, 2], "1>2 2>2"],
  ])("through %j are cut into %s", async (refs, edges) => {
    expect(ends(await load(osm(NODES, way(1, refs, "highway=motorway")))).join(" ")).toBe(edges);
  });

  it("keep a node with a requested tag as a vertex", async () => {
    const graph = await load(osm(NODES.with(2, node(3, "ele=12")), way(1, [1, 2, 3, 4])), { tags: ["ele"] });
    expect(verticesOf(graph).map(({ id, ele }) => `${id}:${ele}`)).toEqual(["1:null", "3:12", "4:null"]);
  });

  it.each([
    ["car", "highway=residential", 30, 30],
    ["car", "highway=residential,oneway=-1", 0, 30],
    ["car", "highway=residential,oneway=reversible", 0, 0],
    ["car", "highway=residential,junction=roundabout", 30, 0],
    ["car", "highway=motorway,oneway=no,maxspeed=none", 130, 130],
    ["car", "highway=primary,maxspeed=50 mph,maxspeed:backward=DE:zone30", 80, 30],
    ["car", "highway=primary,maxspeed:forward=walk,maxspeed=signals", 5, 65],
    ["car", "highway=primary,maxspeed:forward=10 knots,maxspeed=DE:rural", 19, 100],
    ["car", "highway=service,access=no,motor_vehicle=destination", 15, 15],
    ["car", "highway=service,vehicle=yes,motorcar=private", 0, 0],
    ["car", "highway=footway,access=yes", 0, 0],
    ["car", "highway=construction,motorcar=yes", 0, 0],
    ["car", "route=ferry", 20, 20],
    ["car", "route=ferry,motorcar=yes,duration=00:01", 7, 7],
    ["bike", "highway=primary,oneway=yes", 15, 0],
    ["bike", "highway=primary,oneway=yes,oneway:bicycle=no", 15, 15],
    ["bike", "highway=primary,oneway=yes,cycleway:left=opposite_lane", 15, 15],
    ["bike", "highway=primary,oneway=yes,cycleway:left=lane,cycleway:left:oneway=-1", 15, 15],
    ["bike", "highway=footway,bicycle=dismount", 5, 5],
    ["bike", "highway=trunk,motorroad=yes", 0, 0],
    ["foot", "highway=primary,oneway=yes,vehicle=no", 5, 5],
    ["all", "highway=service,oneway=yes,access=no", 15, 15],
  ])("let a %s use %s at %i and %i km/h", async (profile, tags, ...speeds) => {
    const arcs = arcsOf(await load(osm(NODES, way(1, [1, 2], tags), way(2, [4, 5])), { profile }));
    const speedOf = (arc) => (arc ? Math.round((3.6 * arc.length) / arc.time) : 0);
    expect([1, 2].map((start) => speedOf(arcs.find(({ from }) => from === start)))).toEqual(speeds);
  });

  it.each([
    ["barrier=gate", "car bike foot"],
    ["barrier=gate,access=private,foot=yes", "bike foot"],
    ["barrier=gate,bicycle=no", "car foot"],
    ["access=no", ""],
    ["motor_vehicle=private", "bike foot"],
    ["highway=crossing,bicycle=no", "car bike foot"],
    ["amenity=parking,access=private", "car bike foot"],
    ["barrier=bollard", "bike foot"],
    ["barrier=bollard,motor_vehicle=yes", "car bike foot"],
    ["barrier=stile", "foot"],
    ["barrier=wall", ""],
  ])("with %s let through: %s", async (tags, expected) => {
    const text = osm(NODES.with(2, node(3, tags)), way(1, [1, 2, 3, 4, 5]));
    const passing = [];
    for (const profile of ["car", "bike", "foot"]) {
      if (ends(await load(text, { profile })).includes("1>5")) passing.push(profile);
    }
    expect(passing.join(" ")).toBe(expected);
  });
});

it.each([
  ["car", "restriction=no_left_turn", 2, 1, ""],
  ["car", "restriction=only_left_turn", 2, 2, ""],
  ["car", "restriction=only_left_turn", 9, 3, ""],
  ["car", "restriction=no_u_turn", 1, 1, ""],
  ["car", "restriction=no_left_turn,except=psv; motorcar", 2, 0, ""],
  ["car", "restriction:hgv=no_left_turn", 2, 0, ""],
  ["bike", "restriction:bicycle=no_left_turn", 2, 1, ""],
  ["foot", "restriction=no_left_turn", 2, 0, ""],
  ["car", "restriction:conditional=no_left_turn @ (Mo)", 2, 0, "1 turn restriction with conditions"],
  ["car", "restriction=left", 2, 0, "1 turn restriction with unclear members"],
])("for a %s, %s into way %i bans %i turns", async (profile, tags, to, bans, note) => {
  const relation = restriction(tags, 1, 2, to);
  const text = osm(NODES, way(1, [1, 2]), way(2, [2, 3]), way(3, [2, 4]), relation);
  let told = "";
  const graph = await load(text, {
    profile,
    uTurns: true,
    onWarning: (message) => (told = /not read: (.*);/.exec(message)[1]),
  });
  expect([graph.turns?.next.length ?? 0, told]).toEqual([bans, note]);
});
