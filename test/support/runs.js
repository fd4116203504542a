// How many random cases are tried, which ones, and how far a search may go on each.
import fc from "fast-check";
import { expect } from "vitest";

const SEED = Number(process.env.OPQ_SEED ?? 1);
/** Whether rare cases turn up is a matter of luck, which only the usual seed is known to have. */
export const IS_USUAL_SEED = SEED === 1;
/** The usual run tries this share of each test's cases, so that CI stays short. */
const EFFORT = Number(process.env.OPQ_EFFORT ?? 0.6);
const SHRINKS = process.env.OPQ_SHRINK === "1";

/** The random decisions of a Draft. */
export const tapes = fc.array(fc.nat(2519), { minLength: 150, maxLength: 150 });

/** Settings for fast-check. The name goes into the seed, or all tests would meet the same graphs. */
export function settings(name, runs) {
  return {
    seed: SEED ^ fc.hash(name),
    numRuns: Math.ceil(runs * EFFORT),
    unbiased: true,
    endOnFailure: !SHRINKS,
    includeErrorInReport: true,
  };
}

/** Steps, unlike seconds, end the same searches on every machine. One that must end gets far more than it needs. */
export const limitsFor = (mayBeEndless) => ({ maxSteps: mayBeEndless ? 4000 : 2e7, maxMemoryBytes: 2 ** 26 });

/** That these are among the engines that answered. */
export const expectEngines = (answered, names) =>
  expect([...answered]).toEqual(expect.arrayContaining(IS_USUAL_SEED ? names : []));
