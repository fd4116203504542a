// Costs that are trusted with no path to check, against those whose paths are checked, on grids crowded with rules.
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildIndexSync, createPlan, createSolver } from "../../src/index.ts";
import { ruledGraph } from "../support/ruled-graph.js";
import { settings } from "../support/runs.js";

const SIDE = 4;
const some = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const street = fc.record({ ways: fc.nat(7), length: fc.nat(9), back: fc.nat(9), access: fc.nat(15) });
const choices = (length) => some(fc.nat(999), length);
const grids = fc.record({
  streets: some(street, 2 * SIDE * SIDE),
  accessBelow: fc.nat(5),
  runs: fc.array(fc.oneof(choices(2), choices(2), choices(3), choices(4)), { minLength: 4, maxLength: 40 }),
  spots: choices(6),
});

function graphOf({ streets, accessBelow, runs }) {
  const vertices = Array.from({ length: SIDE * SIDE }, (_, id) => ({ id, lon: id % SIDE, lat: Math.floor(id / SIDE) }));
  const edges = streets.flatMap(({ ways, length, back, access }, i) => {
    const [from, to] = [i >> 1, (i >> 1) + (i % 2 ? SIDE : 1)];
    if (to >= vertices.length || (i % 2 === 0 && to % SIDE === 0) || ways === 7) return [];
    const there = { from, to, length: 4 * length, access: access < accessBelow };
    const home = { from: to, to: from, length: 4 * back, access: (access + (back === 9)) % 16 < accessBelow };
    return ways === 6 ? [there] : ways === 5 ? [home] : [there, home];
  });
  const plain = ruledGraph({ vertices, edges });
  const { firstOut, head, edgeNumber } = plain;
  const onward = (arc, choice) => firstOut[head[arc]] + (choice % (firstOut[head[arc] + 1] - firstOut[head[arc]]));
  const walks = runs
    .map(([first, ...rest]) =>
      rest.reduce((arcs, choice) => [...arcs, onward(arcs.at(-1), choice)], [first % head.length]),
    )
    .filter((arcs) => !arcs.includes(NaN));
  const pairs = new Map(walks.filter(({ length }) => length === 2).map((arcs) => [`${arcs}`, arcs]));
  const turns = [...pairs.values()].map(([a, b]) => ({ fromEdge: edgeNumber[a], toEdge: edgeNumber[b], banned: true }));
  const rules = { bansUTurns: true, accessColumn: "access", bannedPaths: walks.filter(({ length }) => length > 2) };
  return ruledGraph({ vertices, edges, turns: turns.length > 0 ? turns : undefined }, rules);
}

test("no U-turn that the automaton allows lowers a cost in a matrix", () => {
  const engines = new Set();
  const property = fc.property(grids, (grid) => {
    const graph = graphOf(grid);
    const plan = createPlan(graph.schema, { text: "minimize sum(e.length)", file: "spec" });
    const positions = grid.spots.map((spot) => ({ arc: spot % graph.head.length, fraction: 0.25 }));
    const places = Int32Array.from({ length: SIDE * SIDE + positions.length }, (_, place) => place);
    const asked = (from, to) => ({ from, to, parameters: [], positions });
    const checked = createSolver(graph, plan, { isBrief: true, verify: true });
    const expected = Array.from(places, (from) =>
      Array.from(places, (to) => checked.solve(asked(from, to))[0].cost ?? NaN),
    );
    for (const index of [undefined, buildIndexSync(graph, plan)]) {
      const solver = createSolver(graph, plan, { costOnly: true, index });
      expect(Array.from(places, (from) => [...solver.solveFrom(asked(from, 0), places).costs])).toEqual(expected);
      Object.keys(solver.stats.engines).forEach((name) => engines.add(name));
    }
  });
  fc.assert(property, settings("dodges", 40));
  expect(engines).toContain("rule-relaxation+many-to-many-buckets");
  expect(engines).toContain("rule-relaxation+one-to-many-dijkstra");
});
