// The methods on their own, where the planner's other choices would hide them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createPlan, createSolver, explainPlan, FREE, graphFromRecords } from "../../dist/index.js";
import { forEachPath } from "../support/path-modes.js";
import { settings } from "../support/runs.js";

const runs = (count) => settings("methods", count);
const planOf = (graph, text) => createPlan(graph.schema, { text, file: "test.opq" });
const ODD = 'matches(e.time, ". (. .)*")';

function gridEdges(rows, columns, timeOf = () => 1) {
  const ends = Array.from({ length: rows * columns }, (_, v) => [
    ...((v + 1) % columns ? [[v, v + 1]] : []),
    ...(v + columns < rows * columns ? [[v, v + columns]] : []),
  ]);
  return ends.flat().map(([from, to], i) => ({ from, to, time: timeOf(i) }));
}

function graphOf(edges, undirected = true) {
  const count = 1 + Math.max(...edges.flatMap(({ from, to }) => [from, to]));
  return graphFromRecords({ edges, undirected, vertices: Array.from({ length: count }, (_, id) => ({ id })) });
}

function leastOverPaths({ firstOut, head, edgeNumber, schema }, mode, start, costOf) {
  const steps = Array.from({ length: schema.vertexCount }, (_, v) =>
    Array.from(head.subarray(firstOut[v], firstOut[v + 1]), (target, i) => ({
      target,
      number: edgeNumber[firstOut[v] + i],
    })),
  );
  let least = Infinity;
  forEachPath(steps, mode, start, (path, end) => void (least = Math.min(least, costOf(path, end))));
  return least;
}

const times = fc.array(fc.nat(6), { minLength: 40, maxLength: 40 });

describe.each(["simple", "trail"])("%s(x)", (mode) => {
  test("tables and branch and bound are exact with negative cycles", () => {
    const extras = fc.array(fc.record({ from: fc.nat(7), to: fc.nat(7), time: fc.nat(6) }), { maxLength: 1 });
    const property = fc.property(
      times,
      extras,
      fc.nat(7),
      fc.integer({ min: FREE, max: 7 }),
      (time, extra, start, end) => {
        const edges = [...gridEdges(4, 2, (i) => time[i]), ...extra];
        const graph = graphOf(edges);
        const plan = planOf(graph, `minimize sum(e.time - 3) s.t. ${mode}(x) && ${ODD}`);
        const least = leastOverPaths(graph, mode, start, (path, last) =>
          path.length % 2 && (end === FREE || last === end)
            ? path.reduce((sum, { number }) => sum + edges[number - 1].time - 3, 0)
            : Infinity,
        );
        for (const [modeMethod, engine] of Object.entries({
          branches: "branch-and-bound",
          tables: "tree-decomposition",
        })) {
          const solver = createSolver(graph, plan, { modeMethod });
          expect(solver.solve({ from: start, to: end, parameters: [] })[0].cost ?? Infinity).toBe(least);
          fc.pre(engine in solver.stats.engines);
        }
      },
    );
    fc.assert(property, { ...runs(25), maxSkipsPerRun: 1 });
  });

  test("a long ladder with an odd cycle to one side has no odd path", () => {
    const lollipop = [
      [0, 400],
      [400, 401],
      [401, 402],
      [402, 400],
    ].map(([from, to]) => ({ from, to, time: 1 }));
    const graph = graphOf([...gridEdges(200, 2), ...lollipop]);
    const solver = createSolver(graph, planOf(graph, `minimize sum(e.time) s.t. ${mode}(x) && ${ODD}`));
    expect(solver.solve({ from: 100, to: 396, parameters: [] })).toEqual([{ status: "none" }]);
  });

  test("a pattern that invites turning back matches a listing of all paths", () => {
    const property = fc.property(times, fc.nat(11), fc.nat(11), (time, from, to) => {
      const edges = gridEdges(3, 4, (i) => time[i] % 3);
      const graph = graphOf(edges);
      const plan = planOf(graph, `minimize sum(e.time) s.t. ${mode}(x) && matches(e.time, ".* 1 1 1 .*")`);
      const least = leastOverPaths(graph, mode, from, (path, end) => {
        const word = end === to ? path.map(({ number }) => edges[number - 1].time) : [];
        return word.join("").includes("111") ? word.reduce((a, b) => a + b) : Infinity;
      });
      const [answer] = createSolver(graph, plan, { modeMethod: "watch" }).solve({ from, to, parameters: [] });
      expect(answer).toMatchObject(least < Infinity ? { cost: least } : { status: "none" });
    });
    fc.assert(property, runs(12));
  });

  test("a stop on a grid matches a listing of all paths", () => {
    const vertex = fc.nat(11);
    const property = fc.property(times, vertex, vertex, vertex, (time, from, via, to) => {
      const edges = gridEdges(3, 4, (i) => time[i] ** 2);
      const graph = graphOf(edges);
      const plan = planOf(graph, `param via: vertex; minimize sum(e.time) s.t. ${mode}(x) && any(v == $via)`);
      const least = leastOverPaths(graph, mode, from, (path, end) =>
        end === to && (via === from || path.some(({ target }) => target === via))
          ? path.reduce((sum, { number }) => sum + edges[number - 1].time, 0)
          : Infinity,
      );
      for (const modeMethod of [undefined, "watch"])
        expect(
          createSolver(graph, plan, { modeMethod }).solve({ from, to, parameters: [via] })[0].cost ?? Infinity,
        ).toBe(least);
    });
    fc.assert(property, runs(15));
  });
});

test("a search that runs out of steps gives a limit", () => {
  const graph = graphOf(gridEdges(12, 12));
  const plan = planOf(graph, "minimize sum(e.time) s.t. simple(x) && hops(x) >= 144");
  const [answer] = createSolver(graph, plan, { maxSteps: 20_000 }).solve({ from: 0, to: 1, parameters: [] });
  expect(answer).toMatchObject({ status: "limit", message: expect.stringContaining("20000 steps") });
});

test.each([
  ["The graph has no cycles", gridEdges(3, 3), false, ODD],
  ["A cycle never helps", gridEdges(3, 3), true, "all(e.time < 5)"],
  ["treewidth at most 2", gridEdges(50, 2), true, ODD],
  ["too wide", gridEdges(50, 50), true, ODD],
  ["NP-hard", gridEdges(3, 3), true, ODD],
])("the explanation says: %s", (words, edges, undirected, condition) => {
  const graph = graphOf(edges, undirected);
  const plan = planOf(graph, `minimize sum(e.time) s.t. simple(x) && ${condition}`);
  expect(explainPlan(plan, graph).replace(/\s+/g, " ")).toContain(words);
});

test("a grammar whose only walk is too long to write out has no simple path", () => {
  const graph = graphOf(gridEdges(2, 2));
  const rules = Array.from({ length: 40 }, (_, i) => `N${i} -> N${i + 1} N${i + 1};`).join(" ");
  const plan = planOf(
    graph,
    `grammar G { ${rules} N40 -> 1; } minimize sum(e.time) s.t. simple(x) && derives(e.time, G)`,
  );
  expect(createSolver(graph, plan).solve({ from: 0, to: 3, parameters: [] })).toEqual([{ status: "none" }]);
});
