// Where exactness ends: parameters with long decimals in sums, and totals that pass 2^53 when they are scaled.
// Those queries must be right but for rounding, and the others on the same solver must still be exact.
import fc from "fast-check";
import assert from "node:assert/strict";
import { expect, test } from "vitest";
import { FREE } from "../../dist/index.js";
import { exactly, fitsWhenScaled, nearestDouble, ONE, placesOf, total, trace } from "../support/big-decimals.js";
import { checkCost, edgesOf } from "../support/magnitudes.js";
import { limitsFor, settings } from "../support/runs.js";
import { countQuery } from "../support/tally.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";

const VERTICES = 6;
const TARGETS = Int32Array.from({ length: VERTICES }, (_, id) => id);

/** One of the larger weights can be scaled, but not always a sum of two or three. */
const PALETTES = [
  [0.1, 0.2, 0.3, 0.7, 1.1],
  [0.1, 0.2, 300_000_000_000_000.1, 500_000_000_000_000.2],
  [0.000001, 0.000002, 3_000_000_000.000001, 4_000_000_000.000003],
  [0.01, 1.1, 2.2, 4_000_000_000.01, 7_000_000_000.02],
];

/** Edges lead to higher vertices. A heavy one that leads back makes a cycle that no best path needs. */
const worlds = fc.constantFrom(...PALETTES).chain((palette) => {
  const weight = fc.constantFrom(...palette);
  const edge = fc
    .record({ from: fc.nat(VERTICES - 2), hop: fc.constantFrom(1, 1, 2), a: weight, b: weight })
    .map(({ from, hop, a, b }) => ({ from, to: Math.min(from + hop, VERTICES - 1), a, b }));
  const back = { from: VERTICES - 1, to: 0, a: palette.at(-1), b: palette.at(-1) };
  return fc
    .tuple(fc.array(edge, { minLength: 6, maxLength: 14, size: "max" }), fc.boolean())
    .map(([edges, isCyclic]) => ({
      vertices: Array.from(TARGETS, (id) => ({ id })),
      edges: isCyclic ? [...edges, back] : edges,
    }));
});

const ITEMS = {
  "e.#": { of: (cell) => cell, places: (places) => places },
  "e.# + $p": { of: (cell, p) => cell + p, places: () => 6 },
  "e.# * $p": { of: (cell, p) => (cell * p) / ONE, places: (places) => places + 6 },
};
const items = fc.constantFrom(...Object.keys(ITEMS));

const CONDITIONS = {
  none: () => "",
  "a budget": (item) => `s.t. sum(${item}) <= $most`,
  "a budget counted down": (item) =>
    `s.t. left(x) >= 0 where real left(v) = $most; left(x -e-> v) = left(x) - (${item});`,
};

const questions = fc.record({
  p: fc.constantFrom(0.1, 2.5, 0.000003, 0.1234567, 1 / 3, 1e-9, 0.1 + 0.2, 5_000_000_000.000001),
  tightFor: fc.nat(999),
});

function pathsFrom({ edges }, end, before = []) {
  const onward = edges.filter(({ from, to }) => from === end && to > from);
  return [{ end, edges: before }, ...onward.flatMap((edge) => pathsFrom({ edges }, edge.to, [...before, edge]))];
}

/** The parameters, with a budget that some path just meets, and a judge of the answers. */
function trialOf({ world, costItem, usageItem, condition }, { p, tightFor }) {
  const termsOf = (item, column) => (edges) => edges.map((edge) => ITEMS[item].of(exactly(edge[column]), exactly(p)));
  const [costsOf, usagesOf] = [termsOf(costItem, "a"), termsOf(usageItem, "b")];
  const paths = pathsFrom(world, 0);
  const most = nearestDouble(total(usagesOf(paths[tightFor % paths.length].edges)));
  const fits = (item, column) => {
    const own = placesOf(world.edges.map((edge) => exactly(edge[column])));
    const places = Math.max(ITEMS[item].places(own), column === "b" && condition.includes("down") ? 6 : 0);
    const isShort = places <= 9 && (!item.includes("$p") || placesOf([exactly(p)]) <= 6);
    return isShort && fitsWhenScaled(total(termsOf(item, column)(world.edges)), places);
  };
  const isMostShort = !condition.includes("down") || placesOf([exactly(most)]) <= 6;
  const isExact = fits(costItem, "a") && (condition === "none" || (fits(usageItem, "b") && isMostShort));
  const slack = (size) => (isExact ? 0n : trace(size, 1));
  const isWithin = (edges, leniency) =>
    condition === "none" || total(usagesOf(edges)) <= exactly(most) + leniency * slack(exactly(most));
  const judge = (to, answer, edges) => {
    const rivals = paths.filter((path) => path.end === to && isWithin(path.edges, -1n));
    if (answer.status === "none") return assert.equal(rivals.length, 0, "there is a path");
    assert.equal(answer.status, "ok");
    assert.ok(isWithin(edges, 1n), "the path breaks the budget");
    checkCost(answer.cost, costsOf(edges), isExact);
    const cost = total(costsOf(edges));
    for (const rival of rivals) assert.ok(cost - slack(cost) <= total(costsOf(rival.edges)), "another path is better");
  };
  return { values: { p, most }, isExact, judge };
}

function checkScenario(scenario, asked, tally) {
  const { world, costItem, usageItem, condition } = scenario;
  const goal = `minimize sum(${costItem.replace("#", "a")}) ${CONDITIONS[condition](usageItem.replace("#", "b"))}`;
  const declared = ["p", "most"].filter((name) => goal.includes(`$${name}`)).map((name) => `param ${name}: real;`);
  const graph = graphOf(world);
  const plan = planOf(graph, [...declared, goal].join(" "));
  const trials = asked.map((question) => trialOf(scenario, question));
  for (const { isExact } of trials) tally[isExact ? "exact" : "doubles"]++;
  for (const [name, create] of Object.entries(VARIANTS)) {
    const solver = create(graph, plan, limitsFor(false));
    for (const { values, judge } of trials) {
      const query = { from: 0, to: FREE, parameters: plan.parameters.map(({ name }) => values[name]) };
      const row = solver.solveFrom(query, TARGETS);
      const inRow = Array.from(TARGETS, (to) => row.answers(to));
      for (const to of TARGETS) {
        for (const [answer] of [inRow[to], solver.solve({ ...query, to })]) {
          countQuery([answer]);
          try {
            judge(to, answer, answer.arcs && edgesOf(world, graph, answer, 0, to));
          } catch (error) {
            const facts = `${JSON.stringify({ to, ...values })} gave ${JSON.stringify(answer)}`;
            throw new Error(`${name}: ${facts}: ${error.message}`, { cause: error });
          }
        }
      }
    }
  }
}

test.each(Object.keys(CONDITIONS))("sums under %s are exact while they fit, and near otherwise", (condition) => {
  const tally = { exact: 0, doubles: 0 };
  const scenarios = fc.record({ world: worlds, costItem: items, usageItem: items, condition: fc.constant(condition) });
  const property = fc.property(scenarios, fc.array(questions, { minLength: 3, maxLength: 3 }), (scenario, asked) =>
    checkScenario(scenario, asked, tally),
  );
  fc.assert(property, settings(condition, 20));
  expect(Math.min(tally.exact, tally.doubles)).toBeGreaterThan(0);
});
