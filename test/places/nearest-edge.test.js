import fc from "fast-check";
import { distance as kilometres } from "geokdbush";
import { expect, test } from "vitest";
import { coordinatesOf, shapeOf } from "../../src/graph/geometry.js";
import { shapeBetween } from "../../src/graph/positions.js";
import { graphChunks, readGraph, shareGraph } from "../../src/graph/storage.js";
import { graphFromRecords } from "../../src/index.js";
import { Locator } from "../../src/places/locator.js";
import { Readable } from "node:stream";
import { loadLines } from "./support.js";

const wrapped = (lon) => lon - 360 * Math.round(lon / 360);

/** Where a few hundred metres of lines lie: each takes metres east and north, and gives coordinates. */
const GROUNDS = {
  equator: (x, y) => [x / 111_195, y / 111_195],
  arctic: (x, y) => [15 + x / 19_309, 80 + y / 111_195],
  antimeridian: (x, y) => [wrapped(180 + x / 106_000), -17 + y / 111_195],
  "0 to 360": (x, y) => [200 + x / 106_000, -17 + y / 111_195],
  plane: (x, y) => [500_000.25 + x, 4_000_000.25 + y],
};

const metres = fc.integer({ min: -400, max: 400 });
const spot = fc.tuple(metres, metres);
const line = fc.uniqueArray(spot, { minLength: 2, maxLength: 20, selector: String });
const street = fc.record({ line, isOneWay: fc.boolean() });

function away(graph, [x, y], [lon, lat]) {
  return coordinatesOf(graph).isProjected ? Math.hypot(lon - x, lat - y) : 1000 * kilometres(x, y, lon, lat);
}

/** Narrows down on the nearest point of each segment, by true distances alone. */
function scan(graph, point, isUsable) {
  const { isProjected } = coordinatesOf(graph);
  let least = Infinity;
  for (let arc = 0; arc < graph.schema.arcCount; arc++) {
    const points = isUsable(arc) ? shapeOf(graph, arc) : [];
    points.slice(1).forEach(([x, y], i) => {
      const [fromX, fromY] = points[i];
      const east = isProjected ? x - fromX : wrapped(x - fromX);
      const at = (share) => away(graph, point, [fromX + share * east, fromY + share * (y - fromY)]);
      let [low, high] = [0, 1];
      while (high - low > 1e-5) {
        const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
        [low, high] = at(a) < at(b) ? [low, b] : [a, high];
      }
      least = Math.min(least, at(low));
    });
  }
  return least;
}

test.each(Object.keys(GROUNDS))("the snapper agrees with a plain scan: %s", async (name) => {
  const streets = fc.array(street, { minLength: 1, maxLength: 25, size: "max" });
  const property = fc.asyncProperty(
    streets,
    fc.array(spot, { maxLength: 4 }),
    fc.nat(3),
    async (all, spots, closed) => {
      const place = ([x, y]) => GROUNDS[name](x, y);
      const graph = await loadLines(all.map(({ line, isOneWay }) => [line.map(place), { oneway: isOneWay }]));
      const isUsable = (arc) => arc === 0 || closed === 0 || arc % 3 !== closed - 1;
      const roads = new Locator(graph).roads(closed > 0 ? { isUsable } : {});
      for (const point of [...spots, all[0].line[0]].map(place)) {
        const { vertex, position, distance } = roads.nearest(point);
        const { lon, lat } = coordinatesOf(graph);
        const [found] = position
          ? shapeBetween(graph, position.arc, position.fraction, 1)
          : [[lon[vertex], lat[vertex]]];
        const least = scan(graph, point, isUsable);
        // The plane that the snapper measures in is a little off, most of all near a pole.
        for (const value of [distance, away(graph, point, found)])
          expect(Math.abs(value - least)).toBeLessThan(0.07 + least / 2000);
      }
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 20 });
});

const BEND = [
  [0, 0],
  [0.001, 0],
  [0.001, 0.003],
];

test("a point at a vertex is that vertex, and one beside an edge has its share of the length", async () => {
  const roads = new Locator(await loadLines([[BEND]])).roads();
  expect(roads.nearest([-0.001, 0])).toMatchObject({ vertex: 0, position: undefined, distance: 111.2 });
  expect(roads.nearest([0.0011, 0.002])).toMatchObject({ vertex: 1, position: { fraction: 0.75 }, distance: 11.1 });
});

const hasIndex = (graph) => "segments.boxes" in shareGraph(graph).sections;
const stored = (graph) => readGraph(Readable.from([...graphChunks(graph)].map((chunk) => Buffer.from(chunk))));

test("the index is stored with a graph whose edges have lines, outside its fingerprint", async () => {
  const graph = await loadLines([[BEND.slice(0, 2)]]);
  const opened = await stored(graph);
  expect([hasIndex(opened), opened.schema.fingerprint]).toEqual([true, graph.schema.fingerprint]);
});

test("another graph has it built on demand, for threads to share but not for its file", async () => {
  const vertices = [0, 1].map((id) => ({ id, lon: id / 1000, lat: 0 }));
  const graph = graphFromRecords({ vertices, edges: [{ from: 0, to: 1, length: 5 }] });
  expect(hasIndex(graph)).toBe(false);
  expect(new Locator(graph).roads().nearest([0.00025, 0]).position).toEqual({ arc: 0, fraction: 0.25 });
  expect(shareGraph(graph).sections["segments.boxes"].buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(hasIndex(await stored(graph))).toBe(false);
});
