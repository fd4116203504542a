import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { arcsCrossing } from "../../src/graph/area-tests.ts";
import { Area } from "../../src/graph/area.ts";
import { createPathfinder, createPlan, graphFromRecords, rowOfRequest, runBatch } from "../../src/index.ts";
import { edgeFilterOf } from "../../src/search/edge-filter.ts";
import { captured } from "../support/captured.js";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
afterAll(() => rmSync(folder, { recursive: true }));

const ring = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings });
const feature = (geometry) => ({ type: "Feature", properties: {}, geometry });

/** From a to b: straight for 1, by a bend to the north for 2, or by way of c in the south for 4. */
const graph = graphFromRecords({
  vertices: [
    { id: "a", lon: 0, lat: 0 },
    { id: "b", lon: 10, lat: 0 },
    { id: "c", lon: 5, lat: -5 },
  ],
  edges: [
    { from: "a", to: "b", time: 1 },
    { from: "a", to: "b", time: 2, shape: [[5, 5]] },
    { from: "a", to: "c", time: 2 },
    { from: "c", to: "b", time: 2 },
  ],
});
const AVOID = "param zone: area; minimize sum(e.time) s.t. all(!crosses(e, $zone))";
const cost = (spec, zone) => createPathfinder(graph, spec).cost({ from: "a", to: "b", parameters: { zone } }).cost;
const [MIDDLE, NORTH, FAR] = [ring(4, -1, 6, 1), ring(4, 4, 6, 6), ring(20, 20, 21, 21)].map((each) => polygon(each));

it.each([
  ["one across the edge", MIDDLE, 2],
  ["one that touches it", polygon(ring(4, 0, 6, 1)), 2],
  ["one beside it", polygon(ring(4, 0.1, 6, 1)), 1],
  ["one around everything", polygon(ring(-9, -9, 19, 9)), undefined],
  ["a hole around the edge", polygon(ring(-9, -9, 19, 9), ring(-1, -1, 11, 1)), 1],
  [
    "two that overlap",
    { type: "MultiPolygon", coordinates: [[ring(-9, -9, 19, 9)], [ring(-8, -8, 18, 8)]] },
    undefined,
  ],
  ["features", { type: "FeatureCollection", features: [MIDDLE, null, NORTH].map(feature) }, 4],
  ["geometries", feature({ type: "GeometryCollection", geometries: [MIDDLE, NORTH] }), 4],
  ["none", { type: "FeatureCollection", features: [] }, 1],
  ["text", JSON.stringify(MIDDLE), 2],
])("avoids %s", (_, zone, expected) => expect(cost(AVOID, zone) ?? undefined).toBe(expected));

it("tests vertices, and the edge before", () => {
  const corner = polygon([
    [5, -5],
    [6, -7],
    [4, -7],
  ]);
  expect(cost("param zone: area; minimize sum(e.time) s.t. any(v in $zone)", corner)).toBe(4);
  expect(cost("param zone: area; minimize sum(e.time) s.t. any(crosses(prev(e), $zone))", corner)).toBe(4);
  expect(cost("param zone: area; minimize sum(e.time) + 9 * count(crosses(e, $zone))", MIDDLE)).toBe(2);
});

it("agrees with the test by separating sides, on the triangles of a small grid", () => {
  const point = fc.tuple(fc.nat(4), fc.nat(4));
  const side = (p, q, r) => Math.sign((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]));
  const triangle = fc.tuple(point, point, point).filter((corners) => side(...corners) !== 0);
  const property = fc.property(triangle, point, point, (corners, a, b) => {
    const line = graphFromRecords({
      vertices: [a, b].map(([lon, lat], id) => ({ id, lon, lat })),
      edges: [{ from: 0, to: 1 }],
    });
    // Two convex shapes are apart just if a side of one separates them.
    const isApart =
      corners.some((p, i) => [a, b].every((end) => side(p, corners[(i + 1) % 3], end) === -side(...corners))) ||
      Math.abs(corners.reduce((sum, corner) => sum + side(a, b, corner), 0)) === 3;
    expect(arcsCrossing(line, new Area([[corners]]))(0)).toBe(!isApart);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("takes the short way over the date line", () => {
  const vertices = [
    { id: 0, lon: 179, lat: 0 },
    { id: 1, lon: -179, lat: 0 },
  ];
  const line = graphFromRecords({ vertices, edges: [{ from: 0, to: 1 }] });
  const meets = (west) => arcsCrossing(line, new Area([[ring(west, -1, west + 0.2, 1)]]))(0);
  expect([0, 179.5, -179.5].map(meets)).toEqual([false, true, true]);
});

const plan = createPlan(graph.schema, { file: "-e", text: AVOID });

it("does not rule out an edge by itself, since a part of it may lie outside", () => {
  expect(edgeFilterOf(graph, plan)).toBeUndefined();
});

it("reads a file once for a batch, and a shard's trailer follows its content", async () => {
  const file = join(folder, "zone.geojson");
  const row = (parameters) => [rowOfRequest({ from: "a", to: "b", parameters }, plan.parameters)];
  for (const [parameters, defines] of [[{ zone: file }], [{}, new Map([["zone", file]])]]) {
    const run = async (zone) => {
      writeFileSync(file, JSON.stringify(zone));
      const rows = (function* () {
        yield row(parameters);
        rmSync(file);
        yield row(parameters);
      })();
      return String(
        await captured((output) => runBatch(graph, plan, { rows }, output, { defines, shard: { part: 1, of: 1 } })),
      );
    };
    const [near, far] = [await run(MIDDLE), await run(FAR)];
    expect([near, far].map((text) => text.match(/"cost":\d/g).join())).toEqual([
      '"cost":2,"cost":2',
      '"cost":1,"cost":1',
    ]);
    expect(/flags=\w+;queries=\w+/.exec(near)[0]).not.toBe(/flags=\w+;queries=\w+/.exec(far)[0]);
  }
});

it("takes a file or a geometry from each JSON query, and fails only those that are bad", async () => {
  const file = join(folder, "works.geojson");
  writeFileSync(file, `\uFEFF${JSON.stringify(polygon(ring(10.0009, 50.0014, 10.0011, 50.0016)))}`);
  const input = [file, FAR, join(folder, "gone")].map((zone) => JSON.stringify({ from: 2, to: 3, zone })).join("\n");
  const spec = AVOID.replace("sum(e.time)", "sum(e.length)");
  const { stdout } = await execa("bin/opq", ["fixtures/formats/village.osm", "-e", spec], { input, reject: false });
  const answers = stdout.split("\n").map((line) => JSON.parse(line));
  expect(answers.map(({ vertices, message }) => vertices ?? message)).toEqual([
    [2, 4, 3],
    [2, 3],
    expect.stringMatching(/gone: cannot read/),
  ]);
});

it.each([
  [AVOID, { type: "LineString", coordinates: [] }, /\$zone: found "LineString", expected the "type" Polygon/],
  [
    AVOID,
    polygon([
      [0, 0],
      [1, 1],
    ]),
    /expected a ring of three or more/,
  ],
  [AVOID, polygon(ring(5e5, 5e6, 6e5, 6e6)), /not degrees/],
  [AVOID, "{", /not JSON/],
  [AVOID, 5, /expected GeoJSON polygons, or the name of their file/],
  ["param zone: area; minimize count(e in $zone)", FAR, /write crosses\(e, \$zone\)/],
  ["param zone: area; minimize count(crosses(v, $zone))", FAR, /expected an edge/],
])("refuses bad input (%#)", (spec, zone, message) => expect(() => cost(spec, zone)).toThrow(message));

it("needs coordinates", () => {
  const bare = graphFromRecords({ edges: [{ from: "a", to: "b", time: 1 }] });
  expect(() => createPathfinder(bare, AVOID)).toThrow(/needs the lon and lat of every vertex/);
});
