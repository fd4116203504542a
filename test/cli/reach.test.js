import fc from "fast-check";
import GeoJSONReader from "jsts/org/locationtech/jts/io/GeoJSONReader.js";
import RelateOp from "jsts/org/locationtech/jts/operation/relate/RelateOp.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";
import { beforeAll, expect, test } from "vitest";
import { outlinesOf } from "../../src/output/outline.ts";
import { settings } from "../support/runs.js";
import { workshop } from "../support/workshop.js";

const { sh } = workshop({
  "g.csv": "from,to,length\na,b,100.5\nb,a,100.5\nb,c,200.5\n",
  "v.csv": "id,lon,lat\na,7,50\nb,7.001,50\nc,7.003,50\n",
  "places.csv": "id,lon,lat\nfarm,6.9795,54.49865\nsea,30,10\nschool,7.0116,54.5016\n",
});
beforeAll(() =>
  sh(
    `opq-load g.csv --vertices v.csv -o g; opq-plan g -o p; opq-load fixtures/wrackham.osm -o town; opq-plan town -e 'minimize sum(e.time)' -o town.p`,
  ),
);

/** JSTS, a port of the Java Topology Suite, is the independent judge. */
const shapeOf = (geometry) => new GeoJSONReader().read(geometry);
const featuresOf = async (flags) => JSON.parse((await sh(`opq-reach ${flags}`)).stdout).features;

test.each([
  ["--from a", [50, 150]],
  ["--from b", [100, 250.5]],
  ["--to b", [50, 100.5]],
  ["--to c", [50, 150]],
])("%s counts part edges, and a two-way street once", async (place, lengths) => {
  const features = await featuresOf(`g p ${place} --max-cost 150,50 --shape lines`);
  expect(features.map(({ properties }) => properties.maxCost)).toEqual([50, 150]);
  features.forEach(({ properties }, i) => expect(Math.abs(properties.length - lengths[i])).toBeLessThan(0.21));
});

test.each(["--from @6.9795,54.49865", "--targets places.csv"])(
  "the areas of %s are valid, and hold their roads",
  async (place) => {
    const [areas, lines] = await Promise.all(
      ["area", "lines"].map((shape) => featuresOf(`town town.p ${place} --max-cost 30,90,600 --shape ${shape}`)),
    );
    expect(areas.map(({ properties }) => properties)).toEqual(lines.map(({ properties }) => properties));
    areas.forEach(({ geometry }, i) => {
      expect(IsValidOp.isValid(shapeOf(geometry))).toBe(true);
      expect(RelateOp.covers(shapeOf(geometry), shapeOf(lines[i].geometry))).toBe(true);
    });
  },
);

test("the outline of any lines is valid, and holds them", async () => {
  const point = fc.tuple(fc.nat(40), fc.nat(40)).map(([x, y]) => [11 + x / 1000, 60 + y / 1000]);
  const line = fc
    .tuple(point, fc.integer({ min: -3, max: 3 }), fc.integer({ min: 1, max: 3 }))
    .map(([[x, y], dx, dy]) => [
      [x, y],
      [x + dx / 1000, y + dy / 1000],
    ]);
  const check = async (lines) => {
    const [coordinates] = await outlinesOf([lines], true);
    const area = shapeOf({ type: "MultiPolygon", coordinates });
    expect(IsValidOp.isValid(area)).toBe(true);
    expect(RelateOp.covers(area, shapeOf({ type: "MultiLineString", coordinates: lines }))).toBe(true);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 60, size: "max" }), check),
    settings("outlines", 8),
  );
});

test("a bad place costs only itself", async () => {
  const { stdout, stderr, exitCode } = await sh(
    "opq-reach town town.p --sources places.csv --max-cost 20 --format svg",
  );
  expect(stdout).toContain("from the nearest of 2 places");
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("places.csv:3:")]);
});

test("nothing within reach is an empty shape", async () => {
  expect(await featuresOf("g p --from c --max-cost 9")).toMatchObject([
    { properties: { length: 0 }, geometry: { coordinates: [] } },
  ]);
});

test.each([
  ["opq-reach g p --max-cost 1", "give the place"],
  ["opq-reach g p --from a --to b --max-cost 1", "cannot be used with"],
  ["opq-reach g p --from a --max-cost 1,x", "Expected a number"],
  ["opq-reach g p --from d --max-cost 1", '"d"'],
  [
    "opq-plan g -e 'maximize smallest(e.length)' -o wide; opq-reach g wide --from a --max-cost 1",
    "minimizes one objective",
  ],
  ["opq-load g.csv -o bare; opq-plan bare -o bare.p; opq-reach bare bare.p --from a --max-cost 1", "no coordinates"],
])("%s is refused", async (script, words) => {
  expect(await sh(script)).toMatchObject({ failed: true, stdout: "", stderr: expect.stringContaining(words) });
});
