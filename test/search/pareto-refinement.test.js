// Searches on small towns are too short to start again with finer prices, unless they are made to pause.
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import * as opq from "../../src/index.js";
import { RegionDual } from "../../src/search/engines/pareto-hierarchy/dual.js";
import { Labels } from "../../src/search/engines/pareto-hierarchy/labels.js";
import { settings } from "../support/runs.js";
import { expectCost, scene } from "../support/trip-scenes.js";
import { bestTrip, TOWN_SIZE } from "../support/trips.js";

const vertices = Array.from({ length: TOWN_SIZE }, (_, id) => ({ id }));

test("prices for the paths under way change no cost", () => {
  const { next } = Labels.prototype;
  const impatient = vi.spyOn(Labels.prototype, "next").mockImplementation(function (most = Infinity) {
    return next.call(this, most < Infinity ? 4 : most);
  });
  const refined = vi.spyOn(RegionDual.prototype, "refined");
  onTestFinished(() => [impatient, refined].forEach((spy) => spy.mockRestore()));
  const check = (seed, names) => {
    const { edges, plan: given, objective, conditions, question } = scene(seed, "time", names);
    const graph = opq.graphFromRecords({ vertices, edges });
    const plan = opq.createPlan(graph.schema, given.source);
    const solver = opq.createSolver(graph, plan, { verify: true, index: opq.buildIndexSync(graph, plan) });
    for (let i = 0; i < 6; i++) {
      const { p, query } = question();
      expectCost(solver, query, bestTrip(edges, objective, conditions, query, p).cost, "refined");
    }
  };
  const names = fc.subarray(["toll", "length", "climb", "battery"], { minLength: 2, maxLength: 2 });
  fc.assert(fc.property(fc.nat(), names, check), settings("refined prices", 13));
  const added = refined.mock.results.filter(
    ({ value }, i) => value?.priced.length > refined.mock.calls[i][0].priced.length,
  );
  expect(added.length).toBeGreaterThan(0);
});
