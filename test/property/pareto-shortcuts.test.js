// Hierarchies that keep every Pareto-optimal shortcut, on towns large enough to contract.
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildIndexSync, SPEED_UPS } from "../../dist/index.js";
import { limitsFor, settings } from "../support/runs.js";
import { expectCost, scene } from "../support/trip-scenes.js";
import { bestTrip, CONDITIONS, OBJECTIVES, TOWN_SIZE } from "../support/trips.js";
import { planOf, verifying } from "../support/variants.js";

const ENGINE = "pareto-hierarchy";
const SUMS = ["toll", "length", "climb", "energy", "truck"];
const GAUGES = ["battery", "charging", "breaks", "reserve"];

/** Whole hierarchies, large cores, and many needless shortcuts. */
const efforts = fc.constantFrom({}, { pairsPerNode: 1e4 }, { coreNodes: 40 }, { pairsPerNode: 9 }, { witnessArcs: 2 });

const specs = fc.tuple(
  fc.nat(),
  fc.constantFrom("time", "time", "thirds", "toll", "value of time"),
  fc.oneof(
    // Only a search under one limit is led by a price.
    fc.tuple(fc.constantFrom("toll", "length", "energy", "battery")),
    fc
      .tuple(fc.subarray(SUMS, { maxLength: 2 }), fc.subarray(GAUGES, { maxLength: 1 }))
      .map((names) => names.flat())
      .filter((names) => names.length > 0),
  ),
);

test("sums, filters and gauges match an exhaustive search", () => {
  let served = 0;
  const check = ([seed, ...names], effort) => {
    const { edges, graph, plan, objective, conditions, question, solverOf } = scene(seed, ...names);
    const index = buildIndexSync(graph, plan, effort);
    const solvers = { priced: solverOf([], { index }), unpriced: solverOf(["lagrangian"], { index }) };
    for (let i = 0; i < 6; i++) {
      const { p, query } = question();
      const { cost } = bestTrip(edges, objective, conditions, query, p);
      for (const [how, solver] of Object.entries(solvers)) expectCost(solver, query, cost, how);
      if (i > 0 || !(cost > 0 && cost < Infinity)) continue;
      expectCost(solverOf([], { index, maxCost: cost * 1.001 }), query, cost, "just within the most");
      expectCost(solverOf([], { index, maxCost: cost * 0.999 }), query, Infinity, "just past the most");
    }
    served += solvers.priced.stats.engines[ENGINE] ?? 0;
  };
  fc.assert(fc.property(specs, efforts, check), settings("pareto shortcuts", 30));
  expect(served).toBeGreaterThan(90);
});

test("from positions on edges, they match the search with no bounds", () => {
  let served = 0;
  const check = (seed, objective, conditions, effort) => {
    const { below, graph, plan, question, solverOf } = scene(seed, objective, conditions);
    const plain = solverOf(SPEED_UPS.filter((name) => name !== "dominance"));
    const indexed = solverOf([], { index: buildIndexSync(graph, plan, effort) });
    for (let i = 0; i < 4; i++) {
      const { query } = question();
      const arcs = [query.from, i === 0 ? query.from : query.to].map((vertex) => graph.firstOut[vertex]);
      const positions = arcs.map((arc) => ({
        arc: Math.min(arc, graph.head.length - 1),
        fraction: (1 + below(9)) / 10,
      }));
      const asked = { ...query, from: TOWN_SIZE, to: TOWN_SIZE + 1, positions };
      expectCost(indexed, asked, plain.solve(asked)[0].cost ?? Infinity, "indexed");
    }
    served += indexed.stats.engines[ENGINE] ?? 0;
  };
  const conditions = fc.subarray(["toll", "length", "truck"], { minLength: 1 });
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom("time", "value of time"), conditions, efforts, check),
    settings("pareto shortcuts with positions", 12),
  );
  expect(served).toBeGreaterThan(0);
});

test("a front has the best path under each limit on its second objective", () => {
  const check = (seed, [first, second], effort) => {
    const { below, edges, graph } = scene(seed, "time", []);
    const plan = planOf(graph, `minimize pareto(sum(e.${first}), sum(e.${second}))`);
    const solver = verifying(graph, plan, { ...limitsFor(false), index: buildIndexSync(graph, plan, effort) });
    const ends = { from: below(TOWN_SIZE), to: below(TOWN_SIZE) };
    const front = solver.solve({ ...ends, parameters: [] }).flatMap(({ cost }) => (cost ? [cost] : []));
    const bestWithin = (most) =>
      bestTrip(edges, OBJECTIVES[first], [CONDITIONS[second]], ends, { [second]: most }).cost;
    expect(front[0]?.[0] ?? Infinity).toBe(bestWithin(1e9));
    front.forEach(([time, used], i) => {
      expect([bestWithin(used), bestWithin(used - 1)]).toEqual([time, front[i + 1]?.[0] ?? Infinity]);
    });
    expect(Object.keys(solver.stats.engines)).toEqual([ENGINE]);
  };
  const objectives = fc.constantFrom(["time", "toll"], ["time", "length"], ["toll", "length"]);
  fc.assert(fc.property(fc.nat(), objectives, efforts, check), settings("pareto fronts", 10));
});
