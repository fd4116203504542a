// What the front's types allow, and what they must not.
import assert from "node:assert/strict";
import { createPathfinder, createPlan, createSolver, loadGraph, UsageError, type RouteResult } from "opq";

// Exported, so that the compiler must be able to name their types.
export const town = await loadGraph("fixtures/town.csv");
export const finder = createPathfinder(town, "minimize sum(e.time)");
export const route = finder.route({ from: "home", to: "harbour" });
export const matrix = await finder.matrix({ sources: ["home"], targets: ["harbour"] });
export const index = await finder.buildIndex({ threads: 1 });

function describe(result: RouteResult): string {
  switch (result.status) {
    case "ok":
      return `${result.cost.toFixed(1)} by ${result.edges.length} edges`;
    case "none":
    case "unbounded":
      // @ts-expect-error These have no message.
      return result.message;
    case "limit":
    case "error":
      return result.message;
  }
}

assert.equal(describe(route), "13.0 by 4 edges");
// @ts-expect-error A cost is there only once the status is known.
assert.equal(route.cost, 13);
assert.equal(matrix.status === "ok" ? matrix.costs[0]?.[0] : matrix.message, 13);
assert.equal(index.status === "empty" ? index.message : index.status, "ok");

// @ts-expect-error The option is maxCost.
assert.throws(() => finder.cost({ from: "home", to: "park", maxcost: 3 }), UsageError);
// @ts-expect-error A free end is null.
assert.throws(() => finder.route({ from: "home" }), UsageError);

const plan = createPlan(town.schema, { text: "minimize sum(e.time)", file: "spec" });
// @ts-expect-error An internal member.
assert.ok(plan.cases);
// @ts-expect-error An internal option.
assert.ok(createSolver(town, plan, { modeMethod: "watch" }));
