// Compares a speed-up with its absence, between positions and under the rules of the road. It takes any goal.
import fc from "fast-check";
import assert from "node:assert/strict";
import { withoutSpeedUps } from "../../dist/index.js";
import { limitsFor, settings } from "./runs.js";
import { streetGraph, streetWorlds } from "./streets.js";
import { planOf, VARIANTS } from "./variants.js";

const spots = fc.array(fc.tuple(fc.nat(9999), fc.constantFrom(0.25, 0.5)), { minLength: 3, maxLength: 3 });
const outcomeOf = ([{ status, cost }]) => ({ status, cost });

/** Gives the names of the engines that answered. */
export function checkPlacesAgree(speedUp, texts, runs) {
  const engines = new Set();
  const property = fc.property(streetWorlds, fc.constantFrom(...texts), spots, (world, text, spots) => {
    const { graph } = streetGraph(world);
    const { vertexCount, arcCount } = graph.schema;
    const plan = planOf(graph, text);
    const positions = spots.map(([choice, fraction]) => ({ arc: choice % arcCount, fraction }));
    const places = Int32Array.from([0, 1, vertexCount - 1, ...positions.map((_, i) => vertexCount + i)]);
    const slow = VARIANTS.default(graph, withoutSpeedUps(plan, [speedUp]), limitsFor(false));
    const solvers = [VARIANTS.default, VARIANTS.indexed].flatMap((create) =>
      [false, true].map((costOnly) => create(graph, plan, { ...limitsFor(false), costOnly })),
    );
    for (const from of [0, vertexCount]) {
      const query = (to) => ({ from, to, parameters: [], positions });
      const expected = Array.from(places, (to) => outcomeOf(slow.solve(query(to))));
      for (const solver of solvers) {
        places.forEach((to, i) => assert.deepEqual(outcomeOf(solver.solve(query(to))), expected[i]));
        for (const targets of [places, places.slice(0, 3)]) {
          const row = solver.solveFrom(query(0), targets);
          targets.forEach((_, i) => assert.deepEqual(outcomeOf(row.answers(i)), expected[i]));
        }
      }
    }
    for (const { stats } of solvers)
      for (const name of Object.keys(stats.engines)) name.split("+").forEach((part) => engines.add(part));
  });
  fc.assert(property, settings(speedUp, runs));
  return engines;
}
