// On small graphs a search ends before it gets resource bounds or multipliers, and a hierarchy has few shortcuts.
// These have thousands of vertices, and each test shows from the solver's counts that the machinery took part.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildIndexSync, FREE, withoutSpeedUps } from "../../dist/index.js";
import { cheapestFrom, frontsFrom } from "../support/label-setting.js";
import { edgesOf } from "../support/magnitudes.js";
import { limitsFor, settings } from "../support/runs.js";
import { countQuery } from "../support/tally.js";
import { graphOf, planOf, verifying } from "../support/variants.js";

const [ROWS, COLUMNS] = [40, 60];
const COUNT = ROWS * COLUMNS;
/** The oracle counts tenths of `time` and hundredths of `toll`. */
const [TIME_UNIT, TOLL_UNIT] = [10, 100];

/** A grid with gaps and one-way streets, where quick edges tend to be dear. All rows and some columns are whole. */
function townOf(seed) {
  const dice = fc.sample(fc.nat(9999), { seed, numRuns: 12 * COUNT, unbiased: true });
  const below = (limit) => dice.pop() % limit;
  const edges = [];
  const join = (from, to, isTwoWay) => {
    const cost = 5 + below(60);
    const usage = 35 * Math.max(0, Math.floor((65 - cost) / 15) - below(3));
    const edge = { cost, usage, time: cost / TIME_UNIT, toll: usage / TOLL_UNIT };
    edges.push({ from, to, ...edge }, ...(isTwoWay ? [{ from: to, to: from, ...edge }] : []));
  };
  for (let id = 0; id < COUNT; id++) {
    if (id % COLUMNS < COLUMNS - 1) join(id, id + 1, true);
    if (id + COLUMNS >= COUNT) continue;
    if (id % COLUMNS === 0 || below(2)) join(id, id + COLUMNS, id % COLUMNS === 0 || below(4) > 0);
  }
  const world = { vertices: Array.from({ length: COUNT }, (_, id) => ({ id })), edges };
  const arcsFrom = world.vertices.map(() => []);
  for (const edge of edges) arcsFrom[edge.from].push(edge);
  const from = below(10) * COLUMNS + below(10);
  const targets = Array.from({ length: 6 }, () => COUNT - 1 - below(20) * COLUMNS - below(30));
  return {
    world,
    graph: graphOf(world),
    arcsFrom,
    from,
    targets,
    via: below(COUNT),
    fronts: frontsFrom(arcsFrom, from),
  };
}

const { seed, numRuns } = settings("towns", 1);

describe.each(fc.sample(fc.nat(), { seed, numRuns, unbiased: true }))("in town %d", (townSeed) => {
  let made;
  const town = () => (made ??= townOf(townSeed));

  const planFor = (text) => planOf(town().graph, text);
  const solverOf = (plan, options) => verifying(town().graph, plan, { ...limitsFor(false), ...options });

  /** A solver without an index and one with it. */
  function bothSolvers(plan, options) {
    const index = buildIndexSync(town().graph, plan);
    return [solverOf(plan, options), solverOf(plan, { ...options, index })];
  }

  /** Expects these costs, or none, and gives the edges and totals of each path. */
  function expectCosts(solver, to, parameters, costs) {
    const { world, graph, from } = town();
    const answers = solver.solve({ from, to, parameters });
    countQuery(answers);
    expect(
      answers.map(({ cost, status }) => cost ?? status),
      `to ${to} with [${parameters}]`,
    ).toEqual(costs.length > 0 ? costs : ["none"]);
    return answers.slice(0, costs.length).map((answer) => {
      const edges = edgesOf(world, graph, answer, from, to);
      const [cost, usage] = ["cost", "usage"].map((name) => edges.reduce((sum, edge) => sum + edge[name], 0));
      expect([answer.cost].flat()).toEqual([cost / TIME_UNIT, usage / TOLL_UNIT].slice(0, [answer.cost].flat().length));
      return { edges, usage };
    });
  }

  function expectEngine({ stats }, engine) {
    expect(Object.keys(stats.engines)).toEqual([engine]);
    expect(stats.unindexed).toEqual({});
  }

  const byBounds = (text) => withoutSpeedUps(planFor(text), ["pareto-shortcuts"]);
  const timeOf = ({ cost }) => cost / TIME_UNIT;
  const pointOf = ({ cost, usage }) => [cost / TIME_UNIT, usage / TOLL_UNIT];

  test("shortest paths, matrices and the k best come from the hierarchy", () => {
    const { graph, arcsFrom, from, targets, fronts } = town();
    const plan = planFor("minimize sum(e.time)");
    const index = buildIndexSync(graph, plan);
    for (const [engine, options] of [["bidirectional-dijkstra"], ["contraction-hierarchy", { index }]]) {
      const solver = solverOf(plan, options);
      for (let to = targets[0] % 40; to < COUNT; to += 40) expectCosts(solver, to, [], [timeOf(fronts[to][0])]);
      expectEngine(solver, engine);
    }
    // Buckets serve only so many targets.
    for (const [engine, length] of [
      ["many-to-many-buckets", 300],
      ["rphast", 4 * COUNT],
    ]) {
      const solver = solverOf(plan, { index, costOnly: true });
      const columns = Int32Array.from({ length }, (_, i) => (7 * i) % COUNT);
      for (const source of targets.slice(0, 2)) {
        const { costs } = solver.solveFrom({ from: source, to: FREE, parameters: [] }, columns);
        const cheapest = cheapestFrom(arcsFrom, source);
        countQuery(costs);
        expect(costs).toEqual(Float64Array.from(columns, (to) => cheapest[to][0] / TIME_UNIT));
      }
      expectEngine(solver, engine);
    }
    const best = cheapestFrom(arcsFrom, from, 12);
    for (const solver of [solverOf(plan, { k: 12 }), solverOf(plan, { k: 12, index })]) {
      for (const to of targets)
        expectCosts(
          solver,
          to,
          [],
          best[to].map((cost) => cost / TIME_UNIT),
        );
      expectEngine(solver, "eppstein-sidetracks");
    }
  });

  test("budgets that bind get resource bounds and multipliers", () => {
    const { graph, targets, fronts } = town();
    const plan = byBounds("param most: real; minimize sum(e.time) s.t. sum(e.toll) <= $most");
    const index = buildIndexSync(graph, plan);
    const check = (solver, to, most) => {
      const within = fronts[to].filter(({ usage }) => usage <= most).slice(0, 1);
      for (const { usage } of expectCosts(solver, to, [most / TOLL_UNIT], within.map(timeOf)))
        expect(usage).toBeLessThanOrEqual(most);
    };
    for (const options of [{}, { index }]) {
      const [withMultipliers, without] = [plan, withoutSpeedUps(plan, ["lagrangian"])].map((each) => {
        const solver = solverOf(each, options);
        for (const to of targets) {
          // Budgets that a path just meets, and that it just misses.
          const usageAt = (share) => fronts[to][Math.floor(share * fronts[to].length)].usage;
          for (const most of [usageAt(0.3), usageAt(0.6), usageAt(0.6) - 1, usageAt(0.9)]) check(solver, to, most);
        }
        expectEngine(solver, "constrained-astar");
        return solver.stats.labels;
      });
      expect(withMultipliers).toBeLessThan(0.8 * without);
      // Only a bound on the resource can tell that no path fits without trying them all.
      const solver = solverOf(plan, options);
      for (const to of targets) check(solver, to, fronts[to].at(-1).usage - 1);
      expect(solver.stats.labels).toBeLessThan((targets.length * COUNT) / 10);
    }
  });

  test("budgets and fronts come from Pareto shortcuts", () => {
    const { graph, targets, fronts } = town();
    const budget = planFor("param most: real; minimize sum(e.time) s.t. sum(e.toll) <= $most");
    const [limited, whole] = [budget, planFor("minimize pareto(sum(e.time), sum(e.toll))")].map((plan) =>
      solverOf(plan, { index: buildIndexSync(graph, plan) }),
    );
    for (const to of targets) {
      expectCosts(whole, to, [], fronts[to].map(pointOf));
      fronts[to].forEach(({ usage }, i) =>
        expectCosts(limited, to, [(usage - 1) / TOLL_UNIT], fronts[to].slice(i + 1, i + 2).map(timeOf)),
      );
    }
    for (const solver of [limited, whole]) expectEngine(solver, "pareto-hierarchy");
  });

  test("a stop is reached by legs, and under a budget by bounds that go through it", () => {
    const { arcsFrom, targets, via, fronts } = town();
    const onward = frontsFrom(arcsFrom, via);
    const joined = (to) =>
      fronts[via].flatMap((a) => onward[to].map((b) => ({ cost: a.cost + b.cost, usage: a.usage + b.usage })));
    const goal = "param via: vertex; minimize sum(e.time) s.t. any(v == $via)";
    for (const solver of bothSolvers(planFor(goal))) {
      for (const to of targets) expectCosts(solver, to, [via], [timeOf(joined(to)[0])]);
      expectEngine(solver, "waypoints");
    }
    for (const solver of bothSolvers(planFor(`param most: real; ${goal} && sum(e.toll) < $most`))) {
      for (const to of targets.slice(0, 3)) {
        const pairs = joined(to);
        const most = pairs[pairs.length >> 1].usage;
        const within = pairs.filter(({ usage }) => usage < most).sort((a, b) => a.cost - b.cost);
        for (const { usage } of expectCosts(solver, to, [most / TOLL_UNIT, via], within.slice(0, 1).map(timeOf)))
          expect(usage).toBeLessThan(most);
      }
      expectEngine(solver, "constrained-astar");
    }
  });

  test("fronts get multipliers, and ties are broken by the second objective", () => {
    const { graph, targets, fronts } = town();
    const plan = byBounds("minimize pareto(sum(e.time), sum(e.toll))");
    for (const options of [{}, { index: buildIndexSync(graph, plan) }]) {
      const [withMultipliers, without] = [plan, withoutSpeedUps(plan, ["lagrangian"])].map((each) => {
        const solver = solverOf(each, options);
        for (const to of targets.slice(0, 2)) expectCosts(solver, to, [], fronts[to].map(pointOf));
        expectEngine(solver, "constrained-astar");
        return solver.stats.labels;
      });
      expect(withMultipliers).toBeLessThan(without);
    }
    for (const [isIndexed, solver] of bothSolvers(planFor("minimize sum(e.time), sum(e.toll)")).entries()) {
      for (let to = targets[0] % 100; to < COUNT; to += 100) expectCosts(solver, to, [], [pointOf(fronts[to][0])]);
      expectEngine(solver, `combined-weight+${isIndexed ? "contraction-hierarchy" : "bidirectional-dijkstra"}`);
    }
  });
});
