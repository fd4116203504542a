// Weights from 1e-4 to 1e13 in one graph: a large one must not hide small ones that no path adds to it.
import fc from "fast-check";
import assert from "node:assert/strict";
import { expect, test } from "vitest";
import { FREE } from "../../dist/index.js";
import { closureCells } from "../algebra/support.js";
import { ANY_WALK, edgesOf, judge, spreadWorlds, truthOf } from "../support/magnitudes.js";
import { limitsFor, settings } from "../support/runs.js";
import { countQuery } from "../support/tally.js";
import { graphOf, planOf, VARIANTS } from "../support/variants.js";

const countingUpTo = (most, amountOf) => ({
  ...ANY_WALK,
  step: (count, edge) => (count + amountOf(edge) <= most ? count + amountOf(edge) : undefined),
});
const EVEN = { start: () => 0, step: (odd) => 1 - odd, accepts: (odd) => !odd };

const CONDITIONS = {
  "": ANY_WALK,
  "s.t. any(id(v) == 2)": { start: (v) => v === 2, step: (seen, { to }) => seen || to === 2, accepts: (seen) => seen },
  "s.t. hops(x) <= 4": countingUpTo(4, () => 1),
  "s.t. sum(e.toll) <= 3": countingUpTo(3, ({ toll }) => toll),
  "s.t. simple(x)": {
    ...ANY_WALK,
    start: (v) => 1 << v,
    step: (seen, { to }) => (seen & (1 << to) ? undefined : seen | (1 << to)),
  },
  's.t. matches(e.toll, "(. .)*")': EVEN,
  "s.t. derives(e.toll, G) where grammar G { S -> . S . | (); }": EVEN,
};

function examine(how, answer, truth, check) {
  countQuery([answer]);
  try {
    check();
  } catch (error) {
    throw new Error(`${how} gave ${JSON.stringify(answer)} for ${fc.stringify(truth)}: ${error.message}`, {
      cause: error,
    });
  }
}

function checkWorld(world, condition, automaton, isMaximized, tally) {
  const graph = graphOf(world);
  const text = `${isMaximized ? "maximize sum(-e.w)" : "minimize sum(e.w)"} ${condition}`;
  const plan = planOf(graph, text);
  const targets = Int32Array.from(world.vertices.keys());
  const solvers = Object.entries(VARIANTS).flatMap(([name, create], i) => {
    const options = [{}, i % 2 ? { costOnly: true } : { k: 1 }];
    return options.map((more) => [
      `${name} ${JSON.stringify(more)}`,
      create(graph, plan, { ...limitsFor(false), ...more }),
    ]);
  });
  for (const from of [0, 1, 2]) {
    const truths = [...targets, null].map((to) => truthOf(world, automaton, from, to));
    for (const { isNone, isUnbounded, isExact } of truths)
      if (!isNone) tally[isUnbounded ? "unbounded" : isExact ? "exact" : "doubles"]++;
    const check = (how, to, [answer]) => {
      const truth = truths.at(to ?? -1);
      examine(`${how} from ${from} to ${to}`, answer, truth, () => {
        const edges = answer.arcs && edgesOf(world, graph, answer, from, to);
        const state = edges?.reduce(
          (state, edge) => (state === undefined ? state : automaton.step(state, edge)),
          automaton.start(from),
        );
        assert.ok(!edges || (state !== undefined && automaton.accepts(state)), "the path breaks the condition");
        judge(
          truth,
          { ...answer, cost: (isMaximized ? -answer.cost : answer.cost) + 0 },
          edges?.map(({ w }) => w),
        );
      });
    };
    for (const [name, solver] of solvers) {
      for (const to of [...targets, null]) check(name, to, solver.solve({ from, to: to ?? FREE, parameters: [] }));
      const row = solver.solveFrom({ from, to: FREE, parameters: [] }, targets);
      for (const to of targets) check(`${name}, in a row,`, to, row.answers(to));
    }
  }
}

test.each(Object.entries(CONDITIONS))(
  "minimize sum(e.w) %s matches Bellman-Ford on exact decimals",
  (condition, automaton) => {
    const tally = { exact: 0, doubles: 0, unbounded: 0 };
    const property = fc.property(spreadWorlds, fc.boolean(), (world, isMaximized) =>
      checkWorld(world, condition, automaton, isMaximized, tally),
    );
    fc.assert(property, settings(condition, automaton === ANY_WALK ? 30 : 10));
    expect(tally.doubles).toBeGreaterThan(0);
    if (automaton === ANY_WALK) expect(Math.min(tally.exact, tally.unbounded)).toBeGreaterThan(0);
  },
);

test.each(["shortest", "shortest,count"])("the closure over %s does too", (name) => {
  const property = fc.asyncProperty(spreadWorlds, async (world) => {
    const cells = await closureCells(world, name.split(","), { weights: ["w"] });
    for (const from of world.vertices.keys()) {
      for (const to of world.vertices.keys()) {
        const cell = cells(from, to)[0]?.split(",")[0] ?? "none";
        const answer = Number.isNaN(Number(cell)) ? { status: cell } : { status: "ok", cost: Number(cell) };
        const truth = truthOf(world, ANY_WALK, from, to);
        examine(`from ${from} to ${to}`, answer, truth, () => judge(truth, answer));
      }
    }
  });
  return fc.assert(property, settings(name, 40));
});
