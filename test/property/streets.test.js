import { describe, expect, test } from "vitest";
import { checkStreets } from "../support/check-streets.js";
import { COMMON_SHAPES, WHOLE_LANGUAGE } from "../support/families.js";
import { grammarTest } from "../support/grammars.js";
import { patterns, turning } from "../support/road-families.js";
import { IS_USUAL_SEED } from "../support/runs.js";
import { binary, constant, e, edgeColumn } from "../support/terms.js";

const anyOf = (families) => (d) => d.pick(...Object.values(families))(d);

function plain(d) {
  const column = edgeColumn(e, d.pick("time", "length", "time", "toll", "far"));
  return { objective: d.fold("sum", d.oneIn(5) ? binary(column, "/", constant(7)) : column) };
}

const parsed = (d) => ({ ...plain(d), condition: grammarTest(d) });

describe("positions and the rules of the road match brute force on a graph that is really split", () => {
  test.each([
    [
      "plain sums",
      plain,
      40,
      {},
      ["contraction-hierarchy", "many-to-many-buckets", "one-to-many-dijkstra", "rule-relaxation"],
    ],
    ["common shapes", anyOf(COMMON_SHAPES), 20, {}, ["constrained-astar", "waypoints"]],
    ["patterns", patterns, 8, {}, []],
    ["turns", turning, 10, {}, []],
    ["the whole language", anyOf(WHOLE_LANGUAGE), 10, {}, []],
    ["grammars", parsed, 6, {}, ["earley-knuth"]],
    ["simple paths", anyOf({ plain, ...COMMON_SHAPES }), 6, { mode: "simple" }, ["walk-relaxation"]],
    ["trails", anyOf({ plain, ...COMMON_SHAPES }), 6, { mode: "trail" }, ["walk-relaxation"]],
    ["cycles", anyOf({ plain, ...COMMON_SHAPES }), 6, { mode: "cycle" }, ["walk-relaxation"]],
    ["the best walks in order", plain, 20, { k: 6 }, ["eppstein-sidetracks"]],
    ["the best simple paths in order", plain, 13, { k: 6, mode: "simple" }, ["yen"]],
    ["the best walks of common shapes", anyOf(COMMON_SHAPES), 6, { k: 3 }, ["trie-exclusion"]],
    ["alternatives", plain, 10, { k: 3, overlap: 0.6 }, ["limited-overlap"]],
  ])("%s", (name, family, runs, options, engines) => {
    expect(checkStreets(name, family, runs, options)).toEqual(expect.arrayContaining(IS_USUAL_SEED ? engines : []));
  });
});
