// Paths that weigh what their heaviest edge does, and widest paths.
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildIndexSync, createSolver, withoutSpeedUps } from "../../dist/index.js";
import { byRounds, checkGoals } from "../support/check-goals.js";
import { checkStreets } from "../support/check-streets.js";
import { conditions, plain } from "../support/goal-families.js";
import { amount } from "../support/local-terms.js";
import { foldScope } from "../support/path-terms.js";
import { expectEngines, settings } from "../support/runs.js";
import { e, edgeColumn } from "../support/terms.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";
import { SMALL } from "../support/worlds.js";

const ENGINES = ["bidirectional-bottleneck", "bottleneck-hierarchy"];

const item = (d, isSigned) =>
  d.oneIn(3)
    ? amount(d, foldScope(d), true)
    : edgeColumn(e, d.pick("time", "length", isSigned ? "climb" : "toll", "width"));

test("bottlenecks match brute force", () => {
  const family = (d) => {
    const sign = d.pick(1, -1);
    const first = { term: d.fold(sign > 0 ? "largest" : "smallest", item(d, sign < 0)), sign, steady: true };
    const goals = d.oneIn(5) ? [first, plain(d)] : [first];
    return { goals, goalSlots: d.accumulators.length, condition: conditions(d, 1) };
  };
  expectEngines(checkGoals("bottlenecks", family, byRounds, 25, SMALL).engines, ENGINES);
});

test("bottlenecks match brute force under the rules of the road", () => {
  const family = (d) => ({ objective: d.fold("largest", edgeColumn(e, d.pick("time", "toll"))) });
  expectEngines(checkStreets("bottlenecks", family, 6), ENGINES);
});

const SIDE = 16;
const CELLS = SIDE * SIDE;

/** A grid whose two directions differ, with a few edges missing. */
function gridOf(weights) {
  const edges = weights.flatMap((w, i) => {
    const from = i >> 2;
    return w < 0 ? [] : [{ from, to: (from + [1, SIDE, CELLS - 1, CELLS - SIDE][i & 3]) % CELLS, w }];
  });
  return graphOf({ vertices: Array.from({ length: CELLS }, (_, id) => ({ id })), edges });
}

test("on a grid, both engines give paths without cycles at the costs of a plain search", () => {
  const weights = fc.array(fc.integer({ min: -6, max: 30 }), { minLength: 4 * CELLS, maxLength: 4 * CELLS });
  const goals = fc.constantFrom("minimize largest(e.w)", "maximize smallest(e.w / 7)", "minimize largest(e.w % 3)");
  const property = fc.property(weights, goals, (weights, goal) => {
    const graph = gridOf(weights);
    const plan = planOf(graph, goal);
    const slow = createSolver(graph, withoutSpeedUps(plan, ["bottlenecks"]));
    for (const solver of [VARIANTS.default(graph, plan), VARIANTS.indexed(graph, plan)]) {
      for (let from = 0; from < CELLS; from += 5) {
        const query = { from, to: (from * 37) % CELLS, parameters: [] };
        const [[{ status, cost, arcs = [] }], [expected]] = [solver.solve(query), slow.solve(query)];
        expect([status, cost]).toEqual([expected.status, expected.cost]);
        expect(new Set([from, ...arcs.map((arc) => graph.head[arc])]).size).toBe(arcs.length + 1);
      }
      expect(ENGINES).toEqual(expect.arrayContaining(Object.keys(solver.stats.engines)));
    }
  });
  fc.assert(property, settings("bottlenecks on a grid", 6));
});

test("an index of bottlenecks and one of sums are not taken for each other", () => {
  const graph = gridOf(Array.from({ length: 4 * CELLS }, (_, i) => (i * i) % 11));
  const plans = ["minimize largest(e.w)", "minimize sum(e.w)"].map((text) => planOf(graph, text));
  const indexes = plans.map((plan) => buildIndexSync(graph, plan));
  const query = { from: 0, to: CELLS / 2 + 7, parameters: [] };
  plans.forEach((plan, i) => {
    expect(() => createSolver(graph, plan, { index: indexes[1 - i] })).toThrow(/another plan/);
    const index = buildIndexSync(graph, plan, { like: indexes[1 - i] });
    expect(createSolver(graph, plan, { index }).solve(query)[0].cost).toBe(
      createSolver(graph, plan).solve(query)[0].cost,
    );
  });
});
