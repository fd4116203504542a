// Compares goals of any sense, and with any number of objectives, with an oracle.
// An oracle gives, for a target, the `front` of costs as they are minimized, and what else may be said:
// `isPartial` (there may be better walks), `mayBeUnbounded`, `isUnbounded` and `mayGiveUp`.
import assert from "node:assert/strict";
import { evaluate } from "./brute-force.js";
import { forRandomScenarios, prepare } from "./check.js";
import { inWholes } from "./fractions.js";
import { forEachPath } from "./path-modes.js";
import { beats, frontOf, inOrder, ProductGraph } from "./product-graph.js";
import { limitsFor } from "./runs.js";
import { countQuery } from "./tally.js";
import { VARIANTS } from "./variants.js";
import { TINY } from "./worlds.js";

export const startsOf = (world, { from }) => (from === null ? [...world.vertices.keys()] : [from]);

/** The oracle for all walks. */
export function byRounds({ world, spec }, question) {
  const product = new ProductGraph(world, spec, question.parameters, startsOf(world, question));
  const slots = [...spec.goals.keys()];
  const everywhere = { ends: [], useful: new Set(product.nodes) };
  const isSimple = slots.length === 1 && spec.goals[0].steady;
  const mayGiveUp = !isSimple && slots.some((slot) => !product.search(everywhere, [slot]).isSettled);
  return (to) => {
    const part = product.towards(to);
    const alone = slots.map((slot) => product.search(part, [slot]));
    const falls = alone.map(
      ({ isSettled, front, halfway }, i) => !isSettled && (spec.goals[i].steady || front[0][0] < halfway[0][0]),
    );
    if (spec.isPareto ? falls.includes(true) : falls[0]) return { isUnbounded: true, mayGiveUp };
    const { front, isSettled } = slots.length === 1 ? alone[0] : product.search(part, slots);
    return { front, isPartial: !isSettled, mayBeUnbounded: alone.some(({ isSettled }) => !isSettled), mayGiveUp };
  };
}

function forEachWalk(stepsFrom, length, end, visit, steps = []) {
  visit(steps, end);
  if (steps.length < length)
    for (const e of stepsFrom[end]) forEachWalk(stepsFrom, length, e.target, visit, [...steps, e]);
}

/** The oracle that lists simple paths, trails, or walks of up to so many edges. */
export const byListing =
  (kind) =>
  ({ world, spec }, question) => {
    const paths = [];
    for (const start of startsOf(world, question)) {
      const visit = (steps, end) =>
        void paths.push({ end, ...evaluate(world, spec, question.parameters, start, steps) });
      (typeof kind === "number" ? forEachWalk : forEachPath)(world.steps, kind, start, visit);
    }
    const costsTo = (to) =>
      paths.filter(({ end, feasible }) => feasible && (to ?? end) === end).map(({ cost }) => cost);
    return (to) => ({ front: frontOf(costsTo(to)) });
  };

function judge({ goals, isPareto }, truth, answers, costOf) {
  const [{ status, message }] = answers;
  const isExcused = truth.mayGiveUp && (status === "limit" || message?.includes("2^53"));
  countQuery(answers, isExcused);
  if (isExcused) return;
  if (truth.isUnbounded) return assert.equal(status, "unbounded");
  if (truth.mayBeUnbounded && status === "unbounded") return;
  if (truth.front.length === 0) return assert.deepEqual(answers, [{ status: "none" }]);
  const found = answers.map((answer) => {
    assert.equal(answer.status, "ok");
    assert.equal(Array.isArray(answer.cost), goals.length > 1);
    const stated = [answer.cost].flat().map((cost, i) => {
      const { sign, scale } = goals[i];
      return sign * inWholes(cost, scale) + 0;
    });
    if (costOf) assert.deepEqual(stated, costOf(answer), "the path has another cost");
    return stated;
  });
  if (!truth.isPartial) return assert.deepEqual(found, isPareto ? truth.front : truth.front.slice(0, 1));
  assert.deepEqual(found, frontOf(found));
  const covers = (costs, rival) => (isPareto ? beats(costs, rival) : inOrder(costs, rival) <= 0);
  for (const rival of truth.front)
    assert.ok(
      found.some((costs) => covers(costs, rival)),
      `${rival} is better`,
    );
}

function checkTrial(scenario, trial, truths, solverFor, name) {
  const check = (how, to, answers, hasPaths) => {
    try {
      judge(scenario.spec, truths.get(to), answers, hasPaths && ((answer) => trial.referee.costOf(to, answer)));
    } catch (error) {
      const facts = `${JSON.stringify(answers)} for ${JSON.stringify(truths.get(to))}`;
      throw new Error(`${name}, ${how}: ${trial.describe(to)} gave ${facts}: ${error.message}`, { cause: error });
    }
  };
  const costOnly = scenario.spec.text.length % 3 === 0;
  const solver = solverFor({ costOnly });
  for (const to of truths.keys()) check("solve", to, solver.solve(trial.query(to)), !costOnly);
  const fan = solver.solveFrom(trial.query(null), trial.targetIndexes);
  trial.targets.forEach((to, i) => check("solveFrom", to, fan.answers(i), !costOnly));
  return Object.keys(solver.stats.engines);
}

/** Gives how many queries had a path, had several answers, and were unbounded, and the engines that answered. */
export function checkGoals(name, family, oracle, runs, size = TINY) {
  const tally = { paths: 0, several: 0, unbounded: 0, engines: new Set() };
  // The seed comes from the family's text, which those made by one function share.
  const named = Object.assign((draft) => family(draft), { toString: () => name });
  forRandomScenarios(named, size, runs, (whole) => {
    const questions = whole.questions.slice(0, 2).map((asked) => ({ ...asked, targets: asked.targets.slice(0, 3) }));
    const scenario = { ...whole, questions };
    const { graph, plan, trials } = prepare(scenario);
    trials.forEach((trial, i) => {
      const truthFor = oracle(scenario, questions[i]);
      const truths = new Map(trial.ends.map((to) => [to, truthFor(to)]));
      for (const { front = [], isUnbounded } of truths.values()) {
        tally.paths += front.length > 0;
        tally.several += front.length > 1;
        tally.unbounded += isUnbounded === true;
      }
      const limits = limitsFor(truths.get(null).mayGiveUp);
      for (const [variant, create] of Object.entries(VARIANTS)) {
        const solverFor = (options) => create(graph, plan, { ...limits, ...options });
        for (const engine of checkTrial(scenario, trial, truths, solverFor, variant)) tally.engines.add(engine);
      }
    });
  });
  assert.ok(tally.paths > 0, "no query had a path");
  return tally;
}
