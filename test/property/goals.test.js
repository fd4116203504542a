import { describe, expect, test } from "vitest";
import { byListing, byRounds, checkGoals } from "../support/check-goals.js";
import { allOf } from "../support/families.js";
import * as g from "../support/goal-families.js";
import { grammarTest } from "../support/grammars.js";
import { binary, constant, term } from "../support/terms.js";
import { DECIMALS, SMALL, TINY } from "../support/worlds.js";

const RISING = [g.plain, g.plain, g.plain, g.widest, g.reliable];
const BOUNDED = [...RISING, g.levelled, g.extreme, g.infinite];
const ANY = [...BOUNDED, g.negative, g.longest, g.compounding, g.recursive, g.wiped];

describe("one objective", () => {
  test.each(["negative", "longest", "compounding", "tenths", "recursive", "wiped"])(
    "%s: unbounded just where feasible paths can use a cycle that improves it",
    (name) => expect(checkGoals(name, g.goalsOf([g[name]]), byRounds, 30).unbounded).toBeGreaterThan(0),
  );

  test.each(["levelled", "widest", "extreme", "reliable"])("%s: never unbounded", (name) =>
    expect(checkGoals(name, g.goalsOf([g[name]]), byRounds, 15, SMALL).unbounded).toBe(0),
  );
});

test.each(["signedDecimal", "linear"])("one objective, %s: exact, or unbounded", (name) =>
  expect(checkGoals(name, g.goalsOf([g[name]]), byRounds, 15, DECIMALS).unbounded).toBeGreaterThan(0),
);

describe.each([
  ["lexicographic goals", false],
  ["Pareto fronts", true],
])("%s", (title, isPareto) => {
  const check = (name, makers, most, runs, size) =>
    checkGoals(title + name, g.goalsOf(makers, { least: 2, most, isPareto }), byRounds, runs, size);

  test("of objectives that never improve", () =>
    expect(check("rising", RISING, 4, 20, SMALL).several).toBeGreaterThan(0));
  test("of bounded objectives", () => expect(check("bounded", BOUNDED, 3, 15).several).toBeGreaterThan(0));
  test("of decimals", () =>
    expect(check("decimals", [g.decimal, g.decimal, g.plain, g.divided], 3, 15, DECIMALS).several).toBeGreaterThan(0));
  test("of doubles that tie but for rounding", () =>
    expect(check("rounded", [g.rounded, g.rounded, g.plain], 3, 25, DECIMALS).several).toBeGreaterThan(0));
  test("of linear forms", () =>
    expect(check("linear", [g.linear, g.divided, g.signedDecimal], 2, 8, DECIMALS).paths).toBeGreaterThan(0));
  test("of objectives whose best value may be infinite", () =>
    expect(check("infinite", [g.infinite, g.infinite, g.plain, g.longest], 3, 10).paths).toBeGreaterThan(0));
  test("of an infinite best value, and then any objective", () => {
    const family = (d) => {
      const goals = [g.infinite(d), d.pick(g.longest, g.longest, g.plain, g.negative)(d)];
      return { goals, goalSlots: d.accumulators.length, isPareto };
    };
    expect(checkGoals(`${title}infinite first`, family, byRounds, 15).paths).toBeGreaterThan(0);
  });
  test("of an objective that the condition bounds", () =>
    expect(checkGoals(`${title}bounds`, g.withBoundedObjective(isPareto), byRounds, 10).paths).toBeGreaterThan(0));
  test("of any objectives", () => expect(check("any", ANY, 2, 15).paths).toBeGreaterThan(0));
});

/** Trails and walks are far more than simple paths. */
const FEW_EDGES = { ...TINY, worlds: TINY.worlds.filter(({ edges }) => edges.length <= 6) };

const stated = (text) => () =>
  term(
    [],
    () => text,
    () => true,
  );
const withGrammar = (text) => (d) => allOf([grammarTest(d), stated(text)()]);
const shortWords = (d) => allOf([grammarTest(d), binary(d.hops(), "<=", constant(4))]);

describe.each([
  ["simple(x)", stated("simple(x)"), "simple"],
  ["trail(x)", stated("trail(x)"), "trail"],
  ["a grammar", shortWords, 4],
  ["a grammar and simple(x)", withGrammar("simple(x)"), "simple"],
  ["a grammar and trail(x)", withGrammar("trail(x)"), "trail"],
])("under %s", (title, restriction, kind) => {
  test.each([
    ["one objective", { least: 1 }],
    ["lexicographic goals", { least: 2 }],
    ["Pareto fronts", { least: 2, most: 3, isPareto: true }],
  ])("%s match a listing of all paths", (name, shape) => {
    const family = (d) => {
      const goal = g.goalsOf(ANY, shape)(d);
      return { ...goal, condition: allOf([restriction(d), goal.condition].filter(Boolean)) };
    };
    expect(
      checkGoals(title + name, family, byListing(kind), 10, kind === "simple" ? TINY : FEW_EDGES).paths,
    ).toBeGreaterThan(0);
  });
});
