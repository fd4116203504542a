import { execa } from "execa";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createPathfinder, graphFromRecords, loadGraph, OpqError, saveGraph } from "../../src/index.ts";
import { scratchFolder } from "./support.js";

const town = await loadGraph("fixtures/town.csv", { vertices: "fixtures/town-places.csv" });
const FARE = readFileSync("fixtures/specs/fare.opq", "utf8");
const FRONT = "minimize pareto(sum(e.time), sum(e.toll))";
const trip = { from: "home", to: "harbour" };
const graphOf = (...edges) => graphFromRecords({ edges: edges.map(([from, to, w]) => ({ from, to, w })) });
const tool = async (name, ...args) => (await execa(`bin/${name}`, args)).stdout.split("\n").map(JSON.parse);

test("a route is the tools' own", async () => {
  const flags = ["--from", "home", "--to", "harbour", "--with", "line", "-D", "fare=3"];
  const [{ query, ...printed }] = await tool("opq", "fixtures/town.csv", "fixtures/specs/fare.opq", ...flags);
  const route = createPathfinder(town, FARE).route({ ...trip, with: ["line"], parameters: { fare: 3 } });
  expect([query, route]).toEqual([1, { ...printed, costs: [printed.cost] }]);
});

test("with no spec, the weight column is minimized", () => {
  expect(createPathfinder(town).cost(trip)).toStrictEqual({ ...trip, status: "ok", cost: 13, costs: [13] });
});

test("a request overrides the pathfinder, which overrides the spec, and undefined overrides nothing", () => {
  const finder = createPathfinder(town, FARE, { parameters: { fare: 0 }, maxCost: 30 });
  const requests = [{}, { maxCost: undefined }, { maxCost: 99 }, { parameters: { fare: 6 } }, {}];
  expect(requests.map((more) => finder.cost({ ...trip, ...more }).cost)).toEqual([
    undefined,
    undefined,
    40,
    16,
    undefined,
  ]);
  expect(finder.cost({ ...trip, maxCost: 99, parameters: { fare: undefined } }).cost).toBe(40);
});

test("more kinds of request than there are solvers kept get their own answers", () => {
  const finder = createPathfinder(town);
  const counts = [1, 2, 3, 4, 5, 6, 1, 6, 2];
  expect(counts.map((k) => finder.routes({ ...trip, k }).routes.length)).toEqual(counts);
});

test("ends and parameters may be positions, and null is a free end", async () => {
  const spec = `param via: vertex; param shut: vertices;
    minimize sum(e.time) s.t. any(v == $via) && all(!(v in $shut))`;
  const parameters = { via: [10.016, 54.01], shut: [[10.006, 54.002], "station"] };
  const expected = { from: "home", to: "park", cost: 23, vertices: ["home", "school", "park"], fromDistance: 0 };
  const request = { from: [10, 54], to: null };
  expect(createPathfinder(town, spec, { parameters }).route(request)).toMatchObject(expected);
  const finder = createPathfinder(town, spec);
  expect(finder.route({ ...request, parameters })).toMatchObject(expected);
  const { costs } = await finder.matrix({ sources: [[10, 54]], targets: ["park"], parameters });
  expect(costs).toEqual([Float64Array.of(23)]);
});

test("several objectives give a first cost and all costs", () => {
  const { status, routes } = createPathfinder(town, FRONT).routes(trip);
  expect([status, routes[0].cost, routes.at(-1).costs]).toEqual(["ok", 13, [40, 0]]);
});

test("each way to fail has its status", () => {
  const finder = createPathfinder(graphOf(["a", "b", 1], ["b", "c", 0], ["c", "b", 0], ["d", "d", -1]));
  expect(finder.route({ from: "b", to: "a" })).toEqual({ status: "none" });
  expect(finder.routes({ from: "b", to: "a", k: 2 })).toEqual({ status: "none", routes: [] });
  expect(finder.cost({ from: "d", to: "d" })).toEqual({ status: "unbounded" });
  expect(finder.routes({ from: "a", to: "c", allOptimal: true, k: 2 })).toMatchObject({
    status: "limit",
    message: expect.stringContaining("raise `k`"),
    routes: [{ cost: 1 }, { cost: 1 }],
  });
});

test("a path too long to list is a limit, and still has a cost", () => {
  const rules = Array.from({ length: 30 }, (_, i) => `S${i} -> S${i + 1} S${i + 1};`).join(" ");
  const spec = `grammar G { ${rules} S30 -> "1"; } minimize sum(e.w) s.t. derives(e.w, G)`;
  const [finder, loop] = [createPathfinder(graphOf(["a", "a", 1]), spec), { from: "a", to: "a" }];
  expect(finder.route(loop)).toEqual({ status: "limit", message: expect.stringContaining("the path has") });
  expect(finder.cost(loop).cost).toBe(2 ** 30);
});

const finder = createPathfinder(town, FARE);

test.each([
  [() => finder.route({ from: "home" }), "found undefined for `to` of route"],
  [() => finder.route(), "for `from` of route"],
  [() => finder.route("home", "park"), 'found "home" for the options of route'],
  [() => finder.route({ form: "home", to: "park" }), 'route has no option "form"; did you mean "from"?'],
  [() => finder.route({ ...trip, k: 2 }), 'route has no option "k"'],
  [() => finder.route({ ...trip, to: "nowhere" }), 'to is "nowhere", but no vertex'],
  [() => finder.route({ ...trip, with: ["lien"] }), '`with`: the graph has no column "lien"; did you mean "line"?'],
  [() => finder.route({ ...trip, with: "line" }), "expected an array"],
  [() => finder.route({ ...trip, parameters: { fair: 1 } }), 'no parameter "fair"; did you mean "fare"?'],
  [() => finder.route({ ...trip, parameters: new Map() }), "`parameters` of route, expected a plain object"],
  [() => finder.cost({ ...trip, parameters: { fare: "dear" } }), 'found "dear" for $fare'],
  [() => finder.cost({ ...trip, maxCost: NaN }), "found NaN for `maxCost` of cost"],
  [() => finder.routes({ ...trip, k: 2, epsilon: 0.1 }), "`k` lists paths in their exact order; leave out `epsilon`"],
  [() => finder.matrix({ source: ["home"] }), 'did you mean "sources"?'],
  [() => finder.matrix({ threads: 0 }), "found 0 for `threads` of matrix"],
  [() => finder.buildIndex({ thread: 1 }), 'did you mean "threads"?'],
  [() => finder.saveIndex("index"), "there is no index to save"],
  [() => finder.openIndex("fixtures/formats/index-v1.idx"), "another graph; rebuild it with `buildIndex`"],
  [() => createPathfinder(town, FRONT).route(trip), "use `routes`"],
  [() => createPathfinder(town, FRONT).matrix(), "the goal has several objectives"],
  [() => createPathfinder(town, FRONT, { maxCost: 3 }), "`maxCost` needs a goal"],
  [() => createPathfinder(town, "minimize sum(e.tiem)"), "spec:1:16: "],
  [() => createPathfinder(town, { maxCost: 3 }), "for the spec of createPathfinder"],
  [() => createPathfinder(Promise.resolve(town)), "for the graph of createPathfinder"],
  [() => createPathfinder(town, "param n: int; minimize hops(x) s.t. hops(x) > $n").cost(trip), "`parameters.n`"],
  [() => saveGraph(town), "for the file of saveGraph"],
])("bad request %# is refused", async (call, message) => {
  const outcome = (async () => call())();
  await expect(outcome).rejects.toThrow(message);
  await expect(outcome).rejects.toThrow(OpqError);
});

test("a label that the graph never uses gets a warning", () => {
  const warnings = [];
  createPathfinder(town, 'minimize hops(x) s.t. all(e.mode != "buss")', { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining('did you mean "bus"?')]);
});

test("a matrix holds each pair's cost", async () => {
  const request = { parameters: { fare: 2 }, maxCost: 40 };
  const { status, sources, targets, costs } = await finder.matrix(request);
  const expected = sources.map((from) => targets.map((to) => finder.cost({ from, to, ...request }).cost ?? Infinity));
  expect([status, sources.length, costs.map((row) => [...row])]).toEqual(["ok", 10, expected]);
  expect(expected.flat()).toContain(Infinity);
  expect(await finder.matrix({ sources: [] })).toMatchObject({ status: "ok", costs: [] });
  expect((await finder.matrix({ sources: ["home"], targets: [] })).costs).toEqual([new Float64Array()]);
});

test("a matrix that threads share is the same", async () => {
  const edges = Array.from({ length: 4000 }, (_, i) => ({ from: i % 1000, to: (i * i + (i >> 3)) % 1000, w: i % 7 }));
  const large = createPathfinder(graphFromRecords({ edges }));
  const bytes = async (threads) => Buffer.from((await large.matrix({ threads })).costs[0].buffer);
  expect((await bytes(2)).equals(await bytes(1))).toBe(true);
});

test("a matrix tells no path from an unbounded one, whichever way the goal points", async () => {
  const graph = graphOf(["a", "b", 2], ["c", "c", -1], ["d", "d", 1]);
  const rows = async (spec) => (await createPathfinder(graph, spec).matrix()).costs;
  const [least, most] = [await rows("minimize sum(e.w)"), await rows("maximize sum(e.w)")];
  expect([least[0][1], least[1][0], least[2][2]]).toEqual([2, Infinity, -Infinity]);
  expect([most[0][1], most[1][0], most[3][3]]).toEqual([2, -Infinity, Infinity]);
});

test("a matrix with a failed search is incomplete, and says where", async () => {
  const graph = graphOf(["a", "b", 2 ** 52], ["b", "c", 2 ** 52], ["c", "d", 2 ** 52]);
  const matrix = await createPathfinder(graph).matrix({ sources: ["c", "a"], targets: ["b", "d"] });
  expect(matrix).toMatchObject({
    status: "incomplete",
    message: expect.stringContaining('no answer for 1 of 4 pairs; from "a" to "d": '),
    costs: [Float64Array.of(Infinity, 2 ** 52), Float64Array.of(2 ** 52, NaN)],
  });
});

test("graphs and indexes pass between the library and the tools", async () => {
  const folder = scratchFolder();
  const [graph, plan, ours, theirs] = ["graph", "plan", "ours", "theirs"].map((name) => join(folder, name));
  const options = { parameters: { fare: 3 } };
  const builder = createPathfinder(town, FARE.replaceAll("\n", "\r\n"), options);
  expect(await builder.buildIndex()).toEqual({ status: "ok" });
  await Promise.all([saveGraph(town, graph), builder.saveIndex(ours)]);
  await execa("bin/opq-plan", [graph, "fixtures/specs/fare.opq", "-D", "fare=3", "-o", plan]);
  await execa("bin/opq-index", [graph, plan, "-o", theirs]);
  expect(readFileSync(ours)).toEqual(readFileSync(theirs));
  const opener = createPathfinder(await loadGraph(graph), FARE, options);
  const before = opener.route(trip);
  expect(await opener.openIndex(theirs)).toEqual({ status: "ok" });
  expect([opener.route(trip).cost, builder.route(trip).cost]).toEqual([before.cost, before.cost]);
  await expect(createPathfinder(town, "minimize hops(x)").openIndex(theirs)).rejects.toThrow("rebuild it");
});

test("routes and matrices read the index, also after routes without it", async () => {
  const indexed = createPathfinder(town);
  indexed.cost(trip);
  await indexed.buildIndex();
  // With its weights doubled, only an answer that comes from the index doubles.
  for (const { upWeight, downWeight } of indexed.index.hierarchies.values())
    for (const weights of [upWeight, downWeight]) weights.set(weights.map((weight) => 2 * weight));
  const { costs } = await indexed.matrix({ sources: ["home"], targets: ["harbour", "park"] });
  expect([indexed.cost(trip).cost, costs[0][0]]).toEqual([26, 26]);
});

test("an index that cannot help is empty, and says why", async () => {
  const least = createPathfinder(town, "minimize smallest(e.time)");
  expect(await least.buildIndex()).toEqual({ status: "empty", message: expect.stringMatching(/\w/) });
  expect(least.route(trip).status).toBe("ok");
});

test("the explanation speaks of the library", () => {
  const text = createPathfinder(town, "param n: int; minimize sum(e.time) s.t. hops(x) <= $n").explain();
  expect(text).toContain("`parameters`");
  expect(text).not.toMatch(/opq-| -D| --\w/);
});
