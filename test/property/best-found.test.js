import assert from "node:assert/strict";
import { describe, expect, test } from "vitest";
import { forRandomScenarios, prepare } from "../support/check.js";
import { DECIMAL_SHAPES } from "../support/decimal-families.js";
import { COMMON_SHAPES, WHOLE_LANGUAGE } from "../support/families.js";
import { LINEAR_SHAPES } from "../support/linear-families.js";
import { checkAgainstListing } from "../support/path-modes.js";
import { patterns, turning } from "../support/road-families.js";
import { binary, constant, e, edgeColumn, parameter } from "../support/terms.js";
import { verifying } from "../support/variants.js";
import { DECIMALS, JUNCTIONS, SMALL } from "../support/worlds.js";

/** The local search goes first, and the exact one gets no step. */
const ALONE = { bestFound: true, headStart: 400, maxSteps: 0 };

const anyOf = (families) => (d) => d.pick(...Object.values(families))(d);
const total = (d) => d.fold("sum", edgeColumn(e, d.pick("time", "toll", "length")));

/** The objective is minimized, so a negative factor asks for a long path. */
function detours(d) {
  const limit = () =>
    binary(total(d), d.pick("<=", ">=", ">", "=="), d.pick(parameter("k"), constant(7), constant(12)));
  const objective = d.oneIn(2) ? total(d) : binary(constant(0), "-", total(d));
  return { objective, condition: d.pick(undefined, limit(), binary(limit(), "&&", limit())) };
}

const FAMILIES = [
  ["any spec", anyOf({ ...COMMON_SHAPES, ...WHOLE_LANGUAGE, patterns }), SMALL],
  ["decimals and linear arithmetic", anyOf({ ...DECIMAL_SHAPES, ...LINEAR_SHAPES }), DECIMALS],
];

function expectUse({ bounds, carried, proven }) {
  expect(Math.min(bounds, carried, proven)).toBeGreaterThan(0);
}

describe.each(["simple", "trail", "cycle"])("under %s(x), paths are feasible and bounds hold", (mode) => {
  test("for long paths", () => {
    const variants = [ALONE, { ...ALONE, maxCost: 9 }].map((options) => [verifying, options]);
    expectUse(checkAgainstListing(detours, mode, variants, 16));
  });
  test.each(FAMILIES)("for %s", (_, family, size) => {
    expect(checkAgainstListing(family, mode, [[verifying, ALONE]], 12, size).proven).toBeGreaterThan(0);
  });
});

function checkWalk({ referee }, to, answer, tally) {
  if (answer.status !== "limit") return referee.excuses(to, answer) || referee.judge(to, answer);
  if (answer.best) assert.equal(referee.costOf(to, answer.best), answer.best.cost);
  if (answer.bound !== undefined) referee.judgeBound(to, answer.bound);
  tally.carried += answer.best !== undefined;
  tally.bounds += answer.bound !== undefined;
}

test.each([...FAMILIES, ["turns", turning, JUNCTIONS]])(
  "walks are feasible and bounds hold for %s",
  (_, family, size) => {
    const tally = { bounds: 0, carried: 0, proven: 0 };
    forRandomScenarios(family, size, 24, (scenario) => {
      const { graph, plan, trials } = prepare(scenario);
      const solver = verifying(graph, plan, ALONE);
      for (const trial of trials) {
        for (const to of trial.ends) checkWalk(trial, to, solver.solve(trial.query(to))[0], tally);
      }
      tally.proven += solver.stats.engines["local-search"] ?? 0;
    });
    expectUse(tally);
  },
);
