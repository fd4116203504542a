import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, it } from "vitest";
import { loadWarned, verticesOf } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
afterAll(() => rmSync(folder, { recursive: true }));

const VOID = -32768;
const RIDGE = [10, 20, 50, 30, 40];

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

/** Five rows of five posts, a quarter of a degree apart. */
const tile = (rows) => Buffer.from(Int16Array.from(rows.flat()).buffer).swap16();
const alike = (row) => tile(Array(5).fill(row));

/** Each road is a list of longitudes along one parallel, and perhaps its properties. */
async function raised(elevation, roads, lat = 0.5) {
  const features = roads.map((road) => ({
    type: "Feature",
    properties: road.find((item) => typeof item === "object") ?? {},
    geometry: { type: "LineString", coordinates: road.filter(Number.isFinite).map((lon) => [lon, lat]) },
  }));
  const text = JSON.stringify({ type: "FeatureCollection", features });
  const { graph, arcs, warned } = await loadWarned(text, { elevation, undirected: true });
  const heights = verticesOf(graph).map((vertex) => vertex.elevation);
  return { heights, slopes: arcs.map(({ climb, descent }) => `+${climb}-${descent}`).join(" "), warned };
}

it.each([
  ["N00E000.hgt", alike(RIDGE)],
  ["n00e000.SRTMGL3.hgt.gz", gzipSync(alike(RIDGE))],
])("follows the ground of %s between the ends, and along the shape", async (name, bytes) => {
  expect(
    await raised(saved(name, bytes), [
      [0.125, 1],
      [0, 0.5, 0.25],
    ]),
  ).toMatchObject({
    heights: [15, 40, 10, 20],
    slopes: "+45-20 +20-45 +40-30 +30-40",
  });
});

it("places tiles in the south and the west, and goes from one to the next", async () => {
  const tiles = [
    saved("S01W001.hgt", tile([0, 1, 2, 3, 4].map((row) => Array(5).fill(row * 10)))),
    saved("S01E000.hgt", alike(RIDGE)),
  ];
  expect(await raised(tiles, [[-0.5, 0.5]], -0.25)).toMatchObject({ heights: [10, 50], slopes: "+40-0 +0-40" });
});

it("bridges a void, unless a later file has the place", async () => {
  const holed = saved("a-N00E000.hgt", alike([10, VOID, VOID, 40, 50]));
  expect(await raised(holed, [[0.25, 1]])).toMatchObject({ heights: [20, 50], slopes: "+30-0 +0-30" });
  expect((await raised([holed, saved("b-N00E000.hgt", alike(RIDGE))], [[0.5, 1]])).heights).toEqual([50, 50]);
});

it("leaves empty what it does not cover, and says so", async () => {
  expect(await raised(saved("N00E000.hgt", alike(RIDGE)), [[1, 1.5]])).toEqual({
    heights: [40, null],
    slopes: "+null-null +null-null",
    warned: expect.stringMatching(/no height for 1 of 2 vertices, such as .* at 1.5,0.5/),
  });
});

it("gives a tunnel of several edges one slope", async () => {
  const roads = [
    [0, 0.25, { tunnel: "yes" }],
    [0.25, 0.5, { bridge: "viaduct" }],
    [0.5, 0.75, { tunnel: "yes" }],
    [0.75, 1, { tunnel: "no" }],
  ];
  const { heights, slopes } = await raised(saved("N00E000.hgt", alike(RIDGE)), roads);
  expect([heights, slopes]).toEqual([
    [10, 16.7, 23.3, 30, 40],
    "+6.7-0 +0-6.7 +6.6-0 +0-6.6 +6.7-0 +0-6.7 +10-0 +0-10",
  ]);
});

it.each(["hill-pixels.tif", "hill-posts.tif"])("reads %s, compressed or not", async (name) => {
  const file = `fixtures/formats/${name}`;
  const packed = saved("hill.tif.gz", gzipSync(readFileSync(file)));
  for (const source of [file, packed]) {
    expect(await raised(source, [[0.125, 1]])).toMatchObject({ heights: [15, 40], slopes: "+45-20 +20-45" });
    expect((await raised(source, [[0, 0.5]], 0.25)).heights).toEqual([10, 37.5]);
  }
});

it("reads a big-endian GeoTIFF of many strips", async () => {
  expect((await raised("fixtures/formats/hill-strips.tif", [[0, 0.5]])).heights).toEqual([10, 50]);
});

it.each([
  ["short.tif", readFileSync("fixtures/formats/hill-strips.tif").subarray(0, -9), /it is cut short/],
  ["N00E000.hgt", Buffer.alloc(49), /found 49 bytes, expected a square/],
  ["tile.hgt", alike(RIDGE), /cannot tell where this SRTM tile lies/],
  ["notes.txt", "heights", /expected a GeoTIFF or an SRTM tile/],
  ["N40E010.hgt", alike(RIDGE), /no height for any vertex/],
  ["cut.tif", readFileSync("fixtures/formats/hill-posts.tif").subarray(0, 30), /cut.tif: cannot read this TIFF/],
  ["metres.tif", readFileSync("fixtures/formats/hill-projected.tif"), /projected raster.*gdalwarp/],
])("refuses %s", (name, bytes, message) => expect(raised(saved(name, bytes), [[0, 1]])).rejects.toThrow(message));
