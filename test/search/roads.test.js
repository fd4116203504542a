import { describe, expect, test } from "vitest";
import { buildIndexSync, createPlan, createSolver, readGraph, readIndex, tailOf } from "../../src/index.ts";
import { ruledGraph } from "../support/ruled-graph.js";

const planFor = (graph, text) => createPlan(graph.schema, { text, file: "spec" });

function allCosts(graph, solver) {
  const { vertexCount, arcCount } = graph.schema;
  const positions = Array.from({ length: arcCount }, (_, arc) => ({ arc, fraction: 0.25 }));
  const places = Array.from({ length: vertexCount + arcCount }, (_, place) => place);
  return places.flatMap((from) => places.map((to) => solver.solve({ from, to, parameters: [], positions })[0].cost));
}

test.each([
  ["over edges, from the first release", "graph-bans-v1.csr", "index-bans-v1.idx"],
  ["whose nodes are numbered by the junction automaton", "graph-v2.csr", "index-rules-v1.idx"],
])("a stored index %s serves vertices and positions", async (_, graphFile, indexFile) => {
  const graph = await readGraph(`fixtures/formats/${graphFile}`);
  const plan = planFor(graph, "minimize sum(e.time)");
  const indexed = createSolver(graph, plan, { index: await readIndex(`fixtures/formats/${indexFile}`), verify: true });
  expect(allCosts(graph, indexed)).toEqual(allCosts(graph, createSolver(graph, plan)));
  const { engines } = indexed.stats;
  const byIndex = Object.keys(engines).filter((name) => name.endsWith("contraction-hierarchy"));
  expect(engines[byIndex[0]]).toBeGreaterThan(0.8 * Object.values(engines).reduce((a, b) => a + b));
});

describe("on a grid of two-way streets with a ban", () => {
  const SIDE = 6;
  const at = (x, y) => y * SIDE + x;
  const vertices = Array.from({ length: SIDE * SIDE }, (_, id) => ({ id, lon: id % SIDE, lat: Math.floor(id / SIDE) }));
  const edges = vertices.flatMap(({ id, lon, lat }) => [
    ...(lon + 1 < SIDE ? [{ from: id, to: id + 1, length: 100 }] : []),
    ...(lat + 1 < SIDE ? [{ from: id, to: id + SIDE, length: 100 }] : []),
  ]);
  const turns = [{ from: at(1, 2), via: at(2, 2), to: at(2, 3), banned: true }];
  const graph = ruledGraph({ vertices, edges, turns, undirected: true }, { bansUTurns: true });
  const plan = planFor(graph, "minimize sum(e.length)");
  const arcOf = (from, to) => graph.head.findIndex((head, arc) => head === to && tailOf(graph, arc) === from);

  test("only the junctions around the ban are split", () => {
    const { nodeCount } = buildIndexSync(graph, plan).hierarchies.get("0");
    expect(nodeCount - SIDE * SIDE).toBeLessThan(12);
  });

  test("a path from and to the middle of a street gives its whole edges, and where it is cut", () => {
    const positions = [
      { arc: arcOf(at(0, 0), at(1, 0)), fraction: 0.25 },
      { arc: arcOf(at(2, 0), at(1, 0)), fraction: 0.25 },
    ];
    const [answer] = createSolver(graph, plan).solve({ from: 36, to: 37, parameters: [], positions });
    expect(answer).toMatchObject({ cost: 150, start: 0, end: 2, fromFraction: 0.25, toFraction: 0.75 });
    expect(answer.arcs).toEqual([positions[0].arc, arcOf(at(1, 0), at(2, 0))]);
  });

  test.each([
    ["minimize sum(e.length)", "eppstein-sidetracks"],
    ["minimize sum(e.length) s.t. simple(x)", "walk-relaxation+yen"],
  ])("the best paths of %s keep their quick engine", (text, engine) => {
    const solver = createSolver(graph, planFor(graph, text), { k: 20 });
    const positions = [{ arc: arcOf(at(1, 2), at(2, 2)), fraction: 0.5 }];
    expect(solver.solve({ from: 36, to: at(2, 4), parameters: [], positions })).toHaveLength(20);
    expect(solver.stats.engines).toEqual({ [engine]: 1 });
  });

  test("a stop is not turned back at", () => {
    const via = planFor(graph, "param via: vertex; minimize sum(e.length) s.t. any(v == $via)");
    expect(createSolver(graph, via).solve({ from: 0, to: 0, parameters: [1] })[0].cost).toBe(400);
  });
});
