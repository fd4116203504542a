// Compares queries between positions, under the rules of the road, with brute force on streets that are really split.
import fc from "fast-check";
import assert from "node:assert/strict";
import { FREE } from "../../src/index.ts";
import { increments, judgeAlternatives } from "./alternatives.js";
import { bestWalks, evaluate, extend, startAt } from "./brute-force.js";
import { Draft } from "./draft.js";
import { limitsFor, settings, tapes } from "./runs.js";
import { partOf, splitWorld, streetGraph, streetWorlds, underRules } from "./streets.js";
import { countQuery } from "./tally.js";
import { binary, term } from "./terms.js";
import { planOf, VARIANTS } from "./variants.js";
import { questionIn, questions } from "./worlds.js";

const WALKS = 1500;
const TOLERANCE = 1e-9;
const isNear = (a, b) => a === b || Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a));
const isBelow = (a, b) => a < b && !isNear(a, b);

const stepsOf = ({ before, last }) => (last ? [...stepsOf(before), last] : []);

const spots = fc.array(fc.tuple(fc.nat(9999), fc.constantFrom(0.25, 0.5, 0.75)), { maxLength: 6, size: "max" });

/** One pair's query on the real graph, and its meaning on the split one. Vertices past the world's are positions. */
class Trip {
  constructor(scenario, question, to) {
    const { world, graph, plan, positions, mode } = scenario;
    const count = world.vertices.length;
    const given = plan.parameters.filter(({ type }) => type === "vertex" || type === "vertices");
    const stops = given.flatMap(({ name, type }) =>
      type === "vertex" ? question.parameters[name] : [...question.parameters[name]],
    );
    const named = [question.from, to, ...stops].filter((v) => v >= count);
    const { split, vertexOf } = splitWorld(
      world,
      named.map((v) => positions[v - count]),
      graph.schema,
    );
    const inSplit = (v) => (v === null || v < count ? v : vertexOf[named.indexOf(v)]);
    const inGraph = (v) => (v === null ? FREE : v < count ? graph.ids.find(world.vertices[v].id) : v);
    const valueOf = ({ name, type }, place) => {
      const value = question.parameters[name];
      return type === "vertex" ? place(value) : type === "vertices" ? new Set([...value].map(place)) : value;
    };
    const [from, end] = [question.from, to].map(inSplit);
    const own = Object.fromEntries(given.map((parameter) => [parameter.name, valueOf(parameter, inSplit)]));
    Object.assign(this, { scenario, world: split, parameters: { ...question.parameters, ...own, from, to: end } });
    this.spec = underRules(world, scenario.spec, mode, stops.map(inSplit));
    this.starts = from === null || this.spec.ownsFrom ? [...split.vertices.keys()] : [from];
    this.end = this.spec.ownsTo ? null : end;
    this.query = {
      from: inGraph(question.from),
      to: inGraph(to),
      parameters: plan.parameters.map((parameter) => valueOf(parameter, inGraph)),
      positions: scenario.edgePositions,
    };
  }

  /** The least cost among the walks that brute force gets to. */
  get least() {
    this.best ??= bestWalks(this.world, this.spec, this.parameters, this.starts, WALKS);
    return Math.min(...(this.end === null ? this.best : [this.best[this.end]]).map((best) => best?.cost ?? Infinity));
  }

  /** The feasible walks with the fewest steps, cheapest first. */
  someWalks() {
    const context = { vertices: this.world.vertices, parameters: this.parameters };
    const walks = this.starts.map((v) => startAt(this.spec, context, v));
    for (let i = 0; i < walks.length && walks.length < WALKS / 3; i++) {
      const longer = this.world.steps[walks[i].end].map((e) => extend(this.spec, context, walks[i], e));
      walks.push(...longer.filter(({ values }) => !this.spec.isHopeless(values)));
    }
    return walks
      .filter(({ end, values }) => (this.end ?? end) === end && this.spec.feasible({ ...context, x: values }))
      .map((walk) => ({
        start: walk.start,
        steps: stepsOf(walk),
        cost: this.spec.cost({ ...context, x: walk.values }),
      }))
      .sort((a, b) => a.cost - b.cost);
  }

  /** Throws unless the answer is a lawful, feasible walk between the right ends, at its cost. Gives that walk. */
  checkPath({ start, end, arcs, cost, fromFraction = 0, toFraction = 1, turnbacks = [] }) {
    const { world, graph, stepOfArc } = this.scenario;
    const parts = (arc) => this.world.steps.flat().filter(({ whole }) => whole === stepOfArc.get(arc));
    const turned = new Map(turnbacks);
    const steps = arcs.flatMap((arc, i) => {
      const from = i === 0 ? fromFraction : turned.has(i - 1) ? 1 - turned.get(i - 1) : 0;
      const to = i === arcs.length - 1 ? toFraction : (turned.get(i) ?? 1);
      return parts(arc)
        .filter((part) => part.from >= from && part.to <= to)
        .sort((a, b) => a.from - b.from);
    });
    const outer = [start, end].map((v) => world.vertices.findIndex(({ id }) => id === graph.ids.id(v)));
    if (arcs.length > 0) assert.deepEqual(outer, [stepOfArc.get(arcs[0]).source, stepOfArc.get(arcs.at(-1)).target]);
    const first = arcs.length > 0 ? parts(arcs[0]).find(({ from }) => from === fromFraction).source : outer[0];
    const last = steps.reduce((here, step) => (step.source === here ? step.target : NaN), first);
    assert.ok(this.starts.includes(first) && last === (this.end ?? last), "the path has a gap or the wrong ends");
    const actual = evaluate(this.world, this.spec, this.parameters, first, steps);
    assert.ok(actual.feasible, "the path breaks a rule or the condition");
    assert.ok(isNear(actual.cost, cost), `the path really costs ${actual.cost}`);
    return { start: first, steps, cost };
  }

  /** Gives false if the search gave up with good reason. */
  judge(how, answers, check) {
    const { status, message } = answers.at(-1);
    const { uncapped, multiplies } = this.spec;
    const isExcused = (status === "limit" && uncapped) || (multiplies && message?.includes("2^53")) || false;
    countQuery(answers, isExcused);
    try {
      if (isExcused) return false;
      assert.ok(status === "ok" || status === "none", "the search gave up");
      for (const answer of answers) if (answer.arcs) this.checkPath(answer);
      const cost = answers[0].cost ?? Infinity;
      assert.ok(!isBelow(this.least, cost), `brute force found ${this.least}`);
      assert.ok(isNear((this.agreed ??= cost), cost), `another search found ${this.agreed}`);
      check?.();
      return true;
    } catch (error) {
      throw new Error(`${how}: ${fc.stringify(this.query)} gave ${JSON.stringify(answers)}: ${error.message}`, {
        cause: error,
      });
    }
  }
}

function checkRanking(name, solver, trip, { k }) {
  const answers = solver.solve(trip.query);
  trip.judge(`${name}, k`, answers, () => {
    const paths = answers.filter(({ status }) => status === "ok");
    assert.equal(new Set(paths.map((path) => JSON.stringify({ ...path, rank: 0 }))).size, paths.length);
    trip
      .someWalks()
      .slice(0, k)
      .forEach(({ cost }, i) => assert.ok(paths[i] && !isBelow(cost, paths[i].cost), `no path of cost ${cost}`));
  });
}

/** The objective must be a plain sum. */
function checkAlternatives(name, solver, trip, options) {
  const { world, spec, parameters } = trip;
  const answers = solver.solve(trip.query);
  const measured = (walk) => ({
    key: `${walk.start} ${walk.steps.map(({ key }) => key)}`,
    cost: walk.cost,
    edges: walk.steps.map((step) => partOf(world, step)),
    amounts: increments(world, spec, parameters, walk),
  });
  trip.judge(`${name}, alternatives`, answers, () => {
    const listed = answers.filter(({ arcs }) => arcs).map((answer) => measured(trip.checkPath(answer)));
    judgeAlternatives(listed, trip.someWalks().map(measured), options);
  });
}

function checkScenario(scenario, { k, overlap }, engines) {
  const { world, spec } = scenario;
  const { graph, arcOf } = streetGraph(world);
  const plan = planOf(graph, spec.text);
  const stepOfArc = new Map(world.steps.flat().map((step) => [arcOf(step), step]));
  const edgePositions = scenario.positions.map(({ step, fraction }) => ({ arc: arcOf(step), fraction }));
  const prepared = { ...scenario, graph, plan, stepOfArc, edgePositions };
  const rows = scenario.questions.map((question) => ({
    trips: question.targets.slice(0, 4).map((to) => new Trip(prepared, question, to)),
    free: spec.ownsTo ? [] : [new Trip(prepared, question, null)],
  }));
  const ranking = overlap === undefined ? { k } : { alternatives: k, overlap };
  const checkList = overlap === undefined ? checkRanking : checkAlternatives;
  for (const [name, create] of Object.entries(VARIANTS)) {
    const solverFor = (options) =>
      create(graph, plan, { ...limitsFor(spec.uncapped), isBrief: name.startsWith("some"), ...options });
    const solvers = k ? [solverFor(ranking)] : [solverFor(), solverFor({ costOnly: true })];
    for (const solver of solvers) {
      for (const { trips, free } of rows) {
        if (k) trips.slice(0, 2).forEach((trip) => checkList(name, solver, trip, ranking));
        if (k || ![...trips, ...free].every((trip) => trip.judge(name, solver.solve(trip.query)))) continue;
        for (const some of [trips, trips.filter(({ query }) => query.to < world.vertices.length)]) {
          const fan =
            some.length > 0 &&
            solver.solveFrom(
              some[0].query,
              Int32Array.from(some, ({ query }) => query.to),
            );
          some.forEach((trip, i) =>
            trip.judge(`${name}, solveFrom`, fan.answers(i), () =>
              assert.equal(fan.costs[i], fan.answers(i)[0].cost ?? NaN),
            ),
          );
        }
      }
      for (const engine of Object.keys(solver.stats.engines)) engine.split("+").forEach((part) => engines.add(part));
    }
  }
}

function scenarioOf(family, mode, [world, tape, choices, spots]) {
  const draft = new Draft(tape, world);
  const { condition, ...goal } = family(draft);
  const rule = mode && term([], () => `${mode}(x)`, () => true); // prettier-ignore
  // The rules, bans among them, are added to every spec.
  const spec = draft.finish({
    ...goal,
    unspoken: undefined,
    condition: rule && condition ? binary(rule, "&&", condition) : (rule ?? condition),
  });
  const hasLength = ({ source, target }) =>
    ["lon", "lat"].some((axis) => world.vertices[source][axis] !== world.vertices[target][axis]);
  const steps = world.steps.flat().filter(hasLength);
  // A new vertex has no id that brute force could know.
  const usable = steps.length > 0 && !spec.text.includes("id(") ? spots : [];
  const positions = usable.map(([choice, fraction]) => ({ step: steps[choice % steps.length], fraction }));
  const places = { ...world, vertices: [...world.vertices, ...positions] };
  const shown = () => {
    const keep = (key) => ["id", "from", "to", "access"].includes(key) || spec.text.includes(`.${key}`);
    const table = (rows) => JSON.stringify(rows, Object.keys(rows[0]).filter(keep));
    const runs = world.bannedRuns.map((run) => run.map(({ number }) => number));
    const rules = JSON.stringify({
      undirected: world.undirected,
      bansUTurns: world.bansUTurns,
      turns: world.turns,
      runs,
    });
    return `\n${spec.text}\n${table(world.edges)}\n${table(world.vertices)}\n${rules}\n`;
  };
  const asked = choices.map((choice) => questionIn(places, spec, choice));
  return { world, spec, mode, positions, questions: asked, [fc.toStringMethod]: shown };
}

/** With `k`, it checks the best paths in order, or with `overlap` too, alternatives. Gives the names of the engines that answered. */
export function checkStreets(name, family, runs, { mode, ...listing } = {}) {
  const engines = new Set();
  const scenarios = fc
    .tuple(streetWorlds, tapes, fc.array(questions, { minLength: 1, maxLength: 3 }), spots)
    .map((choices) => scenarioOf(family, mode, choices));
  fc.assert(
    fc.property(scenarios, (scenario) => checkScenario(scenario, listing, engines)),
    settings(name, runs),
  );
  return [...engines];
}
