import { test } from "vitest";
import { checkAgainstBruteForce } from "../support/check.js";
import { WHOLE_LANGUAGE } from "../support/families.js";

test.each(Object.entries(WHOLE_LANGUAGE))("%s match brute force", (_, family) => checkAgainstBruteForce(family));
