import fc from "fast-check";
import assert from "node:assert/strict";
import { bindParameter, FREE } from "../../dist/index.js";
import { Draft } from "./draft.js";
import { nextDouble } from "./fractions.js";
import { Referee } from "./referee.js";
import { limitsFor, settings, tapes } from "./runs.js";
import { countQuery } from "./tally.js";
import { graphOf, planOf, VARIANTS } from "./variants.js";
import { questionIn, questions, SMALL } from "./worlds.js";

/** Throws, with a shrunken counterexample, unless every variant agrees with brute force on random specs of the family. */
export function checkAgainstBruteForce(family, variants = VARIANTS, { size = SMALL, runs = 28 } = {}) {
  const tally = { asked: 0, paths: 0 };
  forRandomScenarios(family, size, runs, (scenario) => checkScenario(scenario, variants, tally));
  assert.ok(tally.paths > tally.asked / 10, `only ${tally.paths} of ${tally.asked} queries had a path`);
}

/** The same under `epsilon`: paths must be feasible, marked, and near the best. Some must really be worse. */
export function checkApproximation(family, { size, runs }) {
  let worse = 0;
  forRandomScenarios(family, size, runs, (scenario) => {
    const { graph, plan, trials } = prepare(scenario);
    const exact = VARIANTS.default(graph, plan);
    for (const [name, create] of Object.entries(VARIANTS)) {
      for (const epsilon of [0.05, 0.5, 8]) {
        const solver = create(graph, plan, { epsilon });
        for (const trial of trials)
          worse += countWorse(`${name}, epsilon ${epsilon}`, { solver, exact, epsilon }, trial);
      }
    }
  });
  assert.ok(worse > 0, "every answer was exact, so nothing was approximated");
}

function countWorse(how, { solver, exact, epsilon }, trial) {
  const fan = solver.solveFrom(trial.query(null), trial.targetIndexes);
  const inFan = trial.targets.map((to, i) => [to, fan.answers(i)]);
  const singly = trial.ends.map((to) => [to, solver.solve(trial.query(to))]);
  return [...inFan, ...singly].filter(([to, answers]) => {
    if (!trial.answers.has(to)) trial.answers.set(to, exact.solve(trial.query(to))[0]);
    const best = trial.answers.get(to);
    examine(how, trial, to, answers, (answer) => {
      trial.referee.judge(to, answer, 1 + epsilon);
      assert.equal(answer.status, best.status);
      assert.equal(answer.approximate, answer.status === "ok" ? true : undefined);
      assert.ok(!(answer.cost > best.cost * (1 + epsilon)), `the best costs ${best.cost}`);
    });
    return answers[0].cost > best.cost;
  }).length;
}

export function forRandomScenarios(family, size, runs, check) {
  const scenarios = fc
    .tuple(size.worlds, tapes, fc.array(questions, { minLength: 1, maxLength: 4 }))
    .map(([world, tape, choices]) => scenarioOf(family, world, tape, choices, size.walks));
  fc.assert(fc.property(scenarios, check), settings(`${family}`, runs));
}

function scenarioOf(family, world, tape, choices, walks) {
  const draft = new Draft(tape, world);
  const spec = draft.finish(family(draft));
  const questions = choices.map((choice) => questionIn(world, spec, choice));
  return { world, spec, questions, walks, [fc.toStringMethod]: () => describe(world, spec) };
}

/** Leaves out the columns that the spec does not read. */
function describe({ edges, vertices, turns, undirected }, spec) {
  const shown = (key) =>
    ["id", "from", "to"].includes(key) || spec.text.includes(["lon", "lat"].includes(key) ? "angle(" : `.${key}`);
  const table = (rows) =>
    fc.stringify(rows.map((row) => Object.fromEntries(Object.entries(row).filter(([key]) => shown(key)))));
  return `\n${spec.text}\n\n{"edges": ${table(edges)},\n"vertices": ${table(vertices)},\n${turns ? `"turns": ${JSON.stringify(turns)},\n` : ""}"undirected": ${undirected}}\n`;
}

export function prepare(scenario) {
  const { world, spec } = scenario;
  const graph = graphOf(world);
  const plan = planOf(graph, spec.text);
  const trials = scenario.questions.map((question) => trialOf({ ...scenario, graph, plan }, question));
  return { graph, plan, trials };
}

function checkScenario(scenario, variants, tally) {
  const { world, spec } = scenario;
  const { graph, plan, trials } = prepare(scenario);
  const limits = limitsFor(spec.uncapped && !world.acyclic);
  const isExact = !world.admitsDoubles && !spec.text.includes("arrival(");
  const names = Object.keys(variants);
  // Making a solver takes longer than its searches, so the variants take turns at the checks that need new ones.
  const inTurn = names[spec.text.length % names.length];
  for (const [name, create] of Object.entries(variants)) {
    const solverFor = (options) => create(graph, plan, { ...limits, ...options });
    const solver = solverFor();
    let settled;
    try {
      settled = trials.filter((trial) => checkTrial(name, solver, trial, tally));
    } catch (error) {
      if (spec.uncapped || !error.lacksMemory) throw error;
      return checkWithMoreMemory(name, solverFor({ maxMemoryBytes: 2 ** 31 }), error.lacksMemory);
    }
    checkOrder(name, name === inTurn ? solverFor() : solver, settled);
    if (name !== inTurn && name !== "indexed") continue;
    const costOnly = world.edges.length % 2 === 0;
    checkMaxCost(name, (maxCost) => solverFor({ maxCost, costOnly }), settled[0], isExact);
    checkCostOnly(name, solverFor({ costOnly: true }), settled);
  }
}

/** Tells whether every target had an answer. */
function checkTrial(name, solver, trial, tally) {
  const isSettled = checkSingly(name, solver, trial, tally);
  if (!isSettled) checkRowWithLimit(name, solver, trial);
  return isSettled && checkFan(name, solver, trial);
}

/** A rare spec has millions of states. One query shows that they end, and the rest would take minutes. */
function checkWithMoreMemory(name, solver, { trial, to }) {
  examine(`${name}, with more memory`, trial, to, solver.solve(trial.query(to)), (answer) =>
    trial.referee.judge(to, answer),
  );
}

/** A question in the solver's terms, with its referee. */
function trialOf(scenario, question) {
  const { world, spec, graph, plan } = scenario;
  const idOf = (position) => (position === null ? null : world.vertices[position].id);
  const indexOf = (position) => (position === null ? FREE : graph.ids.find(idOf(position)));
  const literals = plan.parameters.map(({ name, type }) => [name, literalOf(type, question.parameters[name], idOf)]);
  const parameters = plan.parameters.map((parameter, i) => bindParameter(graph, parameter, literals[i][1]));
  const { from, targets } = question;
  return {
    graph,
    targets,
    ends: spec.ownsTo ? targets : [...targets, null],
    targetIndexes: Int32Array.from(targets, indexOf),
    referee: new Referee(scenario, question),
    query: (to) => ({ from: indexOf(from), to: indexOf(to), parameters }),
    describe: (to) => JSON.stringify({ from: idOf(from), to: idOf(to), ...Object.fromEntries(literals) }),
    /** What the solver under test said, and what the first variant said. */
    answers: new Map(),
    agreed: new Map(),
  };
}

function literalOf(type, value, idOf) {
  if (type === "vertex") return idOf(value);
  if (type === "vertices") return [...value].map(idOf);
  return type === "edges" ? [...value] : value;
}

/** Runs `check` on the one answer, unless the search gave up with good reason and no answer `isDue`; tells whether it ran. */
function examine(how, trial, to, answers, check, isDue = false) {
  try {
    assert.equal(answers.length, 1);
    const isExcused = !isDue && trial.referee.excuses(to, answers[0]);
    countQuery(answers, isExcused);
    if (!isExcused) check(answers[0]);
    return !isExcused;
  } catch (error) {
    const message = `${how}: ${trial.describe(to)} gave ${JSON.stringify(answers)}: ${error.message}`;
    const lacksMemory = answers[0]?.message?.includes("maxMemoryBytes") && { trial, to };
    throw Object.assign(new Error(message, { cause: error }), { lacksMemory });
  }
}

// Brute force follows walks only so far, so all ways of asking must also agree with each other.
function checkAgreement(trial, to, { status, cost }) {
  if (!trial.agreed.has(to)) trial.agreed.set(to, { status, cost });
  const agreed = trial.agreed.get(to);
  assert.ok(status === agreed.status && cost === agreed.cost, `another search gave ${JSON.stringify(agreed)}`);
}

function checkSingly(name, solver, trial, tally) {
  trial.answers.clear();
  return trial.ends.every((to) => {
    tally.asked++;
    return examine(`${name}, solve`, trial, to, solver.solve(trial.query(to)), (answer) => {
      trial.referee.judge(to, answer);
      checkAgreement(trial, to, answer);
      trial.answers.set(to, structuredClone(answer));
      if (answer.status === "ok") tally.paths++;
    });
  });
}

/** A target that has an answer when it is asked alone must have it in a row too. */
function examineFan(how, solver, trial, check, count = trial.targets.length) {
  const fan = solver.solveFrom(trial.query(null), trial.targetIndexes.slice(0, count));
  return trial.targets.slice(0, count).every((to, i) => {
    const checkAll = (answer) => {
      checkAgreement(trial, to, answer);
      assert.ok(answer.status === "ok" ? fan.costs[i] === answer.cost : Number.isNaN(fan.costs[i]), "costs[i] differs");
      check?.(answer, to, fan, i);
    };
    return examine(how, trial, to, fan.answers(i), checkAll, trial.answers.has(to));
  });
}

/** The row ends with the first target on which the search gave up, which must not spoil the others. */
function checkRowWithLimit(name, solver, trial) {
  const answered = trial.targets.findIndex((to) => !trial.answers.has(to));
  if (answered > 0) examineFan(`${name}, solveFrom up to a limit`, solver, trial, undefined, answered + 1);
}

function checkFan(name, solver, trial) {
  return examineFan(`${name}, solveFrom`, solver, trial, (answer, to, fan, i) => {
    trial.referee.judge(to, answer);
    const tree = fan.tree();
    assert.equal(tree.ends[i] >= 0, answer.status === "ok", "the tree disagrees on whether there is a path");
    if (answer.status === "ok") trial.referee.judge(to, { ...answer, ...pathIn(tree, tree.ends[i]) });
  });
}

function pathIn({ parent, arc }, end) {
  const arcs = [];
  let node = end;
  for (; parent[node] >= 0; node = parent[node]) {
    assert.ok(arcs.push(arc[node]) < parent.length, "the tree has a cycle");
  }
  return { start: arc[node], arcs: arcs.reverse() };
}

function checkOrder(name, solver, trials) {
  for (const trial of trials.toReversed()) {
    for (const to of trial.ends.toReversed()) {
      examine(`${name}, in reverse order`, trial, to, solver.solve(trial.query(to)), (answer) =>
        assert.deepEqual(answer, trial.answers.get(to)),
      );
    }
  }
}

function checkCostOnly(name, solver, trials) {
  for (const trial of trials) {
    examineFan(`${name}, solveFrom with costOnly`, solver, trial);
    for (const to of trial.ends) {
      examine(`${name}, costOnly`, trial, to, solver.solve(trial.query(to)), (answer) =>
        checkAgreement(trial, to, answer),
      );
    }
  }
}

/**
 * Takes one of the true costs as the most, so that some targets are just within it and others beyond. Exact costs
 * must also be told from the double just below them.
 */
function checkMaxCost(name, create, trial, isExact) {
  const first = trial?.answers.get(trial.targets[0]).cost;
  if (first === undefined) return;
  const isJustBelow = isExact && first > 0 && first < Infinity && trial.targets.length % 3 === 0;
  const maxCost = isJustBelow ? nextDouble(first, -1) : first;
  const solver = create(maxCost);
  const fan = solver.solveFrom(trial.query(null), trial.targetIndexes);
  const inFan = trial.targets.map((_, i) => fan.answers(i));
  trial.targets.forEach((to, i) => {
    const { cost } = trial.answers.get(to);
    for (const answers of [inFan[i], solver.solve(trial.query(to))]) {
      examine(`${name}, maxCost ${maxCost}`, trial, to, answers, (answer) =>
        assert.equal(answer.cost, cost <= maxCost ? cost : undefined),
      );
    }
  });
}
