// Which engine runs, and that everything which tells of it tells the same.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  buildIndexSync,
  createPlan,
  createSolver,
  emitKernel,
  explainPlan,
  FREE,
  graphFromRecords,
  serializePlan,
  withoutSpeedUps,
} from "../../src/index.ts";
import { bindParameter } from "../../src/search/bind.ts";

const SIDE = 5;
const cells = Array.from({ length: SIDE * SIDE }, (_, id) => id);
const neighbours = (id) => [id % SIDE < SIDE - 1 && id + 1, id + SIDE < cells.length && id + SIDE].filter(Boolean);
const edges = cells.flatMap((from) =>
  neighbours(from).map((to) => {
    const time = 4 + ((from * 7 + to * 3) % 5);
    const mode = from % 3 ? "walk" : "bus";
    const ofRecipes = { length: 400 * time, energy: time - 5, maxheight: time, maxweight: 20 };
    return {
      ...ofRecipes,
      from,
      to,
      time,
      weight: time,
      dist: 9 - time,
      toll: from % 2,
      mode,
      line: mode,
      profile: `0:${time}`,
    };
  }),
);
const vertices = cells.map((id) => ({
  id,
  lon: (id % SIDE) / 100,
  lat: Math.floor(id / SIDE) / 100,
  kind: ["atm", "shop", "house"][id % 3],
  opens: 0,
  closes: 999,
}));
const graph = graphFromRecords({ edges, vertices, undirected: true });
const dag = graphFromRecords({ edges, vertices });

const planOf = (text, on = graph) => createPlan(on.schema, { text, file: "spec" });
const explained = (text) => /^Engine\n +(\S+)$/m.exec(text)[1];
const GIVEN = { int: 40, vertex: 7, edges: [1, 2], vertices: [7, 11] };

function statsOf(plan, options = {}, { on = graph, to = 24, targets, values } = {}) {
  const solver = createSolver(on, plan, options);
  const parameters = values ?? plan.parameters.map((each) => bindParameter(on, each, each.default ?? GIVEN[each.type]));
  if (targets) solver.solveFrom({ from: 0, to: FREE, parameters }, Int32Array.from(targets));
  else solver.solve({ from: 0, to, parameters });
  return solver.stats;
}

const PLAIN = "minimize sum(e.time)";
const VIA = "param via: vertex; minimize sum(e.time) s.t. any(v == $via)";
const BUDGET = "minimize sum(e.time) s.t. sum(e.dist) <= 25";
const SHIFTED = "minimize sum(e.time + 9 * (id(v) - id(source(e))))";
const DYCK = "grammar G { S -> walk S | bus S walk | (); } minimize sum(e.time) s.t. derives(e.mode, G)";

test.each([
  [PLAIN, {}, "bidirectional-dijkstra", "contraction-hierarchy"],
  [PLAIN, { k: 3 }, "eppstein-sidetracks"],
  [`${PLAIN} s.t. simple(x)`, { k: 3 }, "walk-relaxation+yen"],
  [`${PLAIN} s.t. simple(x)`, {}, "walk-relaxation+bidirectional-dijkstra", "walk-relaxation+contraction-hierarchy"],
  [VIA, {}, "waypoints"],
  [BUDGET, {}, "constrained-astar", "pareto-hierarchy"],
  [BUDGET, { k: 2 }, "trie-exclusion"],
  [SHIFTED, {}, "johnson+bidirectional-dijkstra", "johnson+contraction-hierarchy"],
  [SHIFTED, { k: 3 }, "johnson+eppstein-sidetracks"],
  ["minimize largest(e.time)", {}, "bidirectional-bottleneck", "bottleneck-hierarchy"],
  ["minimize load(x) where int load(v) = 9; load(x -e-> v) = min(load(x) + 1, e.time);", {}, "label-correcting"],
  [DYCK, {}, "earley-knuth"],
  [`${DYCK} || simple(x)`, {}, "union"],
  [
    "minimize sum(e.toll), sum(e.time)",
    {},
    "combined-weight+bidirectional-dijkstra",
    "combined-weight+contraction-hierarchy",
  ],
  ["minimize largest(e.toll), sum(e.time)", {}, "lexicographic"],
  ["minimize pareto(sum(e.toll), sum(e.time))", {}, "constrained-astar", "pareto-hierarchy"],
  ["minimize pareto(sum(e.time), maximize largest(e.toll))", {}, "pareto-boxes"],
])("%s with %j runs %s", (text, options, engine, indexed = engine) => {
  const plan = planOf(text);
  expect(statsOf(plan, options).engines).toEqual({ [engine]: 1 });
  expect(explained(explainPlan(plan, graph, options))).toBe(engine);
  expect(statsOf(plan, { ...options, index: buildIndexSync(graph, plan) }).engines).toEqual({ [indexed]: 1 });
  if (options.k) return;
  expect(JSON.parse(serializePlan(plan)).summary.engine).toBe(engine);
  expect(emitKernel(plan)).toMatch(`// Engine: ${engine}\n`);
  expect(() => new Function(emitKernel(plan))).not.toThrow();
});

test.each([
  ["a free end", PLAIN, { to: FREE }, { dijkstra: 1 }],
  ["a free end under a budget", BUDGET, { to: FREE }, { "label-setting": 1 }],
  ["many targets", PLAIN, { targets: [3, 4, 5] }, { dijkstra: 3 }],
  ["a DAG with a falling sum", "maximize sum(e.time)", { on: dag }, { "topological-order": 1 }],
  ["a negative cycle", "maximize sum(e.time)", {}, { johnson: 1 }],
  ["a negative cycle that a limit cuts short", "maximize sum(e.time) s.t. hops(x) <= 9", {}, { "label-correcting": 1 }],
  [
    "a walk that turns back at its stop",
    `${VIA} && simple(x)`,
    { to: 1, values: [4] },
    { "walk-relaxation+suurballe": 1 },
  ],
])("%s is left to another engine, which the explanation names", (_, text, asked, engines) => {
  const plan = planOf(text, asked.on);
  expect(statsOf(plan, {}, asked).engines).toEqual(engines);
  const known = { hasTo: asked.to !== FREE, targetCount: asked.targets?.length };
  expect(explainPlan(plan, asked.on ?? graph, known).split(/:?\s+/)).toContain(Object.keys(engines)[0]);
});

describe.each(["fixtures/specs", "fixtures/recipes"])("%s", (folder) => {
  // No loop joins two vertices, and a hard search passes from engine to engine.
  const names = readdirSync(folder).filter((name) => name.endsWith(".opq") && name !== "running-loop.opq");
  test.each(names)("%s is explained as it runs", (name) => {
    const plan = planOf(readFileSync(`${folder}/${name}`, "utf8"));
    for (const index of [undefined, buildIndexSync(graph, plan)]) {
      for (const k of plan.isPareto ? [undefined] : [undefined, 2])
        expect(statsOf(plan, { index, k }).engines).toEqual({ [explained(explainPlan(plan, graph, { index, k }))]: 1 });
    }
  });
});

describe("an index", () => {
  test("serves a matrix of costs by buckets", () => {
    const plan = planOf(PLAIN);
    const { engines, unindexed } = statsOf(
      plan,
      { index: buildIndexSync(graph, plan), costOnly: true },
      { targets: cells },
    );
    expect({ engines, unindexed }).toEqual({ engines: { "many-to-many-buckets": 25 }, unindexed: {} });
  });

  test.each([
    [/other weights/, "param rate = 2; minimize sum(e.time + $rate * e.toll)", { values: [3] }],
    [/end is free/, PLAIN, { to: FREE }],
    [/empty, since a search under a grammar/, DYCK, {}],
  ])("that a query does without is counted: %s", (reason, text, asked) => {
    const plan = planOf(text);
    const { unindexed } = statsOf(plan, { index: buildIndexSync(graph, plan) }, asked);
    expect(Object.entries(unindexed)).toEqual([[expect.stringMatching(reason), 1]]);
  });

  const PATTERN = 'minimize sum(e.time) s.t. matches(e.mode, "bus walk* bus")';
  test.each([
    [PLAIN, "# quickest\nminimize  sum( e.time )"],
    [BUDGET, BUDGET.replace("25", "30")],
    [PATTERN, `${PATTERN} # with a comment`],
    [SHIFTED, `# downhill\n${SHIFTED}`],
  ])("for %s also serves %j", (first, second) => {
    expect(statsOf(planOf(second), { index: buildIndexSync(graph, planOf(first)) }).unindexed).toEqual({});
  });

  test.each([
    [PLAIN, "minimize sum(e.dist)"],
    [PLAIN, BUDGET],
    [
      'minimize sum(e.time) s.t. matches(e.mode, "bus walk bus")',
      'minimize sum(e.time) s.t. matches(e.mode, "bus walk walk")',
    ],
  ])("for %s is refused with %s", (first, second) => {
    expect(() => statsOf(planOf(second), { index: buildIndexSync(graph, planOf(first)) })).toThrow(/another plan/);
  });
});

test.each(["minimize sum(e.time), sum(e.toll) s.t. sum(e.dist) <= 25", "minimize pareto(sum(e.time), sum(e.dist))"])(
  "dominance can be switched off under %s",
  (text) => {
    const plan = withoutSpeedUps(planOf(text), ["bounds"]);
    const without = withoutSpeedUps(plan, ["dominance"]);
    const costs = (each) =>
      createSolver(graph, each)
        .solve({ from: 0, to: 24, parameters: [] })
        .map(({ cost }) => cost);
    expect(costs(without)).toEqual(costs(plan));
    expect(statsOf(without).labels).toBeGreaterThan(statsOf(plan).labels);
    expect([plan, without].map((each) => /^Dominance$/m.test(explainPlan(each)))).toEqual([true, false]);
  },
);
