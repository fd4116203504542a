// A hilly town, a plan for it, and questions whose limits bind.
import fc from "fast-check";
import { expect } from "vitest";
import { withoutSpeedUps } from "../../dist/index.js";
import { limitsFor } from "./runs.js";
import { countQuery } from "./tally.js";
import { bestTrip, CONDITIONS, diceFor, hillyTown, OBJECTIVES, specOf, TOWN_SIZE, valuesAlong } from "./trips.js";
import { graphOf, planOf, verifying } from "./variants.js";

const vertices = Array.from({ length: TOWN_SIZE }, (_, id) => ({ id }));

export function scene(seed, objectiveName, conditionNames) {
  const below = diceFor(seed);
  // Only a clamp keeps the exhaustive search finite where cycles gain energy.
  const edges = hillyTown(
    below,
    conditionNames.some((name) => CONDITIONS[name].isClamped) && !conditionNames.includes("energy") && below(3) === 0,
  );
  const graph = graphOf({ vertices, edges: edges.map((edge) => ({ ...edge, points: 0, number: 0 })) });
  const [objective, conditions] = [OBJECTIVES[objectiveName], conditionNames.map((name) => CONDITIONS[name])];
  const plan = planOf(graph, specOf(objective, conditions));
  /** Each limit lies near what the best path without any uses. */
  function question() {
    const ends = { from: below(TOWN_SIZE), to: below(TOWN_SIZE) };
    const p = {
      depart: below(700),
      rate: below(3) * below(30),
      height: 2 + below(14) / 4,
      a: below(TOWN_SIZE),
      b: below(TOWN_SIZE),
    };
    const stops = conditions.filter(({ most }) => most === 0);
    const { path } = bestTrip(edges, objective, stops, ends, p);
    const numbers = path.map(({ number }) => number);
    Object.assign(p, { edges: new Set(numbers), closed: new Set(numbers.filter(() => below(4) === 0)) });
    for (const part of conditions.filter(({ limit }) => limit)) {
      const first = part.start(p);
      const valueAfter = (count) =>
        valuesAlong([part], ends.from, path.slice(0, count), { ...p, [part.limit]: Infinity })[0];
      const used = part.isReset ? Math.max(0, ...path.map((_, i) => valueAfter(i + 1))) : valueAfter(path.length);
      const share = { toll: 0.2, overlap: 0.1, battery: 0.9, left: 0.9 }[part.limit] ?? 0.75;
      // A deadline is kept off the values that doubles might just miss.
      p[part.limit] =
        Math.floor(first + (used - first) * (share + below(40) / 100)) + (part.limit === "deadline" ? 0.0137 : 0);
    }
    return { p, query: { ...ends, parameters: plan.parameters.map(({ name }) => p[name]) } };
  }
  const solverOf = (without, options) =>
    verifying(graph, withoutSpeedUps(plan, without), { ...limitsFor(false), ...options });
  return { below, edges, graph, plan, objective, conditions, question, solverOf };
}

export function expectCost(solver, query, cost, how) {
  const answers = solver.solve(query);
  countQuery(answers);
  const told = `${how}: ${fc.stringify(query)} gave ${JSON.stringify(answers)}, not ${cost}`;
  expect(answers[0].status, told).toBe(cost < Infinity ? "ok" : "none");
  if (cost < Infinity) expect(Math.abs(answers[0].cost - cost), told).toBeLessThanOrEqual(1e-9 * cost);
}
