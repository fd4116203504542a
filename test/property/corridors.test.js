// Corridors, signed limits, time windows, query weights and the ladders of an index, on towns large enough to need them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildIndexSync, FREE, SPEED_UPS, withoutSpeedUps } from "../../dist/index.js";
import { settings } from "../support/runs.js";
import { expectCost, scene } from "../support/trip-scenes.js";
import { bestTrip, CONDITIONS, OBJECTIVES, TOWN_SIZE } from "../support/trips.js";
import { planOf, verifying } from "../support/variants.js";

const specs = fc.tuple(
  fc.nat(),
  fc.constantFrom(...Object.keys(OBJECTIVES)),
  fc.uniqueArray(fc.constantFrom(...Object.keys(CONDITIONS)), { maxLength: 3 }),
);

test("random questions match an exhaustive search, with an index or none, and with any speed-up off", () => {
  const check = ([seed, ...names]) => {
    const { below, edges, graph, plan, objective, conditions, question, solverOf } = scene(seed, ...names);
    const [index, off] = [
      buildIndexSync(graph, plan),
      ["corridor", "lagrangian", "query-weights", "time-windows"][below(4)],
    ];
    const solvers = {
      plain: solverOf([]),
      wasm: solverOf([], { prefersWasm: true }),
      indexed: solverOf([], { index }),
      [`no ${off}`]: solverOf([off], below(2) ? { index } : {}),
    };
    if (index.pareto)
      solvers.rungs = solverOf([], { index: buildIndexSync(graph, withoutSpeedUps(plan, ["pareto-shortcuts"])) });
    for (let i = 0; i < 6; i++) {
      const { p, query } = question();
      const { cost } = bestTrip(edges, objective, conditions, query, p);
      for (const [how, solver] of Object.entries(solvers)) expectCost(solver, query, cost, how);
      if (i > 0 || !(cost > 0 && cost < Infinity)) continue;
      expectCost(solverOf([], { index, maxCost: cost * 1.001 }), query, cost, "just within the most");
      expectCost(solverOf([], { maxCost: cost * 0.999 }), query, Infinity, "just past the most");
      expect(solverOf([], { epsilon: 0.1 }).solve(query)[0].cost).toBeLessThanOrEqual(1.1 * cost);
    }
  };
  fc.assert(fc.property(specs, check), settings("corridors", 40));
});

test("from positions on edges, and from anywhere, they match the search with no bounds", () => {
  const check = ([seed, ...names]) => {
    const { below, graph, plan, question, solverOf } = scene(seed, ...names);
    const plain = solverOf(SPEED_UPS.filter((name) => name !== "dominance"));
    const solvers = { plain: solverOf([]), indexed: solverOf([], { index: buildIndexSync(graph, plan) }) };
    for (let i = 0; i < 4; i++) {
      const { query } = question();
      const positions = [query.from, query.to].map((vertex) => ({
        arc: Math.min(graph.firstOut[vertex], graph.head.length - 1),
        fraction: (1 + below(9)) / 10,
      }));
      const asked = i === 0 ? { ...query, from: FREE } : { ...query, from: TOWN_SIZE, to: TOWN_SIZE + 1, positions };
      const [{ cost = Infinity, status }] = plain.solve(asked);
      if (status !== "limit") for (const [how, solver] of Object.entries(solvers)) expectCost(solver, asked, cost, how);
    }
  };
  // A part has the whole edge's energy, so turning back within an edge can gain some without end.
  const finite = specs.filter(([, , conditions]) => !conditions.includes("energy"));
  fc.assert(fc.property(finite, check), settings("corridors with positions", 25));
});

describe.each([
  ["corridor", "time", ["toll", "climb"], false],
  ["corridor", "time", ["overlap"], true],
  ["signed-limits", "time", ["energy"], false],
  ["signed-limits", "time", ["battery"], true],
  ["time-windows", "toll", ["deadline"], false],
  ["time-windows", "arrival", [], true],
  ["query-weights", "value of time", [], true],
  ["query-weights", "time", ["truck"], true],
])("%s, for %s under %j", (name, objective, conditions, isIndexed) => {
  test("takes part, and spares labels", () => {
    const { graph, plan, question, solverOf } = scene(7, objective, conditions);
    const queries = Array.from({ length: 25 }, () => question().query);
    const [on, off] = [[], [name]].map((names) => {
      const without = [...names, "pareto-shortcuts"];
      const solver = solverOf(
        without,
        isIndexed ? { index: buildIndexSync(graph, withoutSpeedUps(plan, without)) } : {},
      );
      for (const query of queries) solver.solve(query);
      expect(solver.stats.unindexed).toEqual({});
      return solver.stats.labels;
    });
    expect(on).toBeLessThan(0.9 * off);
  });
});

test("a parameter in a filter or a weight is searched from both ends, and any sign of it can use the index", () => {
  for (const [objective, conditions] of [
    ["value of time", []],
    ["time", ["truck", "closures"]],
  ]) {
    const solver = scene(7, objective, conditions);
    const searching = solver.solverOf([]);
    searching.solve(solver.question().query);
    expect(Object.keys(searching.stats.engines)).toEqual(["bidirectional-dijkstra"]);
  }
  const { graph, plan, solverOf } = scene(7, "time", ["truck"]);
  const indexed = solverOf([], { index: buildIndexSync(graph, plan) });
  indexed.solve({ from: 0, to: 5, parameters: [-3] });
  expect(indexed.stats.unindexed).toEqual({});
});

test("queries in a row share their weights only while their values are the same", () => {
  const { edges, objective, conditions, question, solverOf } = scene(7, "time", ["truck"]);
  const solver = solverOf([]);
  for (const height of [2, 2, 5, 5, 2, 3.5, 3.5]) {
    const { p, query } = question();
    const { cost } = bestTrip(edges, objective, conditions, query, { ...p, height });
    expectCost(solver, { ...query, parameters: [height] }, cost, `a height of ${height}`);
  }
});

test("an index that was built without the newer speed-ups still serves", () => {
  const { graph, plan, edges, objective, conditions, question, solverOf } = scene(7, "time", ["truck", "battery"]);
  const index = buildIndexSync(graph, withoutSpeedUps(plan, ["query-weights", "normal-form"]));
  expect(index.key).not.toBe(buildIndexSync(graph, plan).key);
  const [solver, { p, query }] = [solverOf([], { index }), question()];
  expectCost(solver, query, bestTrip(edges, objective, conditions, query, p).cost, "an older index");
  expect(solver.stats.unindexed).toEqual({});
});

test("a clock that reads a parameter can be indexed", () => {
  const { graph } = scene(7, "arrival", []);
  const step = "if e.profile != $closed then arrival(e.profile, at(x)) else at(x) + 999";
  const plan = planOf(graph, `param closed: text; minimize at(x) where real at(v) = 300; at(x -e-> v) = ${step};`);
  const query = { from: 0, to: TOWN_SIZE - 1, parameters: ["none"] };
  const [{ cost }] = verifying(graph, plan).solve(query);
  expectCost(verifying(graph, plan, { index: buildIndexSync(graph, plan) }), query, cost, "indexed");
});
