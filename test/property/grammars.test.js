import { expect, test } from "vitest";
import { checkAgainstBruteForce } from "../support/check.js";
import { COMMON_SHAPES } from "../support/families.js";
import { derives, grammarTest, patternTest } from "../support/grammars.js";
import { defineObjective, objectiveFold } from "../support/path-terms.js";
import { binary, call, e, edgeColumn, parameter } from "../support/terms.js";
import { VARIANTS } from "../support/variants.js";
import { SMALL } from "../support/worlds.js";

/** An edge is slowest at time 6, by up to 4. */
const duration = (time, now) => time + Math.max(0, 4 - Math.abs(now - 6));

function withProfiles(world) {
  for (const edge of world.edges)
    edge.profile = [2, 6, 10].map((now) => `${now}:${duration(edge.time, now)}`).join(" ");
  return world;
}

const size = { worlds: SMALL.worlds.map(withProfiles), walks: 400 };
const time = (d) => d.fold("sum", edgeColumn(e, "time"));
const budget = (d) => binary(d.fold("sum", edgeColumn(e, "toll")), "<=", parameter("limit"));
const perhapsInBudget = (d) => (d.oneIn(3) ? binary(grammarTest(d), "&&", budget(d)) : grammarTest(d));

function clock(d) {
  const arrival = (self) => (at) => self.value(at) + duration(at.e.row.time, self.value(at));
  return d.recursive("real", parameter("k"), (self) =>
    call("arrival", [edgeColumn(e, "profile"), self], arrival(self)),
  );
}

const FAMILIES = {
  sums: (d) => ({ objective: time(d), condition: grammarTest(d) }),
  "penalties, stops and budgets": (d) => {
    const { objective, condition } = d.pick(...Object.values(COMMON_SHAPES))(d);
    return { objective, condition: condition ? binary(grammarTest(d), "&&", condition) : grammarTest(d) };
  },
  "patterns and alternatives": (d) => ({
    objective: time(d),
    condition: d.oneOf(
      () => binary(grammarTest(d), "&&", patternTest(d)),
      () => binary(grammarTest(d), "||", d.pick(perhapsInBudget, patternTest)(d)),
    ),
  }),
  "times of arrival": (d) => ({ objective: clock(d), condition: perhapsInBudget(d) }),
  "largest, smallest and products": (d) => ({ objective: objectiveFold(d), condition: perhapsInBudget(d) }),
};

test.each(Object.entries(FAMILIES))("grammars with %s match brute force", (_, family) =>
  checkAgainstBruteForce(family, { default: VARIANTS.default }, { size, runs: 30 }),
);

/** Where a cost may be reset, the parser tries every cost up to the best one, so large weights rightly end in `limit`. */
function withSmallWeights(world) {
  const fitted = (number) => Math.min(number, 12);
  for (const edge of world.edges) edge.wide = fitted(edge.wide);
  return { ...world, fitted };
}

test("grammars with objectives that can fall match brute force", () => {
  const family = (d) => ({ objective: defineObjective(d, d.declare("int"), [], false), condition: grammarTest(d) });
  const small = { ...size, worlds: size.worlds.map(withSmallWeights) };
  checkAgainstBruteForce(family, { default: VARIANTS.default }, { size: small, runs: 30 });
});

test("the reference parser knows balanced brackets", () => {
  const rules = [
    ["S", ["0", "S", "1"]],
    ["S", ["S", "S"]],
    ["S", []],
  ];
  const words = ["", "01", "001011", "0101", "10", "0", "0110"];
  expect(words.filter((word) => derives(rules, word))).toEqual(["", "01", "001011", "0101"]);
});
