// Products that are searched as sums of logarithms.
import fc from "fast-check";
import { expect, test } from "vitest";
import { withoutSpeedUps } from "../../dist/index.js";
import { byListing, byRounds, checkGoals } from "../support/check-goals.js";
import { checkStreets } from "../support/check-streets.js";
import { conditions, plain, reliable } from "../support/goal-families.js";
import { localTest, ON_EDGE } from "../support/local-terms.js";
import { expectEngines, settings } from "../support/runs.js";
import { binary, choice, constant, e, edgeColumn, max, min } from "../support/terms.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";
import { SMALL } from "../support/worlds.js";

const share = edgeColumn(e, "share");
const fraction = (d) =>
  d.oneIn(3) ? choice(localTest(d, ON_EDGE), min(share, constant(1)), constant(0)) : min(share, constant(1));

function product(d, factor) {
  const times = (self) => (d.oneIn(2) ? binary(self, "*", factor) : binary(factor, "*", self));
  return d.oneOf(
    () => d.fold("product", factor),
    () => d.recursive("real", constant(d.pick(0.5, 1, 96)), times),
    () => d.recursive("real", constant(1), (self) => choice(localTest(d, ON_EDGE), times(self), self)),
  );
}

test("products match brute force", () => {
  const family = (d) => {
    const sign = d.pick(-1, -1, 1);
    const goals = [{ term: product(d, sign < 0 ? fraction(d) : max(share, constant(1))), sign, steady: true }];
    return { goals, goalSlots: d.accumulators.length, condition: conditions(d, 1) };
  };
  const inner = ["bidirectional-dijkstra", "contraction-hierarchy", "constrained-astar"];
  expectEngines(
    checkGoals("logarithms", family, byRounds, 20, SMALL).engines,
    inner.map((name) => `logarithms+${name}`),
  );
});

test.each([{}, { k: 4 }, { mode: "simple" }])(
  "products match brute force with positions and the rules of the road: %o",
  (options) => {
    const family = (d) => ({ objective: product(d, max(share, constant(1))) });
    expectEngines(checkStreets("logarithms", family, 4, options), ["logarithms"]);
  },
);

test("limits on products match brute force", () => {
  const family = (d) => {
    const goals = d.oneIn(3) ? [reliable(d), plain(d)] : [plain(d)];
    const goalSlots = d.accumulators.length;
    const condition = d.oneIn(3)
      ? binary(product(d, max(share, constant(1))), d.pick("<", "<="), constant(d.pick(2, 8, 192)))
      : binary(product(d, fraction(d)), d.pick(">", ">="), constant(d.pick(0.5, 0.125, 0.1)));
    return { goals, goalSlots, condition: binary(condition, "&&", binary(d.hops(), "<=", constant(5))) };
  };
  expectEngines(checkGoals("limits on products", family, byListing(5), 8).engines, ["constrained-astar"]);
});

const FACTORS = [0, 1, 1 - 2 ** -53, 1 - 2 ** -40, 0.999999, 0.9, 0.8, 0.72, 1e-30, 1e-200];
const COUNT = 20;
const vertex = fc.nat(COUNT - 1);
const edges = fc.array(fc.record({ from: vertex, to: vertex, p: fc.constantFrom(...FACTORS) }), {
  minLength: 40,
  maxLength: 60,
});

/** Bellman-Ford on the products themselves; -1 where there is no path. */
function greatestFrom(start, edges) {
  const best = Array.from({ length: COUNT }, (_, i) => (i === start ? 1 : -1));
  for (let round = 0; round < COUNT; round++)
    for (const { from, to, p } of edges) if (best[from] >= 0) best[to] = Math.max(best[to], best[from] * p);
  return best;
}

test("factors of 0, factors next to 1 and underflow give the greatest product, in pairs and in rows", () => {
  const engines = new Set();
  const vertices = Array.from({ length: COUNT }, (_, id) => ({ id }));
  const property = fc.property(edges, vertex, (edges, from) => {
    const graph = graphOf({ vertices, edges });
    const plan = planOf(graph, "maximize product(e.p)");
    const best = greatestFrom(from, edges);
    const query = (to) => ({ from, to, parameters: [] });
    const check = ([{ status, cost }], to, slack) => {
      expect(status).toBe(best[to] < 0 ? "none" : "ok");
      if (status === "ok") expect(Math.abs(cost - best[to])).toBeLessThanOrEqual(slack * best[to]);
    };
    for (const create of [VARIANTS.default, VARIANTS.indexed]) {
      const solver = create(graph, plan, { costOnly: true });
      const withPaths = create(graph, plan, {});
      const row = solver.solveFrom(query(0), Int32Array.from(best.keys()));
      best.forEach((_, to) => check(withPaths.solve(query(to)), to, 2 ** -48));
      best.forEach((_, to) => check(solver.solve(query(to)), to, create === VARIANTS.indexed ? 1e-12 : 2 ** -48));
      best.forEach((_, to) => check(row.answers(to), to, 1e-12));
      Object.keys(solver.stats.engines).forEach((name) => engines.add(name));
    }
    const ordered = planOf(graph, "maximize product(e.p), minimize count(true)");
    const [costs, paths] = [true, false].map((costOnly) => VARIANTS.indexed(graph, ordered, { costOnly }));
    best.forEach((_, to) => expect(costs.solve(query(to))[0].cost).toEqual(paths.solve(query(to))[0].cost));
    const [fast, slow] = [plan, withoutSpeedUps(plan, ["logarithms"])].map((each) =>
      VARIANTS.default(graph, each, { k: 4 }).solve(query(edges[0].to)),
    );
    expect(fast.length).toBe(slow.length);
    fast.forEach(({ cost = 0 }, i) => expect(Math.abs(cost - (slow[i].cost ?? 0))).toBeLessThanOrEqual(1e-14 * cost));
  });
  fc.assert(property, settings("extreme factors", 15));
  expectEngines(engines, ["logarithms+many-to-many-buckets"]);
});
