import { expect, test } from "vitest";
import { checkGoals, startsOf } from "../support/check-goals.js";
import { grammarTest, randomRules } from "../support/grammars.js";
import { binary, constant, e, edgeColumn } from "../support/terms.js";

const bit = binary(edgeColumn(e, "toll"), "%", constant(2));

/** The least weight from each vertex to each that "S" derives: rounds over all rules, as in Bellman-Ford. */
function leastWeights({ vertices, steps }, rules, weightOf) {
  const matrix = (cell) => vertices.map((_, u) => vertices.map((_, v) => cell(u, v)));
  const plus = (a, b) => (a === Infinity || b === Infinity ? Infinity : a + b);
  const times = (a, b) => matrix((u, v) => Math.min(...vertices.map((_, w) => plus(a[u][w], b[w][v]))));
  const fits = (symbol, step) => symbol === "." || symbol === `${step.row.toll % 2}`;
  const edges = (symbol) =>
    matrix((u, v) => Math.min(...steps[u].filter((step) => step.target === v && fits(symbol, step)).map(weightOf)));
  const least = Object.fromEntries([".", "0", "1", ...rules.map(([head]) => head)].map((s) => [s, edges(s)]));
  const empty = matrix((u, v) => (u === v ? 0 : Infinity));
  // No best derivation is taller than this, so what improves later does so for ever.
  const tallest = 3 * vertices.length ** 2;
  for (let round = 0, changed = true; changed; round++) {
    changed = false;
    for (const [head, body] of rules) {
      const weights = body.reduce((before, symbol) => times(before, least[symbol]), empty);
      least[head] = matrix((u, v) => {
        if (!(weights[u][v] < least[head][u][v])) return least[head][u][v];
        changed = true;
        return round > tallest ? -Infinity : weights[u][v];
      });
    }
  }
  return least.S;
}

const same = (weight) => weight;
const climb = edgeColumn(e, "climb");
const OBJECTIVES = {
  sums: { fold: "sum", item: binary(climb, "+", edgeColumn(e, "toll")) },
  "sums of tenths": { fold: "sum", item: { ...binary(climb, "/", constant(10)), value: climb.value }, scale: 10 },
  products: { fold: "product", item: edgeColumn(e, "share"), toWeight: Math.log2, toValue: (weight) => 2 ** weight },
};

test.each(Object.entries(OBJECTIVES))(
  "%s under a grammar are unbounded just where derivations improve them without end",
  (name, { fold, item, scale, toWeight = same, toValue = same }) => {
    const family = (d) => {
      const goal = { term: d.fold(fold, item), sign: d.pick(1, 1, -1), scale, rules: randomRules(d) };
      return { goals: [goal], condition: grammarTest(d, goal.rules, bit) };
    };
    const oracle = ({ world, spec }, question) => {
      const [{ sign, rules }] = spec.goals;
      const least = leastWeights(world, rules, (step) => sign * toWeight(item.value({ e: step })));
      return (to) => {
        const weight = Math.min(...startsOf(world, question).flatMap((from) => least[from][to] ?? least[from]));
        if (weight === -Infinity) return { isUnbounded: true };
        return { front: weight === Infinity ? [] : [[sign * toValue(sign * weight) + 0]] };
      };
    };
    expect(checkGoals(name, family, oracle, 50).unbounded).toBeGreaterThan(0);
  },
);
