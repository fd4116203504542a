import { expect, test } from "vitest";
import { fuzz } from "./fuzz.js";

test("a changed input gives a result or our own error", async () => {
  const { faults, tallies } = await fuzz({ seed: "1", count: 1000 });
  expect(faults.map(({ target, number, fault }) => `${target} ${number}: ${fault}`)).toEqual([]);
  // A target that refuses everything tests only its first check.
  expect(Object.keys(tallies).filter((target) => tallies[target].accepted === 0)).toEqual([]);
});
