import { describe, test } from "vitest";
import { DECIMAL_SHAPES } from "../support/decimal-families.js";
import { COMMON_SHAPES, WHOLE_LANGUAGE } from "../support/families.js";
import { LINEAR_SHAPES } from "../support/linear-families.js";
import { checkAgainstListing, wordCondition } from "../support/path-modes.js";
import { binary, call, constant, e, edgeColumn, parameter, term, v } from "../support/terms.js";
import { VARIANTS, verifying } from "../support/variants.js";
import { DECIMALS } from "../support/worlds.js";

const METHODS = [
  [verifying, {}],
  [verifying, { modeMethod: "tables" }],
  [verifying, { modeMethod: "watch" }],
  [verifying, { modeMethod: "branches", maxCost: 9 }],
];
const WITH_OPTIONS = [
  [VARIANTS.indexed, { modeMethod: "watch", costOnly: true }],
  [verifying, { modeMethod: "watch", epsilon: 0.5 }],
  [verifying, { maxCost: 6 }],
];

const time = (d) => d.fold("sum", edgeColumn(e, d.pick("time", "toll", "length")));
const tolls = (d) => d.fold("sum", edgeColumn(e, "toll"));
const visits = (d, name) => d.fold("any", binary(v, "==", parameter(name)));
const bit = ({ lit }) => (lit ? "t" : "f");

function pattern(d) {
  const text = d.pick(
    ". (. .)*",
    ".* t f t .*",
    "(t f | f t)+ .?",
    "t* f+ t+ .*",
    ". . . .+",
    ".* t . . . . . . . . . .",
  );
  const regex = new RegExp(`^(${text.replaceAll(" ", "")})$`);
  return wordCondition(d, `matches(if e.lit then "t" else "f", "${text}")`, bit, (word) => regex.test(word));
}

function patterns(d) {
  const other = () => binary(tolls(d), d.pick("<=", "==", ">="), d.pick(parameter("k"), constant(5)));
  const condition = d.oneIn(2) ? pattern(d) : binary(pattern(d), d.pick("&&", "||"), other());
  return { objective: time(d), condition };
}

function stops(d) {
  const more = () => d.pick(visits(d, "stop"), binary(tolls(d), "<=", parameter("limit")));
  return { objective: time(d), condition: d.oneIn(3) ? binary(visits(d, "via"), "&&", more()) : visits(d, "via") };
}

function balanced(d) {
  d.declarations.push("grammar G { S -> t S f S | t f | t S f | t f S; }");
  const isBalanced = (word) => word === "tf" || (word.includes("tf") && isBalanced(word.replace("tf", "")));
  const derives = wordCondition(d, 'derives(if e.lit then "t" else "f", G)', bit, isBalanced);
  const other = d.pick(undefined, visits(d, "via"), binary(tolls(d), ">=", parameter("k")));
  return { objective: time(d), condition: other ? binary(derives, "&&", other) : derives };
}

function arrivals(d) {
  const profile = term(
    [e],
    (names) => `if ${names.e}.lit then "0:4 4:0" else "0:1"`,
    (at) => at.e.row.lit,
  );
  const after = (clock) =>
    call("arrival", [profile, clock], (at) => (profile.value(at) ? Math.max(4, clock.value(at)) : clock.value(at) + 1));
  return { objective: d.recursive("real", constant(0), after), condition: pattern(d) };
}

const anyOf = (families) => (d) => d.pick(...Object.values(families))(d);

describe.each(["simple", "trail"])("%s(x) matches a listing of all paths", (mode) => {
  test("under patterns", () => checkAgainstListing(patterns, mode, METHODS, 24));
  test("under a grammar", () => checkAgainstListing(balanced, mode, METHODS.slice(0, 1), 40));
  test("with times of arrival", () => checkAgainstListing(arrivals, mode, METHODS.slice(0, 2), 10));
  test("with required stops", () => checkAgainstListing(stops, mode, METHODS, 15));
  test("on common shapes", () => checkAgainstListing(anyOf(COMMON_SHAPES), mode, METHODS, 12));
  test("on the whole language", () => checkAgainstListing(anyOf(WHOLE_LANGUAGE), mode, METHODS, 24));
  test("on decimals and linear arithmetic", () =>
    checkAgainstListing(anyOf({ ...DECIMAL_SHAPES, ...LINEAR_SHAPES }), mode, METHODS, 15, DECIMALS));
  test("with an index, epsilon or a greatest cost", () =>
    checkAgainstListing(anyOf({ patterns, stops, ...COMMON_SHAPES }), mode, WITH_OPTIONS, 15));
});

describe("cycle(x) matches a listing of all cycles", () => {
  const families = { patterns, stops, balanced, ...COMMON_SHAPES, ...WHOLE_LANGUAGE };
  const methods = [METHODS[0], METHODS[3], WITH_OPTIONS[0]];
  test("on any spec", () => checkAgainstListing(anyOf(families), "cycle", methods, 25));
  test("with required stops", () => checkAgainstListing(stops, "cycle", METHODS.slice(0, 1), 40));
});
