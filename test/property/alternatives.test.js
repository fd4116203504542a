import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, expect, test } from "vitest";
import { createPathfinder, graphFromRecords } from "../../dist/index.js";
import { increments, inUnits, judgeAlternatives } from "../support/alternatives.js";
import { costOf, enumerate, keyOf, scenariosOf, walkOf } from "../support/enumeration.js";
import { COMMON_SHAPES, plainSum, WHOLE_LANGUAGE } from "../support/families.js";
import { queryOf } from "../support/path-modes.js";
import { limitsFor, settings } from "../support/runs.js";
import { countQuery } from "../support/tally.js";
import { binary, choice, constant, e, edgeColumn, prev, v, vertexColumn } from "../support/terms.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";
import { DECIMALS, SMALL } from "../support/worlds.js";

const alternatives = 4;
const overlaps = fc.constantFrom(0.7, 0.5, 0.5, 0.25, 0.9, 0, 1);
const variants = fc.constantFrom(...Object.values(VARIANTS));

/** Gives how many paths were listed after a first. */
function checkScenario(scenario, overlap, create, amountsOf) {
  const { world, spec, question } = scenario;
  const graph = graphOf(world);
  const plan = planOf(graph, spec.text);
  const solver = create(graph, plan, { alternatives, overlap, ...limitsFor(spec.uncapped) });
  const walks = enumerate(scenario);
  let later = 0;
  for (const to of [...question.targets.slice(0, 2), ...(spec.ownsTo ? [] : [null])]) {
    const parameters = { ...question.parameters, from: question.from, to };
    const measured = (walk) => ({
      key: keyOf(walk.start, walk.steps),
      cost: costOf(scenario, to, walk),
      edges: walk.steps.map(({ number }) => number),
      amounts: amountsOf(world, spec, parameters, walk),
    });
    const answers = solver.solve(queryOf(scenario, graph, plan, to));
    const paths = answers.filter(({ status }) => status === "ok");
    const listed = paths.map((path) => measured(walkOf(scenario, graph, path)));
    paths.forEach(({ cost, rank }, i) => assert.deepEqual([inUnits(cost), rank], [inUnits(listed[i].cost), i + 1]));
    const { status, message } = answers.at(-1);
    const isCut = status !== "ok" && status !== "none";
    countQuery(answers, isCut);
    assert.ok(!isCut || (status === "limit" ? spec.uncapped : spec.multiplies), message);
    const rivals = walks.filter((walk) => costOf(scenario, to, walk) !== undefined).map(measured);
    judgeAlternatives(listed, rivals, { alternatives, overlap, isCut });
    later += paths.slice(1).length;
  }
  assert.equal("limited-overlap" in solver.stats.engines, overlap < 1);
  return later;
}

function check(family, runs, { mode, size = SMALL, amountsOf = increments } = {}) {
  let later = 0;
  fc.assert(
    fc.property(scenariosOf(family, mode, size), overlaps, variants, (...drawn) => {
      later += checkScenario(...drawn, amountsOf);
    }),
    settings(expect.getState().currentTestName, runs),
  );
  expect(later).toBeGreaterThan(runs / 4);
}

const column = (d) => edgeColumn(e, d.pick("time", "toll", "length"));
const summing = (item) => (d) => ({ objective: d.fold("sum", item(d)) });
const plain = summing(column);
const withTurns = (d) => choice(binary(edgeColumn(prev, "lit"), "==", edgeColumn(e, "lit")), column(d), constant(3));
const under = (families) => (d) => ({ condition: d.pick(...Object.values(families))(d).condition, ...plain(d) });
const lengths = (world, spec, parameters, { steps }) => steps.map(({ row }) => inUnits(row.length));

describe("alternatives match an enumeration", () => {
  test("for plain sums", () => check(plain, 30));
  test("for sums of any weight", () => check((d) => ({ objective: plainSum(d) }), 15));
  test("for sums over vertices", () => check(summing(() => vertexColumn(v, "wait")), 10)); // prettier-ignore
  test("for sums over turns", () => check(summing(withTurns), 10));
  test("on decimals", () => check(plain, 20, { size: DECIMALS }));
  test("on doubles", () => check(summing((d) => binary(column(d), "/", constant(7))), 10)); // prettier-ignore
  test("for simple paths", () => check(plain, 10, { mode: "simple" }));
  test("for trails", () => check(plain, 6, { mode: "trail" }));
  test("under common conditions", () => check(under(COMMON_SHAPES), 20));
  test("under any condition", () => check(under(WHOLE_LANGUAGE), 15));
  test("by length, if the objective is no sum", () =>
    check((d) => ({ objective: d.fold("largest", column(d)) }), 10, { amountsOf: lengths }));
});

describe("alternatives on a small graph", () => {
  const finderOn = (rows, spec) =>
    createPathfinder(graphFromRecords({ edges: rows.map(([from, to, w]) => ({ from, to, w })) }), spec);
  const listed = (rows, spec, options) =>
    finderOn(rows, spec)
      .routes({ from: 1, to: 3, alternatives: 5, ...options })
      .routes.map(({ edges }) => edges.join(""));
  const fork = (shared, own, other) => [[1, 2, shared], [2, 3, own], [2, 3, other]]; // prettier-ignore
  const SUM = "minimize sum(e.w)";

  test("a share is exact, though 0.7 * 90 is below 63 in doubles", () => {
    expect(listed(fork(63, 27, 28), SUM)).toEqual(["12", "13"]);
    expect(listed(fork(64, 26, 28), SUM)).toEqual(["12"]);
    expect(listed(fork(0.63, 0.27, 0.28), SUM)).toEqual(["12", "13"]);
    expect(listed(fork(63, 27, 28), SUM, { overlap: 0.699999999999999 })).toEqual(["12"]);
    expect(listed(fork(1, 1e7 - 1, 1e7), SUM, { overlap: 1e-7 })).toEqual(["12", "13"]);
  });

  test("a maximized or negative sum is shared as the user sees it", () => {
    expect(listed(fork(7, 3, 2), "maximize sum(e.w)")).toEqual(["12", "13"]);
    expect(listed(fork(8, 2, 1), "maximize sum(e.w)")).toEqual(["12"]);
    expect(listed(fork(-3, 1, 2), SUM)).toEqual(["12", "13"]);
    expect(listed(fork(-1, -1, 2), SUM)).toEqual(["12"]);
  });

  test("a sum that is counted down is shared as if it were counted up", () => {
    const spec = "maximize left(x) where int left(v) = 99; left(x -e-> v) = left(x) - e.w;";
    expect(listed(fork(7, 3, 4), spec)).toEqual(["12", "13"]);
    expect(listed(fork(8, 2, 3), spec)).toEqual(["12"]);
    expect(listed(fork(-8, -2, -1), SUM)).toEqual(["12"]);
  });

  test("with no lengths, other objectives count edges", () => {
    expect(listed(fork(9, 2, 3), "minimize product(e.w)", { overlap: 0.5 })).toEqual(["12", "13"]);
    expect(listed(fork(1, 8, 9), "minimize product(e.w)", { overlap: 0.4 })).toEqual(["12"]);
  });

  test("later objectives, grammars, infinite costs and maxCost still hold", () => {
    expect(listed(fork(1, 3, 2), "minimize hops(x), sum(e.w)")).toEqual(["13", "12"]);
    const grammar = `grammar G { S -> a S b | a b; } ${SUM} s.t. derives(if e.w == 1 then "a" else "b", G)`;
    expect(listed([...fork(1, 3, 2), [1, 3, 2]], grammar)).toEqual(["13", "12"]);
    expect(listed(fork(1, 2, Infinity), SUM)).toEqual(["12", "13"]);
    expect(listed(fork(1, 2, 3), SUM, { maxCost: 3 })).toEqual(["12"]);
  });

  test.each([
    [{ k: 2 }, /`alternatives` and `k`/],
    [{ allOptimal: true }, /`alternatives` and `allOptimal`/],
    [{ epsilon: 0.1 }, /`epsilon`/],
    [{ overlap: 1.5 }, /from 0 to 1/],
    [{ alternatives: 0 }, /whole number/],
    [{ alternatives: undefined, overlap: 0.5 }, /`overlap` needs `alternatives`/],
  ])("%j is refused", (options, message) => expect(() => listed(fork(1, 2, 3), SUM, options)).toThrow(message));
});
