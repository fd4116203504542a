// Where the positions of a query come to lie, alone and in a matrix.
import { describe, expect, test } from "vitest";
import {
  bindParameter,
  createPathfinder,
  createPlan,
  graphFromRecords,
  loadGraph,
  mergeShards,
  openQueries,
  printPaths,
  printTreePaths,
  runBatch,
  selectPairs,
} from "../../src/index.js";
import { listPairs } from "../../src/batch/queries/pairs.js";
import { captured } from "../support/captured.js";
import { loadLines, streamOf } from "./support.js";

/** In a plane, so that lengths are exact. */
const at = (x, y) => [1000 + x, 1000 + y];
const road = (cells, ...xy) => [
  xy.flatMap((x, i) => (i % 2 ? [] : [at(x, xy[i + 1])])),
  { toll: 1, kind: "road", ...cells },
];

const graph = await loadLines([
  road({}, 0, 0, 1000, 0),
  road({}, 1000, 0, 1000, 300),
  road({ kind: "fast" }, 1000, 300, 0, 300),
  road({}, 0, 300, 0, 0),
  // A yard that no road joins, a one-way street that leaves the map, and an island.
  road({}, 400, -60, 600, -60),
  road({ oneway: true }, 1000, 0, 1400, 0),
  road({}, 0, -2000, 1000, -2000),
]);
const SHORTEST = "minimize sum(e.length)";
const VIA = "param via: vertex; minimize sum(e.length) s.t. any(v == $via)";
const [YARD, EXIT, ISLAND, STREET] = [at(500, -50), at(1100, 5), at(100, -1990), at(100, 5)];

const route = (from, to, spec = SHORTEST, more = {}) => createPathfinder(graph, spec).route({ from, to, ...more });
const planOf = (text) => createPlan(graph.schema, { text, file: "spec" });

test("a trip along one edge has that edge, its outer vertices and its share of the measures", () => {
  const found = route(at(800, 4), at(100, -3), SHORTEST, { with: ["length", "toll"] });
  expect(found).toMatchObject({
    cost: 700,
    edges: [1],
    fromFraction: expect.closeTo(0.2, 12),
    toFraction: 0.9,
    fromDistance: 4,
  });
  expect(found).toMatchObject({ toPoint: at(100, -3), with: { length: [700], toll: [1] } });
  expect(found.vertices).toEqual([found.from, found.to]);
});

test("an edge that the spec rules out is not snapped to, by each query's own values", () => {
  const finder = createPathfinder(graph, "param no: text; minimize sum(e.length) s.t. all(e.kind != $no)");
  const distance = (no) => finder.cost({ from: at(400, 290), to: STREET, parameters: { no } }).fromDistance;
  expect(["fast", "other", "fast"].map(distance)).toEqual([290, 10, 290]);
});

describe("an edge that is cut off", () => {
  test.each([
    ["yields at the start", YARD, STREET, { cost: 400, fromDistance: 50, toDistance: 5 }],
    ["yields at the end", STREET, YARD, { cost: 400, fromDistance: 5, toDistance: 50 }],
    ["keeps its own trips", YARD, at(580, -50), { cost: 80, fromDistance: 10 }],
    ["may be entered, if it is one-way", STREET, EXIT, { cost: 1000, toDistance: 5 }],
    ["but not left", EXIT, STREET, { cost: 905, fromDistance: 100 }],
    ["yields at both ends", EXIT, YARD, { cost: 505, fromDistance: 100, toDistance: 50 }],
    ["stays if no other is near", ISLAND, STREET, { status: "none" }],
  ])("%s", (_, from, to, expected) => expect(route(from, to)).toMatchObject(expected));

  test("yields for a stop, and for a round trip to one", () => {
    expect(route(STREET, at(200, 0), VIA, { parameters: { via: YARD } }).cost).toBe(700);
    expect(route(YARD, YARD, VIA, { parameters: { via: at(100, 300) } })).toMatchObject({ cost: 1800, toDistance: 50 });
  });

  test("does not yield for a place to avoid", () => {
    const spec = "param not: vertex; minimize sum(e.length) s.t. all(v != $not)";
    expect(route(at(1100, 5), STREET, spec, { parameters: { not: YARD } }).cost).toBe(905);
  });

  test("may be so by a ban alone, unless the spec takes charge of bans", () => {
    const corners = { a: [0, 0], b: [400, 0], c: [400, 100], d: [0, 100] };
    const banned = graphFromRecords({
      vertices: Object.entries(corners).map(([id, [x, y]]) => ({ id, x: 1000 + x, y: 1000 + y })),
      edges: ["ab", "bc", "cd", "da", "dc"].map(([from, to]) => ({ from, to, length: 400 })),
      turns: [{ from: "a", via: "b", to: "c", banned: true }],
    });
    const cost = (spec) =>
      createPathfinder(banned, spec, { snap: "edge" }).cost({ from: at(200, 10), to: at(100, 100) });
    expect(cost(SHORTEST)).toMatchObject({ cost: 100, fromDistance: 90 });
    expect(cost(`${SHORTEST} s.t. count(turn(prev(e), e).banned) <= 1`)).toMatchObject({ cost: 900, fromDistance: 10 });
  });

  test("may be a stop that a car could reach, and leave, but not without a U-turn", async () => {
    // A two-way spur leads from a ring to a one-way street that leaves the map.
    const spots = [
      [0, 0],
      [2, 0],
      [2, 1],
      [0, 1],
      [4, 0],
      [5, 0],
    ];
    const nodes = spots.map(([x, y], i) => `<node id="${i + 1}" lon="${x / 1000}" lat="${y / 1000}"/>`);
    const ways = [
      [1, 2, 3],
      [3, 4, 1],
      [2, 5],
      [5, 6],
    ].map((ids, i) => {
      const tags = `<tag k="highway" v="residential"/><tag k="oneway" v="${i === 3 ? "yes" : "no"}"/>`;
      return `<way id="${i + 1}">${ids.map((id) => `<nd ref="${id}"/>`).join("")}${tags}</way>`;
    });
    const roads = await loadGraph(streamOf(`<osm version="0.6">${nodes.join("")}${ways.join("")}</osm>`));
    const found = createPathfinder(roads, VIA).route({ from: 1, to: 3, parameters: { via: [0.003, -0.0001] } });
    expect(found.vertices).toEqual([1, 2, 3]);
  });

  test("is not what a budget makes", () => {
    const spec = "minimize sum(e.length) s.t. sum(e.length) <= 200";
    expect(route(at(500, 140), at(500, 160), spec)).toEqual({ status: "none" });
  });
});

describe("a far position", () => {
  const vertices = [0, 1].map((id) => ({ id, lon: 10 + id / 100, lat: 50 }));
  const small = graphFromRecords({ vertices, edges: [{ from: 0, to: 1, length: 700 }], undirected: true });

  test.each(["edge", "vertex"])("is refused or doubted when it goes to a %s", (snap) => {
    const warnings = [];
    const finder = createPathfinder(small, undefined, { snap, onWarning: (message) => warnings.push(message) });
    expect(() => finder.cost({ from: [50, 10], to: 1 })).toThrow(/`maxSnap` allows.*did you mean "@10,50"/);
    expect(() => finder.cost({ from: [10, 50.001], to: 1, maxSnap: 100 })).toThrow(/111 m from.*raise the limit/);
    expect(finder.cost({ from: [10, 50.005], to: 1 }).cost).toBe(700);
    expect(warnings).toEqual([`from is "@10,50.005", which is 556 m from the nearest usable ${snap}`]);
  });

  test("is measured against the size of a drawing whose x and y are small", () => {
    const drawing = {
      vertices: [0, 1].map((id) => ({ id, x: 10 * id, y: 0 })),
      edges: [{ from: 0, to: 1, length: 7 }],
    };
    expect(createPathfinder(graphFromRecords(drawing)).cost({ from: [1, 1], to: 1 }).cost).toBe(7);
  });
});

test.each([
  ["sum(e.toll)", 1],
  ["sum(e.length + 2 * e.toll)", 1],
  ["sum(e.length) s.t. sum(e.toll) <= 5", 1],
  ["sum(e.length * e.toll)", 0],
  ["sum(e.length) s.t. count(e.toll > 1) <= 5 && largest(e.toll) <= 2", 0],
])("%s over part edges gets %d warning", (goal, count) => {
  const warnings = [];
  const finder = createPathfinder(graph, `minimize ${goal}`, { onWarning: (message) => warnings.push(message) });
  finder.cost({ from: at(0, 0), to: at(1000, 0) });
  expect(warnings).toEqual([]);
  for (const to of [at(700, 0), at(800, 0)]) finder.cost({ from: STREET, to });
  expect(warnings.map((message) => /"toll".*`measures`/.test(message))).toEqual(Array(count).fill(true));
});

const POINTS = [
  YARD,
  EXIT,
  ISLAND,
  STREET,
  at(580, -70),
  at(0, 0),
  at(1300, 0),
  at(700, 310),
  at(900, -2000),
  at(0, 90_000),
];
const TABLE = `name,Lat,Lon,id\n${POINTS.map(([x, y], i) => `-,${y},${x},p${i}\n`).join("")}`;
const linesOf = (bytes) => String(bytes).trimEnd().split("\n");
const recordsOf = (bytes) => linesOf(bytes).map((line) => JSON.parse(line));

async function matrix(spec, options = {}, list = TABLE) {
  const pairs = await listPairs(graph, { file: streamOf(list) }, { file: streamOf(list) });
  return captured((output) => runBatch(graph, planOf(spec), pairs, output, { threads: 1, ...options }));
}

async function rows(spec, text, options = {}) {
  const plan = planOf(spec);
  const queries = await openQueries(streamOf(text), graph, plan.parameters);
  return captured((output) => runBatch(graph, plan, queries, output, { threads: 1, ...options }));
}

const paths = (answers, format = "ndjson") =>
  captured((output) => printPaths(graph, streamOf(answers), output, { print: "paths", format }));

const ALL_PAIRS = POINTS.flatMap((from) => POINTS.map((to) => `${JSON.stringify({ from, to })}\n`)).join("");
const essence = ({ status, cost, ...rest }) =>
  status === "error" ? { status } : { status, cost, fromDistance: rest.fromDistance, toDistance: rest.toDistance };

describe.each([
  [SHORTEST, {}],
  [SHORTEST, { maxCost: 450 }],
  [VIA, { defines: new Map([["via", `@${YARD}`]]) }],
])("%s with %o", (spec, options) => {
  test("gives each pair of a matrix the answer that it has alone", async () => {
    const alone = recordsOf(await rows(spec, ALL_PAIRS, options));
    const [whole, costs] = [await matrix(spec, options), await matrix(spec, { ...options, costOnly: true })];
    expect(new Set(alone.map(({ status }) => status))).toEqual(new Set(["ok", "none", "error"]));
    expect(recordsOf(whole).map(essence)).toEqual(alone.map(essence));
    expect(recordsOf(costs).map(essence)).toEqual(alone.map(essence));
    expect(recordsOf(costs)[13]).toMatchObject({ fromId: "p1", toId: "p3", fromPoint: EXIT, toPoint: STREET });
  });

  test("gives the same bytes on threads", async () => {
    const onThreads = await matrix(spec, { ...options, threads: 2, poolAfterSeconds: 0 });
    expect(String(onThreads)).toBe(String(await matrix(spec, options)));
  });

  test("keeps its paths in a tree", async () => {
    let answers;
    const tree = await captured(async (output) => (answers = await matrix(spec, { ...options, tree: output })));
    const found = ({ status }) => status !== "error";
    const expected = recordsOf(await paths(answers)).filter(found);
    const byIds = POINTS.flatMap((_, i) => POINTS.map((_, j) => `p${i} p${j}\n`)).join("");
    for (const pairs of [ALL_PAIRS, byIds]) {
      const sources = { tree: streamOf(tree), pairs: streamOf(pairs) };
      const looked = await captured((output) =>
        printTreePaths(graph, sources, output, { print: "paths", format: "ndjson" }),
      );
      expect(recordsOf(looked).filter(found)).toEqual(expected);
    }
  });

  test.each(["ndjson", "tsv", "csv"])("asks the same again from its paths as %s", async (format) => {
    const answers = await rows(spec, ALL_PAIRS, options);
    const again = await rows(spec, await paths(answers, format), options);
    const found = ({ status }) => status !== "error";
    expect(recordsOf(again).filter(found)).toEqual(recordsOf(answers).filter(found));
  });
});

test("a table of costs names the positions by their ids, and a bad row costs only its own pairs", async () => {
  const style = { print: "answers", format: "tsv" };
  const cells = linesOf(await matrix(SHORTEST, { style }, "id;lon;lat\na;1100;1000,5\nb;;\nc;1200;1000\n"));
  expect(cells.map((line) => line.split("\t").slice(2).join(" ")).slice(0, 4)).toEqual([
    "status cost fromId toId",
    "ok 0 a a",
    "error  a b",
    "ok 100 a c",
  ]);
});

test.each(["ndjson", "tsv", "npy"])("the shards of a matrix of positions merge as %s", async (format) => {
  const options = { style: { print: "answers", format }, costOnly: true };
  const shards = [];
  for (const part of [1, 2]) shards.push(streamOf(await matrix(SHORTEST, { ...options, shard: { part, of: 2 } })));
  expect(await captured((output) => mergeShards(shards, output))).toEqual(await matrix(SHORTEST, options));
});

test("shards that were snapped in different ways do not merge", async () => {
  const shard = async (part, snap) => streamOf(await rows(SHORTEST, ALL_PAIRS, { shard: { part, of: 2 }, snap }));
  const shards = [await shard(1, "edge"), await shard(2, "vertex")];
  await expect(captured((output) => mergeShards(shards, output))).rejects.toThrow(/made with other/);
});

test("a batch tells of the first few far positions, with their lines", async () => {
  const warnings = [];
  const text = Array.from({ length: 9 }, (_, i) => `@${at(i, 1000)}\t@${STREET}\n`).join("");
  await rows(SHORTEST, text, { onWarning: (message) => warnings.push(message) });
  expect(warnings[1]).toBe('standard input:2: from is "@1001,2000", which is 700 m from the nearest usable edge');
  expect(warnings.slice(5)).toEqual(["more positions lie far from the network"]);
});

test("lines may list positions among ids", async () => {
  const answers = recordsOf(await matrix(SHORTEST, { costOnly: true }, `@1100,1000\n${graph.ids.id(0)}\n`));
  expect(answers.map(({ cost }) => cost)).toEqual([0, 100, 100, 0]);
});

test("the parts give a position's nearest vertex, and a batch still finds its edge", async () => {
  const pairs = await selectPairs(graph, { ids: [`@${STREET}`] }, { ids: [`@${at(900, 0)}`] });
  expect([...pairs.sources, ...pairs.targets]).toEqual([0, 1]);
  expect(bindParameter(graph, { name: "via", type: "vertex" }, `@${STREET}`)).toBe(0);
  const costOf = async (asked) =>
    JSON.parse(await captured((output) => runBatch(graph, planOf(SHORTEST), asked, output))).cost;
  expect(await costOf(pairs)).toBe(800);
  expect(await costOf({ ...pairs, sources: Int32Array.of(1) })).toBe(100);
});
