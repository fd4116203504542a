import { test } from "vitest";
import { checkAgainstBruteForce } from "../support/check.js";
import { DECIMAL_SHAPES } from "../support/decimal-families.js";
import { LINEAR_SHAPES } from "../support/linear-families.js";
import { VARIANTS } from "../support/variants.js";
import { DECIMALS } from "../support/worlds.js";

test.each(Object.entries({ ...DECIMAL_SHAPES, ...LINEAR_SHAPES }))("%s match exact brute force", (_, family) =>
  checkAgainstBruteForce(family, VARIANTS, { size: DECIMALS, runs: 14 }),
);
