// What version 0.1.0 released must go on working: its exports, and the files that it wrote.
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import * as opq from "../../src/index.ts";
import { captured } from "../support/captured.js";
import { exportsOf } from "./support.js";

const VALUES =
  `ANSWER_FORMATS ClosedPipe FREE INPUT_FORMATS OSM_PROFILES OpqError PATH_FORMATS SPEED_UPS SPEED_UP_DESCRIPTIONS
  UsageError adoptGraph bindParameter buildIndex buildIndexSync cellOf checkFactors closure coordinatesOf
  createPlan createRouter createSolver defaultSpec describeGraph emitKernel explainPlan graphChunks
  graphFromRecords indexChunks isGraphFile labelWarnings loadGraph mergeShards moduleFault openInput openOutput
  openQueries openResumableOutput parseLiteral parsePlan printPaths printTreePaths readGraph readIndex readText
  rowOfRequest runBatch selectPairs semiringOfModule serializePlan shapeOf shareGraph tailOf withOutput
  withoutSpeedUps writeClosure`.split(/\s+/);

const TYPES =
  `Answer AnswerStyle BatchOptions BatchReport Cell ClosureOptions Column ColumnSchema Coordinates Edge Factor Fan
  Faults Graph GraphRecords Index IndexOptions Input InputFormat Literal LoadOptions MergeOptions OsmProfile
  Output Pairs Parameter Path PathStyle Plan PlanOptions Point Query QueryInput QueryRows Request Route Router
  RouterOptions Schema Shard SharedGraph Side Solver SolverOptions Source SpecSource SpeedUp StarSemiring Style
  WriteClosureOptions`.split(/\s+/);

test("all 105 released names are exported", () => {
  const exported = exportsOf("src/index.ts").symbols.map(({ name }) => name);
  expect(new Set([...VALUES, ...TYPES]).size).toBe(105);
  expect(VALUES.filter((name) => opq[name] === undefined)).toEqual([]);
  expect(TYPES.filter((name) => !exported.includes(name))).toEqual([]);
});

test("the only values added since are the front's", () => {
  expect(
    Object.keys(opq)
      .filter((name) => !VALUES.includes(name))
      .sort(),
  ).toEqual(["createPathfinder", "saveGraph"]);
});

const file = (name) => `fixtures/formats/${name}`;
const AS_PATHS = { print: "paths", format: "ndjson" };
const linesOf = (bytes) => String(bytes).trimEnd().split("\n").map(JSON.parse);
const ferries = await opq.readGraph(file("graph-v1.csr"));

test("a graph keeps every id, edge and cell", () => {
  const finder = opq.createPathfinder(ferries, "minimize sum(e.time)");
  const { routes } = finder.routes({ from: "quay", to: "skär", k: 9, with: ["time", "boat", "fare", "fuel"] });
  expect(routes).toMatchObject([
    {
      cost: 20.5,
      vertices: ["quay", "holm", "skär"],
      edges: [1, 2],
      with: { time: [12.5, 8], boat: ["Tern", "Eider"], fare: [3, null], fuel: [true, false, null] },
    },
    { cost: 25, edges: [3], with: { time: [25], boat: ["Tern"], fare: [5] } },
  ]);
});

test("a graph keeps the bans and penalties of its turns", async () => {
  const spec = "minimize sum(e.time) + sum(turn(prev(e), e).penalty)";
  const routesOn = (graph) => opq.createPathfinder(graph, spec).routes({ from: "a1", to: "c3", k: 9 }).routes;
  const routes = routesOn(await opq.loadGraph(file("graph-turns-v1.csr")));
  const fresh = await opq.loadGraph("fixtures/recipes/grid.csv", { turns: "fixtures/recipes/grid-turns.csv" });
  // Of the six ways across the grid, one is banned.
  expect([routes.length, routes[0].cost]).toEqual([5, 12]);
  expect(routes).toEqual(routesOn(fresh));
});

test("a plan keeps its spec and its values, and answers", async () => {
  const plan = opq.parsePlan(readFileSync(file("plan-v1.plan"), "utf8"), "plan", ferries.schema);
  const pairs = await opq.selectPairs(ferries);
  const bytes = await captured((out) => opq.runBatch(ferries, plan, pairs, out, { style: AS_PATHS, reachable: true }));
  expect(linesOf(bytes)).toEqual([
    { query: 3, from: "quay", to: "skär", status: "ok", cost: 2, vertices: ["quay", "holm", "skär"], edges: [1, 2] },
  ]);
});

test("an index is read by the search, and gives every pair's cost", async () => {
  const ring = await opq.loadGraph(file("ring-time.gr"), { attr: [{ name: "dist", source: file("ring-length.gr") }] });
  const plan = opq.createPlan(ring.schema, await opq.readText(file("index-v1.opq")));
  const index = await opq.readIndex(file("index-v1.idx"));
  const read = new Set();
  const watched = (hierarchy) => new Proxy(hierarchy, { get: (target, name) => (read.add(name), target[name]) });
  const hierarchies = new Map([...index.hierarchies].map(([name, hierarchy]) => [name, watched(hierarchy)]));
  const router = opq.createRouter(ring, plan, { index: { ...index, hierarchies } });
  const ids = [1, 2, 3, 4];
  const costs = (limit) =>
    ids.map((from) => ids.map((to) => router.route({ from, to, parameters: { limit } })[0].cost ?? "-").join(" "));
  // Each path must take the short cut from 1 to 3.
  expect(costs(10_000)).toEqual(["145 185 80 110", "235 275 170 200", "210 250 145 175", "180 220 115 145"]);
  expect(costs(1500)).toEqual(["- - 80 110", "- - - -", "- - - -", "- - 115 -"]);
  expect(read).toContain("upWeight");
});

test("a tree gives each of its pairs", async () => {
  const sources = { tree: file("tree-v1.tree"), pairs: Readable.from(["holm quay\nholm holm\nholm skär\n"]) };
  expect(linesOf(await captured((output) => opq.printTreePaths(ferries, sources, output, AS_PATHS)))).toMatchObject([
    { status: "none" },
    { cost: 0, vertices: ["holm"], edges: [] },
    { cost: 8, vertices: ["holm", "skär"], edges: [2] },
  ]);
});

test("shards merge, and their answers become paths", async () => {
  const merged = (format) =>
    captured((output) => opq.mergeShards([file(`shard-v1-2.${format}`), file(`shard-v1-1.${format}`)], output));
  expect(String(await merged("tsv"))).toBe(
    "from\tto\tstatus\tcost\nhome\tharbour\tok\t13\nhome\thome\tok\t0\nharbour\tharbour\tok\t0\n",
  );
  const [town, answers] = [await opq.loadGraph("fixtures/town.csv"), Readable.from([await merged("ndjson")])];
  expect(linesOf(await captured((output) => opq.printPaths(town, answers, output, AS_PATHS)))).toMatchObject([
    { query: 1, cost: 13, edges: [19, 29, 31, 33] },
    { query: 2, cost: 0, vertices: ["home"] },
    { query: 3, cost: 0, vertices: ["harbour"] },
  ]);
});
