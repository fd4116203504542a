// Sums in order that are searched as the digits of one number.
import { expect, test } from "vitest";
import { byRounds, checkGoals } from "../support/check-goals.js";
import { decimal, goalsOf, plain } from "../support/goal-families.js";
import { amount } from "../support/local-terms.js";
import { foldScope } from "../support/path-terms.js";
import { expectEngines } from "../support/runs.js";
import { checkPlacesAgree } from "../support/check-places.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";
import { DECIMALS } from "../support/worlds.js";

const anySum = (d) => ({ term: d.fold("sum", amount(d, foldScope(d))), sign: 1, steady: true });

test("sums in order match brute force", () => {
  const family = goalsOf([plain, plain, decimal, anySum], { least: 2, most: 3 });
  const inner = ["bidirectional-dijkstra", "contraction-hierarchy", "constrained-astar", "dijkstra"];
  expectEngines(
    checkGoals("combined weight", family, byRounds, 20, DECIMALS).engines,
    inner.map((name) => `combined-weight+${name}`),
  );
});

test("positions, rows and the rules of the road give the costs of a search for each objective", () => {
  const texts = [
    "minimize sum(e.toll), sum(e.time)",
    "minimize hops(x), sum(e.length), sum(e.time)",
    "minimize sum(e.time), sum(e.toll) s.t. hops(x) <= 4",
  ];
  const inner = ["many-to-many-buckets", "one-to-many-dijkstra", "rule-relaxation"];
  expectEngines(checkPlacesAgree("combined-weight", texts, 16), ["combined-weight", ...inner]);
});

/** Weights of 21 bits leave a radix of 2^29 for the second total, and 2^24 for the first. */
const HEAVY = 2 ** 21 - 1;

/** A two-way chain from vertex 0, beside an edge to its end that is worse in `a` and better in `b`. */
function chainOf(length, a) {
  const links = Array.from({ length }, (_, i) => ({ from: i, to: i + 1, a, b: HEAVY }));
  const bypass = { from: 0, to: length, a: 1, b: 0 };
  const edges = [...links, { from: length + 1, to: length + 2, a: HEAVY, b: 0 }, ...(a === 0 ? [bypass] : [])];
  return graphOf({ vertices: Array.from({ length: length + 3 }, (_, id) => ({ id })), edges, undirected: true });
}

test.each([
  ["both totals fit", 20, 0, "", [0, 20 * HEAVY], true],
  ["the second total would carry", 300, 0, "", [0, 300 * HEAVY], false],
  ["it would carry only on laps", 20, 0, "s.t. count(id(v) == 0) >= 150", [0, 318 * HEAVY], false],
  ["the combined weight passes 2^53", 20, HEAVY, "", [20 * HEAVY, 20 * HEAVY], false],
])("the costs are exact where %s", (_, length, a, condition, cost, isCombined) => {
  const graph = chainOf(length, a);
  const plan = planOf(graph, `minimize sum(e.a), sum(e.b) ${condition}`);
  for (const create of [VARIANTS.default, VARIANTS.indexed]) {
    const solver = create(graph, plan);
    const query = { from: 0, to: length, parameters: [] };
    expect(solver.solve(query)[0].cost).toEqual(cost);
    expect(Object.keys(solver.stats.engines)[0].startsWith("combined-weight")).toBe(isCombined);
    expect(solver.solveFrom(query, Int32Array.of(1, length)).answers(1)[0].cost).toEqual(cost);
  }
});
