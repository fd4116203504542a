import fc from "fast-check";
import { expect, test, vi } from "vitest";
import * as opq from "../../src/index.js";
import { RUNS } from "../hierarchy/support.js";
import { captured } from "./support.js";

vi.setConfig({ testTimeout: 30_000 });

const planOf = (graph, text) => opq.createPlan(graph.schema, { text, file: "test" });

async function costs(graph, plan, index) {
  const pairs = await opq.selectPairs(graph);
  const options = { index, costOnly: true, threads: 1 };
  return String(await captured((output) => opq.runBatch(graph, plan, pairs, output, options)));
}

const SPECS = [
  "minimize sum(e.a)",
  "minimize sum(e.b)",
  "minimize sum(e.a + 0.5 * e.b) s.t. all(e.a != 2)",
  "minimize sum(e.a) s.t. sum(e.b) <= 6",
  "minimize sum(e.b) s.t. count(e.a == 1) % 2 == 0",
];

test("an index like that of any other spec and weights changes no cost", () => {
  const edge = fc.record({ from: fc.nat(7), to: fc.nat(7), a: fc.nat(4), b: fc.nat(4) });
  const [edges, spec] = [fc.array(edge, { minLength: 8, maxLength: 24 }), fc.constantFrom(...SPECS)];
  return fc.assert(
    fc.asyncProperty(edges, spec, spec, async (edges, oldSpec, newSpec) => {
      const before = opq.graphFromRecords({ edges });
      const like = opq.buildIndexSync(before, planOf(before, oldSpec));
      const graph = opq.graphFromRecords({ edges: edges.map((each) => ({ ...each, a: each.b, b: each.a })) });
      const plan = planOf(graph, newSpec);
      expect(await costs(graph, plan, await opq.buildIndex(graph, plan, { like }))).toBe(await costs(graph, plan));
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 10 },
  );
});

test("a map with rules keeps its order when new weights change the U-turns that matter", async () => {
  const graph = await opq.loadGraph("fixtures/wrackham.osm");
  const like = opq.buildIndexSync(graph, planOf(graph, "minimize sum(e.time)"));
  const dodges = new Set([String(like.dodges.arcs)]);
  for (const weight of ["e.length", "e.length * e.length", "0 * e.length", "1"]) {
    const [plan, onWarning] = [planOf(graph, `minimize sum(${weight})`), vi.fn()];
    const index = opq.buildIndexSync(graph, plan, { like, onWarning });
    const fresh = opq.buildIndexSync(graph, plan);
    expect(onWarning).not.toHaveBeenCalled();
    expect(index.dodges).toEqual(fresh.dodges);
    dodges.add(String(index.dodges?.arcs));
    const [reused, plain] = [{ index }, {}].map((options) => opq.createRouter(graph, plan, options));
    const id = (i) => graph.ids.id(i % graph.schema.vertexCount);
    for (let i = 0; i < 60; i++) {
      const trip = { from: id(37 * i), to: id(101 * i + 5) };
      expect(reused.route(trip)[0].cost ?? -1).toBeCloseTo(plain.route(trip)[0].cost ?? -1, 3);
    }
  }
  expect(dodges.size).toBeGreaterThan(1);
});

test("an index of other nodes, or an empty one, is set aside with a warning", async () => {
  const graph = await opq.loadGraph("fixtures/town.csv");
  const plan = planOf(graph, "minimize sum(e.time)");
  const empty = opq.buildIndexSync(graph, planOf(graph, "minimize smallest(e.time)"));
  for (const [like, cause] of [
    [await opq.readIndex("fixtures/formats/index-v1.idx"), /index-v1.idx: it has \d+ nodes, but .* built afresh/],
    [empty, /it is empty/],
  ]) {
    const onWarning = vi.fn();
    expect(await opq.buildIndex(graph, plan, { like, onWarning })).toEqual(opq.buildIndexSync(graph, plan));
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(cause)]]);
  }
  expect(() => opq.buildIndexSync(graph, plan, { like: "old.idx" })).toThrow("expected an index");
});

test("a stored index of version 2 serves its plan", async () => {
  const graph = await opq.readGraph("fixtures/formats/graph-v2.csr");
  const plan = planOf(graph, "minimize sum(e.time) s.t. sum(e.length) <= 400");
  const index = await opq.readIndex("fixtures/formats/index-packed-v2.idx");
  expect(index.hierarchies.size).toBeGreaterThan(2);
  expect(await costs(graph, plan, index)).toBe(await costs(graph, plan));
});

test("Pareto shortcuts keep their order too", async () => {
  const graph = await opq.loadGraph("fixtures/town.csv");
  const [before, plan] = ["time", "toll"].map((name) => planOf(graph, `minimize sum(e.${name}) s.t. count(true) <= 3`));
  const like = opq.buildIndexSync(graph, before);
  const index = await opq.buildIndex(graph, plan, { like, poolFromArcs: 0 });
  expect(index.pareto.rank).toEqual(like.pareto.rank);
  expect(index.pareto).toEqual(opq.buildIndexSync(graph, plan, { like }).pareto);
  expect(await costs(graph, plan, index)).toBe(await costs(graph, plan));
});

test("a stored index with Pareto shortcuts serves its plan", async () => {
  const graph = await opq.readGraph("fixtures/formats/graph-v2.csr");
  const plan = planOf(graph, "minimize sum(e.time) s.t. count(true) <= 4");
  const index = await opq.readIndex("fixtures/formats/index-pareto-v2.idx");
  const solvers = [{ index }, {}].map((options) => opq.createSolver(graph, plan, { ...options, verify: true }));
  for (let to = 0; to < graph.schema.vertexCount; to++) {
    const [indexed, plain] = solvers.map((solver) => solver.solve({ from: 0, to, parameters: [] })[0]);
    expect([indexed.status, indexed.cost]).toEqual([plain.status, plain.cost]);
  }
  expect(solvers[0].stats.engines["rule-relaxation+pareto-hierarchy"]).toBeGreaterThan(0);
});
