import { test } from "vitest";
import { checkAgainstBruteForce, checkApproximation } from "../support/check.js";
import { explodingPatterns, patterns, roughBudgets, timed, turning } from "../support/road-families.js";
import { VARIANTS } from "../support/variants.js";
import { JUNCTIONS, LONG_ROADS, ROADS } from "../support/worlds.js";

test.each([
  ["patterns, negated and intersected,", patterns, { size: ROADS, runs: 30 }],
  ["patterns whose DFA blows up", explodingPatterns, { size: { ...ROADS, walks: 4000 }, runs: 15 }],
  ["angles, turn penalties and bans", turning, { size: JUNCTIONS, runs: 30 }],
  ["travel times that depend on the clock", timed, { size: ROADS, runs: 25 }],
])("%s match brute force", (_, family, options) => checkAgainstBruteForce(family, VARIANTS, options));

test("epsilon keeps the limit and stays near the best", () =>
  checkApproximation(roughBudgets, { size: LONG_ROADS, runs: 20 }));
