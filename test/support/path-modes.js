// Random specs with simple(x), trail(x) or cycle(x), and their meaning by listing every such path.
import fc from "fast-check";
import assert from "node:assert/strict";
import { bindParameter, FREE } from "../../dist/index.js";
import { evaluate } from "./brute-force.js";
import { Draft } from "./draft.js";
import { settings, tapes } from "./runs.js";
import { countQuery } from "./tally.js";
import { binary, term } from "./terms.js";
import { graphOf, planOf } from "./variants.js";
import { questionIn, questions, SMALL } from "./worlds.js";

const MAX_PATHS = 1500;

/** Calls `visit(steps, end)` for each simple path, trail or cycle from `start`, until it returns false. */
export function forEachPath(stepsFrom, mode, start, visit) {
  if (mode === "cycle") {
    const close = (steps, end) =>
      stepsFrom[end].every((step) => step.target !== start || visit([...steps, step], start) !== false);
    return forEachPath(stepsFrom, "simple", start, close);
  }
  const itemOf = (step) => (mode === "simple" ? step.target : step.number);
  const extend = (steps, end, used) =>
    visit(steps, end) !== false &&
    stepsFrom[end].every(
      (step) => used.includes(itemOf(step)) || extend([...steps, step], step.target, [...used, itemOf(step)]),
    );
  return extend([], start, mode === "simple" ? [start] : []);
}

/** A condition on the word of `cell` along the path, judged by `accepts`. */
export function wordCondition(draft, text, cell, accepts) {
  const slot = draft.accumulators.length;
  draft.accumulators.push({ start: () => "", step: (at) => at.x[slot] + cell(at.e.row) });
  return term(
    [],
    () => text,
    (at) => accepts(at.x[slot]),
  );
}

function scenarioOf(family, mode, [world, tape, choice]) {
  const draft = new Draft(tape, world);
  const { objective, condition } = family(draft);
  const obeys = term(
    [],
    () => `${mode}(x)`,
    () => true,
  );
  const spec = draft.finish({ objective, condition: condition ? binary(obeys, "&&", condition) : obeys });
  const question = questionIn(world, spec, choice);
  const starts = question.from === null || spec.ownsFrom ? [...world.vertices.keys()] : [question.from];
  const paths = [];
  const isListed = starts.every((start) =>
    forEachPath(world.steps, mode, start, (steps, end) => paths.push({ start, steps, end }) < MAX_PATHS),
  );
  const shown = `${spec.text}\n${JSON.stringify({ ...world, steps: undefined })}\n${fc.stringify(question)}`;
  return { world, spec, question, paths: isListed && paths, [fc.toStringMethod]: () => shown };
}

export function queryOf({ world, question }, graph, plan, to) {
  const idOf = (position) => world.vertices[position].id;
  const indexOf = (position) => (position === null ? FREE : graph.ids.find(idOf(position)));
  const literals = { vertex: idOf, vertices: (set) => [...set].map(idOf), edges: (set) => [...set] };
  const parameters = plan.parameters.map((parameter) => {
    const value = question.parameters[parameter.name];
    return bindParameter(graph, parameter, literals[parameter.type]?.(value) ?? value);
  });
  return { from: indexOf(question.from), to: indexOf(to), parameters };
}

/** The cost of each feasible path, by its first vertex and its edges. */
function feasiblePaths({ world, spec, question, paths }, to) {
  const parameters = { ...question.parameters, from: question.from, to };
  const costs = new Map();
  for (const { start, steps, end } of paths) {
    if (to !== null && !spec.ownsTo && end !== to) continue;
    const { feasible, cost } = evaluate(world, spec, parameters, start, steps);
    if (feasible) costs.set(`${world.vertices[start].id}: ${steps.map(({ number }) => number)}`, cost);
  }
  return costs;
}

function judge({ spec }, graph, costs, [answer], { epsilon = 0, maxCost = Infinity, costOnly, bestFound }, tally) {
  const isExcused = answer.status === "error" && spec.multiplies && answer.message.includes("2^53");
  countQuery([answer], isExcused);
  if (isExcused) return;
  const best = Math.min(...costs.values());
  if (bestFound && answer.status === "limit") {
    assert.ok(!(answer.bound > best), `the bound ${answer.bound} is above ${best}`);
    tally.bounds += answer.bound !== undefined;
    tally.carried += answer.best !== undefined;
    assert.ok(!(answer.best?.cost > maxCost));
    return answer.best && checkPath(graph, costs, answer.best);
  }
  assert.equal(answer.status, costs.size > 0 && best <= maxCost ? "ok" : "none", answer.message);
  if (answer.status === "none") return;
  assert.ok(
    answer.cost === best || (answer.cost > best && answer.cost <= best * (1 + epsilon)),
    `${answer.cost} for ${best}`,
  );
  if (!costOnly) checkPath(graph, costs, answer);
}

function checkPath(graph, costs, answer) {
  const path = `${graph.ids.id(answer.start)}: ${answer.arcs.map((arc) => graph.edgeNumber[arc])}`;
  assert.ok(costs.get(path) === answer.cost, `the path ${path} is not feasible at that cost`);
}

function checkScenario(scenario, variants, tally) {
  const { world, spec, question } = scenario;
  const graph = graphOf(world);
  const plan = planOf(graph, spec.text);
  const ends = [...question.targets, ...(spec.ownsTo ? [] : [null])];
  const expected = ends.map((to) => feasiblePaths(scenario, to));
  const queries = ends.map((to) => queryOf(scenario, graph, plan, to));
  tally.asked += ends.length;
  tally.paths += expected.filter(({ size }) => size > 0).length;
  for (const [create, options] of variants) {
    const solver = create(graph, plan, { ...options, maxMemoryBytes: 2 ** 26 });
    const check = (answers, i) => judge(scenario, graph, expected[i], answers, options, tally);
    try {
      const answers = queries.map((query) => solver.solve(query));
      answers.forEach(check);
      const fan = solver.solveFrom(
        queries[0],
        Int32Array.from(question.targets, (_, i) => queries[i].to),
      );
      question.targets.forEach((_, i) => check(fan.answers(i), i));
      assert.deepEqual(solver.solve(queries[0]), answers[0]);
      tally.proven += solver.stats.engines["local-search"] ?? 0;
    } catch (error) {
      throw new Error(`${create.name} ${JSON.stringify(options)}: ${error.message}`, { cause: error });
    }
  }
}

/** Each variant is a function that makes a solver, and its options. */
export function checkAgainstListing(family, mode, variants, runs, size = SMALL) {
  const tally = { asked: 0, paths: 0, bounds: 0, carried: 0, proven: 0 };
  const scenarios = fc.tuple(size.worlds, tapes, questions).map((raw) => scenarioOf(family, mode, raw));
  fc.assert(
    fc.property(
      scenarios.filter(({ paths }) => paths),
      (scenario) => checkScenario(scenario, variants, tally),
    ),
    settings(`${family}${mode}`, runs),
  );
  // Most queries have two different ends, and so no cycle.
  const least = tally.asked / (mode === "cycle" ? 100 : 20);
  assert.ok(tally.paths > least, `only ${tally.paths} of ${tally.asked} queries had a path`);
  return tally;
}
