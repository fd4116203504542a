import { expect, test } from "vitest";
import * as opq from "../../src/index.ts";
import { captured } from "../support/captured.js";

const town = await opq.loadGraph("fixtures/town.csv");
const spec = { text: "minimize sum(e.time)", file: "spec" };
const plan = opq.createPlan(town.schema, spec);
const pairs = await opq.selectPairs(town, { ids: ["home"] }, { ids: ["harbour"] });
const batch = (options) => captured((output) => opq.runBatch(town, plan, pairs, output, options));

test.each([
  [() => opq.createSolver(town, plan, { maxcost: 3 }), 'createSolver has no option "maxcost"; did you mean "maxCost"?'],
  [() => opq.createRouter(town, plan, { timeout: 3 }), 'did you mean "timeoutSeconds"?'],
  [() => opq.createRouter(town, plan, { defines: new Map() }), 'no option "defines"'],
  [() => opq.createPlan(town.schema, spec, { constructor: 1 }), 'no option "constructor"; it has defines, without'],
  [() => opq.createPlan(town.schema, spec, { without: ["bound"] }), 'did you mean "bounds"?'],
  [() => opq.withoutSpeedUps(plan, ["dominanse"]), 'did you mean "dominance"?'],
  [() => opq.graphFromRecords({ edges: [], undirect: true }), 'did you mean "undirected"?'],
  [() => opq.loadGraph("fixtures/town.csv", { format: "cvs" }), 'found "cvs" for `format` of loadGraph, expected one'],
  [() => opq.loadGraph("fixtures/town.csv", "csv"), 'found "csv" for the options of loadGraph'],
  [() => batch({ with: ["time"] }), 'runBatch has no option "with"'],
  [() => batch({ style: { print: "paths", format: "tsv", groupby: false } }), 'did you mean "groupBy"?'],
  [() => opq.printPaths(town, "answers", undefined, { print: "paths", fromat: "tsv" }), 'did you mean "format"?'],
])("bad options %# are refused", async (call, message) => {
  const outcome = (async () => call())();
  await expect(outcome).rejects.toThrow(message);
  await expect(outcome).rejects.toThrow(opq.UsageError);
});

test("a batch's options serve a solver and a router", async () => {
  const options = { maxCost: 12, threads: 1, style: { print: "answers", format: "tsv" }, onProgress: () => {} };
  const query = { from: pairs.sources[0], to: pairs.targets[0], parameters: [] };
  expect(String(await batch(options))).toContain("none");
  expect(opq.createRouter(town, plan, options).route({ from: "home", to: "harbour" })[0].status).toBe("none");
  const solver = opq.createSolver(town, plan, { ...options, defines: new Map(), with: [] });
  expect(solver.solve(query)).toEqual([{ status: "none" }]);
  expect(solver.stats.searches).toBeGreaterThan(0);
});

test("options for loading serve what reads text, and those of an index serve both builders", async () => {
  const loading = { encoding: "latin1", decimal: ",", undirected: true };
  expect((await opq.readText("fixtures/specs/fare.opq", loading)).text).toContain("minimize");
  expect((await opq.selectPairs(town, undefined, undefined, loading)).sources).toHaveLength(10);
  const queries = await opq.openQueries(
    await opq.openInput("fixtures/town.csv", loading),
    town,
    [],
    undefined,
    loading,
  );
  expect(queries.file).toBe("fixtures/town.csv");
  await queries.close();
  expect(opq.buildIndexSync(town, plan, { threads: 1 })).toEqual(await opq.buildIndex(town, plan, { threads: 1 }));
});

test("records may come in an object with other fields", () => {
  expect(opq.graphFromRecords({ title: "a road", edges: [{ from: 1, to: 2 }] }).schema.edgeCount).toBe(1);
});
