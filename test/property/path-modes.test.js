import { describe, test } from "vitest";
import { createSolver } from "../../src/index.ts";
import { COMMON_SHAPES, WHOLE_LANGUAGE } from "../support/families.js";
import { checkAgainstListing, wordCondition } from "../support/path-modes.js";
import { binary, constant, e, edgeColumn, parameter, v } from "../support/terms.js";
import { VARIANTS } from "../support/variants.js";

const METHODS = [
  [createSolver, {}],
  [createSolver, { modeMethod: "tables" }],
  [createSolver, { modeMethod: "watch" }],
  [createSolver, { modeMethod: "branches", maxCost: 9 }],
];
const WITH_OPTIONS = [
  [VARIANTS.indexed, { modeMethod: "watch", costOnly: true }],
  [createSolver, { modeMethod: "watch", epsilon: 0.5 }],
  [createSolver, { maxCost: 6 }],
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

const anyOf = (families) => (d) => d.pick(...Object.values(families))(d);

describe.each(["simple", "trail"])("%s(x) matches a listing of all paths", (mode) => {
  test("under patterns", () => checkAgainstListing(patterns, mode, METHODS, 40));
  test("with required stops", () => checkAgainstListing(stops, mode, METHODS, 30));
  test("on common shapes", () => checkAgainstListing(anyOf(COMMON_SHAPES), mode, METHODS, 25));
  test("on the whole language", () => checkAgainstListing(anyOf(WHOLE_LANGUAGE), mode, METHODS, 40));
  test("with an index, epsilon or a greatest cost", () =>
    checkAgainstListing(anyOf({ patterns, stops, ...COMMON_SHAPES }), mode, WITH_OPTIONS, 25));
});
