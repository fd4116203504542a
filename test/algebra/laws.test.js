import fc from "fast-check";
import { expect, test } from "vitest";
import { createRecipe } from "../../src/algebra/recipe.js";
import { graphFromRecords } from "../../src/index.js";
import { check, wordsOf } from "./support.js";

const graph = graphFromRecords({
  edges: [-0.1, 0, 0, 0.1, 0.2, 0.3].map((w, i) => ({ from: 1, to: 2, w, x: (i % 3) - 1, p: ((i * 2) % 6) / 4 })),
});

const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("zero", "one", 0, 1, 2, 3, 4, 5),
    fc.tuple(fc.constantFrom("plus", "times", "plus", "times", "star"), tie("term"), tie("term")),
  ),
}));

function valueOf(algebra, term) {
  if (!Array.isArray(term)) return typeof term === "number" ? algebra.ofArc(term) : algebra[term];
  return algebra[term[0]](valueOf(algebra, term[1]), valueOf(algebra, term[2]));
}

test.each([
  ["reach", ""],
  ["shortest", "w"],
  ["widest", "w"],
  ["reliable", "p"],
  ["count", ""],
  ["regex", ""],
  ["shortest-regex", "w"],
  ["shortest,count", "w"],
  ["reach,count", ""],
  ["shortest,widest", "w,x"],
  ["shortest,reliable", "w,p"],
  ["reliable,shortest,count", "p,x"],
])("%s obeys the laws of a star semiring", (name, weights) => {
  const { algebra } = createRecipe(graph, name.split(","), weights.split(",").filter(Boolean), Infinity);
  const { zero, one, plus, times, star } = algebra;
  const meaning = (value) => {
    const text = algebra.format(value);
    return name.endsWith("regex") && text !== "unbounded"
      ? text.replace(/[^:]+$/, (x) => wordsOf(x, 3).join(";"))
      : text;
  };
  return check(100, term, term, term, async (...terms) => {
    const [a, b, c] = terms.map((term) => valueOf(algebra, term));
    const laws = [
      [plus(a, b), plus(b, a)],
      [plus(plus(a, b), c), plus(a, plus(b, c))],
      [times(times(a, b), c), times(a, times(b, c))],
      [times(a, plus(b, c)), plus(times(a, b), times(a, c))],
      [times(plus(a, b), c), plus(times(a, c), times(b, c))],
      ...[plus(a, zero), times(a, one), times(one, a)].map((same) => [same, a]),
      ...[times(a, zero), times(zero, a)].map((nothing) => [nothing, zero]),
      [star(a), plus(one, times(a, star(a)))],
      [star(a), plus(one, times(star(a), a))],
      [star(plus(a, b)), times(star(times(star(a), b)), star(a))],
      [star(times(a, b)), plus(one, times(a, times(star(times(b, a)), b)))],
    ];
    expect(laws.map(([left]) => meaning(left))).toEqual(laws.map(([, right]) => meaning(right)));
  });
});
