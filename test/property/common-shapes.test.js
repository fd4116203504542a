import { describe, test } from "vitest";
import { checkAgainstBruteForce } from "../support/check.js";
import { COMMON_SHAPES } from "../support/families.js";
import { VARIANTS } from "../support/variants.js";
import { MEDIUM } from "../support/worlds.js";

describe.each(Object.entries(COMMON_SHAPES))("%s", (_, family) => {
  test("match brute force on small graphs", () => checkAgainstBruteForce(family));
  test("match brute force on medium graphs", () => checkAgainstBruteForce(family, VARIANTS, { size: MEDIUM, runs: 5 }));
});
