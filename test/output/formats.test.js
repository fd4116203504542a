import fc from "fast-check";
import { expect, test } from "vitest";
import { graphFromRecords } from "../../src/graph/records.js";
import { createFormat } from "../../src/output/formats.js";
import { PredecessorFollower } from "../../src/output/predecessors.js";
import { TextBuffer } from "../../src/output/core/text-buffer.js";

const odd = 'b\t"\x1b,';
const graph = graphFromRecords({
  vertices: [
    { id: "a", lon: 1, lat: 2, name: "A" },
    { id: odd, lon: 3, lat: 4 },
  ],
  edges: [{ from: "a", to: odd, time: 5, name: "High St" }],
});
const summary = { query: 1, from: "a", to: odd, status: "ok", cost: 5 };
const walk = { start: 0, arcs: [0] };
const paths = (format, ...columns) => createFormat(graph, { print: "paths", format, with: columns });

test.each(["ndjson", "tsv"])("the fast way to print %s costs gives the same bytes", (name) => {
  const format = createFormat(graph, { print: "answers", format: name });
  const id = fc.oneof(fc.integer(), fc.string({ unit: "grapheme" }), fc.string({ maxLength: 50 }));
  const costs = fc.oneof(
    fc.nat(),
    fc.constant(Infinity),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const property = fc.property(fc.maxSafeNat(), id, id, costs, (query, from, to, cost) => {
    const out = new TextBuffer();
    format.costWriters(() => to)(from)(out, query, 0, cost);
    const outcome = cost === Infinity ? { status: "none" } : { status: "ok", cost };
    expect(Buffer.from(out.take()).toString()).toBe(format.entry({ query, from, to, ...outcome }));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("an infinite cost is a JSON string", () => {
  expect(JSON.parse(paths("ndjson").entry({ ...summary, cost: Infinity })).cost).toBe("Infinity");
});

test("columns are shown along the path, with null for an empty cell", () => {
  const line = JSON.parse(paths("ndjson", "TIME", "v.name").entry(summary, walk));
  expect(line).toEqual({ ...summary, vertices: ["a", odd], edges: [1], with: { TIME: [5], "v.name": ["A", null] } });
});

test("an unknown or ambiguous column is refused", () => {
  expect(() => paths("text", "tiem")).toThrow('did you mean "time"');
  expect(() => paths("text", "name")).toThrow("e.name or v.name");
});

test("users' text stays text", () => {
  expect(paths("text", "time").entry(summary, walk)).toContain('a to b\\x09"\\x1b,: cost 5, 1 edge\n');
  expect(paths("tsv").entry(summary, walk)).toContain('a\t"b\t""\x1b,"\tok\t5\t');
});

test("GeoJSON has a line of two positions even for the empty path, and none without a path", () => {
  const geometry = (path) => JSON.parse(paths("geojson").entry(summary, path)).geometry;
  expect(geometry(walk).coordinates.flat()).toEqual([1, 2, 3, 4]);
  expect(geometry({ start: 0, arcs: [] }).coordinates.flat()).toEqual([1, 2, 1, 2]);
  expect(geometry(undefined)).toBeNull();
});

test("any walk is recovered from its predecessors, through hubs, loops and undirected edges", () => {
  const edges = fc.array(fc.record({ from: fc.nat(2), to: fc.nat(2) }), { minLength: 1, maxLength: 300, size: "max" });
  const property = fc.property(edges, fc.boolean(), fc.array(fc.nat()), (edges, undirected, choices) => {
    const random = graphFromRecords({ edges, undirected });
    const { firstOut, head, edgeNumber } = random;
    const arcs = [];
    let end = 0;
    for (const choice of choices) {
      if (firstOut[end + 1] === firstOut[end]) break;
      arcs.push(firstOut[end] + (choice % (firstOut[end + 1] - firstOut[end])));
      end = head[arcs.at(-1)];
    }
    const follower = new PredecessorFollower(random);
    expect(follower.follow(0, end, arcs.map((arc) => edgeNumber[arc]).reverse())).toEqual({ start: 0, arcs });
    for (const wrong of [0, -1, 1.5, 301, "1"]) expect(() => follower.follow(0, end, [wrong])).toThrow("does not lead");
  });
  fc.assert(property, { seed: 1 });
});

test("CSV keeps formulas as text, and numbers as numbers", () => {
  const answer = { query: 1, id: " @x", from: "=1+1", to: '-a,"b"', status: "ok", cost: -5 };
  expect(paths("csv", "time").entry(answer, walk)).toBe(
    `'=1+1,"'-a,""b""",ok,-5,1,' @x,,,"[""a"",""b\\t\\""\\u001b,""]",[1],[5]\n`,
  );
  const answers = createFormat(graph, { print: "answers", format: "csv" }, { hasIds: true });
  expect(answers.header + answers.entry({ ...answer, to: "+1", cost: [1, Infinity] })).toBe(
    `from,to,status,cost,id\n'=1+1,'+1,ok,"[1,""Infinity""]",' @x\n`,
  );
});

function chain(points, [east, north] = ["lon", "lat"]) {
  const vertices = points.map(([x, y], id) => ({ id, [east]: x, [north]: y }));
  return graphFromRecords({ vertices, edges: points.slice(1).map((_, from) => ({ from, to: from + 1 })) });
}

test.each([
  ["170,40 -170,50 175,50", "170,40 180,45|-180,45 -170,50 -180,50|180,50 175,50"],
  ["179,0 180,1 -179,2", "179,0 180,1|-180,1 -179,2"],
  ["179,0 -180,1 178,2", "179,0 180,1 178,2"],
  ["180,0 -179,0", "-180,0 -179,0"],
  ["179,0 181.5,5", "179,0 180,2|-180,2 -178.5,5"],
])("GeoJSON draws %s as %s", (given, drawn) => {
  const line = chain(given.split(" ").map((point) => point.split(",").map(Number)));
  const entry = createFormat(line, { print: "paths", format: "geojson" }).entry(summary, {
    start: 0,
    arcs: [...line.head.keys()],
  });
  const { type, coordinates } = JSON.parse(entry).geometry;
  expect((type === "LineString" ? [coordinates] : coordinates).map((part) => part.join(" ")).join("|")).toBe(drawn);
});

test.each(["geojson", "gpx"])("%s takes only degrees, and says so where it cannot tell", (format) => {
  const formatOf = (east, names) =>
    createFormat(
      chain(
        [
          [0, 0],
          [east, 1],
        ],
        names,
      ),
      { print: "paths", format },
    );
  expect(() => formatOf(5000, ["x", "y"])).toThrow(/v.x and v.y are not degrees/);
  expect(formatOf(5, ["x", "y"]).warning).toMatch(/takes v.x and v.y as degrees/);
  expect(formatOf(5).warning).toBeUndefined();
});
