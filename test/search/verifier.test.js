// A faulty engine is played by changing the answers that a sound one gave.
import { expect, test, vi } from "vitest";
import { buildIndexSync, createPlan, createSolver, graphFromRecords } from "../../src/index.ts";
import { Reporter } from "../../src/search/core/reporter.ts";
import { Verifier } from "../../src/search/verifier.ts";

// Arcs are numbered in this order.
const graph = graphFromRecords({
  edges: [
    { from: 0, to: 1, time: 1.5, toll: 5, mode: "bus" },
    { from: 0, to: 1, time: 2.5, toll: 0, mode: "walk" },
    { from: 1, to: 0, time: 0, toll: 0, mode: "walk" },
    { from: 1, to: 2, time: 1, toll: 0, mode: "walk" },
  ],
});
const planOf = (text) => createPlan(graph.schema, { text, file: "spec" });
const query = { from: 0, to: 2, parameters: [] };

test.each([
  ["sum(e.time) s.t. sum(e.toll) < 5", { arcs: [0, 3], cost: 2.5 }, "breaks the condition"],
  ['sum(e.time) s.t. matches(e.mode, "walk+")', { arcs: [0, 3], cost: 2.5 }, "breaks the condition"],
  [
    "sum(e.time) s.t. derives(e.mode, G) where grammar G { S -> walk S walk | (); }",
    { arcs: [0, 3], cost: 2.5 },
    "breaks",
  ],
  ["sum(e.toll) s.t. simple(x)", { arcs: [1, 2, 1, 3] }, "breaks the condition"],
  ["sum(e.time)", { cost: 2.4 }, "costs 2.5, not 2.4"],
  ["sum(e.time), maximize sum(e.toll)", { cost: [2.5, 0] }, "costs 2.5, 5, not 2.5, 0"],
  ["sum(e.time)", { arcs: [3] }, "has a gap"],
  ["sum(e.time)", { arcs: [0], end: 1, cost: 1.5 }, "has the wrong ends"],
])("under minimize %s, %j is an error", (spec, change, fault) => {
  const plan = planOf(`minimize ${spec}`);
  const [sound] = createSolver(graph, plan).solve(query);
  const verifier = new Verifier(graph, plan, new Reporter(graph, plan, {}), false);
  expect(verifier.checked(sound, query)).toMatchObject({ status: "ok" });
  const message = expect.stringMatching(new RegExp(`${fault}.*please report`));
  expect(verifier.checked({ ...sound, ...change }, query)).toEqual({ status: "error", message });
});

test("paths from the index, or to many targets, are replayed only on request", () => {
  const plan = planOf("minimize sum(e.time)");
  const index = buildIndexSync(graph, plan);
  const checked = vi.spyOn(Verifier.prototype, "checked");
  const replays = (ask) => (checked.mockClear(), ask(), checked.mock.calls.length);
  const counts = [false, true].map((verify) => [
    replays(() => createSolver(graph, plan, { verify }).solve(query)),
    replays(() => createSolver(graph, plan, { verify, index }).solve(query)),
    replays(() => createSolver(graph, plan, { verify }).solveFrom(query, Int32Array.of(1, 2)).answers(1)),
  ]);
  checked.mockRestore();
  expect(counts).toEqual([
    [1, 0, 0],
    [1, 1, 1],
  ]);
});
