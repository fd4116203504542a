import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, expect, test } from "vitest";
import { createPlan, createRouter, graphFromRecords } from "../../dist/index.js";
import { DECIMAL_SHAPES, roundedSum } from "../support/decimal-families.js";
import { costOf, enumerate, keyOf, scenariosOf, walkOf } from "../support/enumeration.js";
import { COMMON_SHAPES, flagAtStart, WHOLE_LANGUAGE } from "../support/families.js";
import { inWholes } from "../support/fractions.js";
import { LINEAR_SHAPES } from "../support/linear-families.js";
import { queryOf, wordCondition } from "../support/path-modes.js";
import { limitsFor, settings } from "../support/runs.js";
import { countQuery } from "../support/tally.js";
import { e, edgeColumn } from "../support/terms.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";
import { DECIMALS, SMALL } from "../support/worlds.js";

function judge(scenario, graph, to, rivals, answers, { k, allOptimal, maxCost = Infinity }) {
  const { spec } = scenario;
  const paths = answers
    .filter(({ status }) => status === "ok")
    .map((path) => ({ ...path, cost: inWholes(path.cost, spec.scale) }));
  const most = inWholes(maxCost, spec.scale);
  const [failure] = answers.slice(paths.length);
  const listed = new Set();
  paths.forEach((answer, i) => {
    const walk = walkOf(scenario, graph, answer);
    assert.equal(answer.rank, i + 1);
    assert.ok(answer.cost === costOf(scenario, to, walk) && answer.cost <= most, "a path has another cost");
    assert.ok(i === 0 || (allOptimal ? answer.cost === paths[0].cost : answer.cost >= paths[i - 1].cost));
    listed.add(keyOf(walk.start, walk.steps));
  });
  assert.ok(listed.size === paths.length && paths.length <= k, "a path is listed twice, or too many are");
  const isTieCut = failure?.message?.includes("tie for best");
  const gaveUp = failure !== undefined && failure.status !== "none" && !isTieCut;
  countQuery(answers, gaveUp && paths.length === 0);
  if (gaveUp)
    return assert.ok(
      failure.status === "limit" ? spec.uncapped : spec.multiplies && failure.message.includes("2^53"),
      failure.message,
    );
  if (isTieCut) assert.equal(paths.length, k);
  const last = paths.at(-1)?.cost ?? Infinity;
  const isDue = (cost) => (allOptimal ? cost < last || (cost === last && !isTieCut) : cost < last || paths.length < k);
  for (const { key, cost } of rivals) assert.ok(!(cost <= most && isDue(cost)) || listed.has(key), `no ${key}`);
}

function checkScenario(scenario, k) {
  const { world, spec, question } = scenario;
  const graph = graphOf(world);
  const plan = planOf(graph, spec.text);
  const walks = enumerate(scenario);
  const limits = limitsFor(spec.uncapped);
  const ends = [...question.targets.slice(0, 2), ...(spec.ownsTo ? [] : [null])];
  const rivalsTo = ends.map((to) =>
    walks.flatMap((walk) => {
      const cost = costOf(scenario, to, walk);
      return cost === undefined ? [] : [{ key: keyOf(walk.start, walk.steps), cost }];
    }),
  );
  // The most is a cost that some path has, so that the list ends on a tie with it.
  const costs = rivalsTo[0].map(({ cost }) => cost).sort((a, b) => a - b);
  const maxCost = (costs.slice(0, k - 1).at(-1) ?? 20) / (spec.scale ?? 1);
  const solvers = [
    [VARIANTS.default, { k }],
    [VARIANTS.indexed, { k, maxCost }],
    [spec.text.length % 2 ? VARIANTS.default : VARIANTS.indexed, { k, allOptimal: true }],
  ].map(([create, options]) => [create(graph, plan, { ...options, ...limits }), options]);
  let several = 0;
  for (const [i, to] of ends.entries()) {
    for (const [solver, options] of solvers) {
      const query = queryOf(scenario, graph, plan, to);
      const answers = solver.solve(query);
      judge(scenario, graph, to, rivalsTo[i], answers, options);
      if (i === 0) assert.deepEqual(solver.solve(query), answers);
      if (answers.length > 1) several++;
    }
  }
  return several;
}

function check(family, mode, k, runs, size = SMALL) {
  const scenarios = scenariosOf(family, mode, size);
  let several = 0;
  fc.assert(
    fc.property(scenarios, (scenario) => void (several += checkScenario(scenario, k))),
    settings(expect.getState().currentTestName, runs),
  );
  expect(several).toBeGreaterThan(runs / 4);
}

const plain = (d) => ({ objective: d.fold("sum", edgeColumn(e, d.pick("time", "toll", "length", "wide"))) });
const anyOf = (families) => (d) => d.pick(...Object.values(families))(d);
const bit = ({ lit }) => (lit ? "t" : "f");

function rounded(d) {
  const { term, scale } = roundedSum(d);
  return { objective: term, scale };
}

function ambiguousPattern(d) {
  const text = d.pick(".* t .*", "(t | t t | f)* f .?", ".* t . . . . . . . . . .");
  const regex = new RegExp(`^(${text.replaceAll(" ", "")})$`);
  const spec = `matches(if e.lit then "t" else "f", "${text}")`;
  return { ...plain(d), condition: wordCondition(d, spec, bit, (word) => regex.test(word)) };
}

function ambiguousGrammar(d) {
  d.declarations.push("grammar G { S -> S S | t S f | t f; }");
  const isBalanced = (word) => word === "tf" || (word.includes("tf") && isBalanced(word.replace("tf", "")));
  return { ...plain(d), condition: wordCondition(d, 'derives(if e.lit then "t" else "f", G)', bit, isBalanced) };
}

describe("the best paths match an enumeration", () => {
  test("for plain walks", () => check(plain, undefined, 25, 50));
  test("for plain simple paths", () => check(plain, "simple", 25, 60));
  test("for trails", () => check(plain, "trail", 6, 10));
  test("for cycles", () => check(plain, "cycle", 6, 10));
  test("under ambiguous patterns", () => check(ambiguousPattern, undefined, 6, 12));
  test("under an ambiguous grammar", () => check(ambiguousGrammar, undefined, 5, 20));
  test("on common shapes", () => check(anyOf(COMMON_SHAPES), undefined, 6, 25));
  test("on common shapes, with simple(x)", () => check(anyOf(COMMON_SHAPES), "simple", 4, 10));
  test("with a flag that a parameter sets at the start", () => check(flagAtStart, undefined, 4, 25));
  test("on decimals", () => check(anyOf(DECIMAL_SHAPES), undefined, 6, 25, DECIMALS));
  test("on decimals, with simple(x)", () =>
    check(DECIMAL_SHAPES["plain sums of decimals"], "simple", 10, 20, DECIMALS));
  test("on doubles that tie but for rounding", () => check(rounded, undefined, 10, 40, DECIMALS));
  test("on such doubles, with simple(x)", () => check(rounded, "simple", 10, 30, DECIMALS));
  test("on linear arithmetic", () => check(anyOf(LINEAR_SHAPES), undefined, 4, 10, DECIMALS));
  test("on the whole language", () => check(anyOf(WHOLE_LANGUAGE), undefined, 5, 25));
});

describe("on a small graph", () => {
  const rows = [[1, 2, 2, 5], [1, 2, 3, 9], [2, 3, -1, 7], [1, 3, 1, 6], [3, 4, 1, 8], [4, 3, 0, 1]]; // prettier-ignore
  const graph = graphFromRecords({ edges: rows.map(([from, to, time, width]) => ({ from, to, time, width })) });
  const routes = (text, options) =>
    createRouter(graph, createPlan(graph.schema, { text, file: "a.opq" }), options).route({ from: 1, to: 3 });
  const costs = (...args) => routes(...args).map(({ cost, status }) => cost ?? status);

  test("negative weights, maximize and several objectives are ranked", () => {
    expect(costs("minimize sum(e.time)", { k: 6 })).toEqual([1, 1, 2, 2, 2, 3]);
    expect(costs("maximize smallest(e.width)", { k: 5 })).toEqual([7, 6, 5, 1, 1]);
    expect(costs("minimize sum(e.time), sum(e.width)", { k: 3 }).join(" ")).toBe("1,6 1,12 2,15");
  });

  test("endless ties end in a limit", () => {
    expect(costs("minimize sum(0)", { allOptimal: true, k: 2 })).toEqual([0, 0, "limit"]);
    expect(costs("minimize sum(0) s.t. simple(x)", { allOptimal: true, k: 3 })).toEqual([0, 0, 0]);
  });

  test("a memory limit keeps the paths found before it", () => {
    const found = costs("minimize sum(e.width)", { k: 1e6, maxMemoryBytes: 2 ** 20 });
    expect([found[0], found[1], found.at(-1)]).toEqual([6, 12, "limit"]);
  });

  test("a single answer has a rank, and options that clash are refused", () => {
    expect(routes("minimize sum(e.width)", { allOptimal: true })).toMatchObject([{ rank: 1 }]);
    expect(routes("minimize pareto(sum(e.width), sum(1))")).toMatchObject([{ rank: 1 }]);
    expect(() => routes("minimize pareto(sum(e.width), sum(1))", { k: 2 })).toThrow(/pareto/);
    expect(() => routes("minimize sum(e.width)", { k: 2, epsilon: 0.1 })).toThrow(/`epsilon`/);
    expect(() => routes("minimize sum(e.width)", { k: 0 })).toThrow(/whole number/);
  });
});
