import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildHierarchy } from "../../src/hierarchy/build.js";
import { HierarchyPairSearch } from "../../src/hierarchy/pair-search.js";
import { HierarchyPotential } from "../../src/hierarchy/potential.js";
import { distancesTo, networkOf, RUNS, worlds } from "./support.js";

function hierarchyOf({ nodeCount, arcs, effort }) {
  const { digraph, weights } = networkOf(nodeCount, arcs);
  return buildHierarchy(digraph, weights, effort);
}

function expectSame(found, expected, isReal) {
  if (isReal && expected < Infinity) expect(Math.abs(found - expected)).toBeLessThanOrEqual(expected * 1e-12);
  else expect(found).toBe(expected);
}

const only = (node) => ({ nodes: [node], offsets: [0] });
const offsetOf = ({ nodes, offsets }, node) => offsets[nodes.indexOf(node)];
const forAllWorlds = (check) => fc.assert(fc.property(worlds, check), RUNS);

function checkPairs(world) {
  const { nodeCount, arcs, isReal, queries } = world;
  const search = new HierarchyPairSearch(hierarchyOf(world));
  for (const { sources, targets } of queries) {
    const truth = distancesTo(nodeCount, arcs, targets);
    const expected = Math.min(...sources.nodes.map((node, i) => sources.offsets[i] + truth[node]));
    expectSame(search.distance(sources, targets), expected, isReal);
    if (expected === Infinity) continue;
    const path = search.path();
    const nodes = [path.source, ...path.arcs.map((arc) => arcs[arc][1])];
    expect([...path.arcs.map((arc) => arcs[arc][0]), path.target]).toEqual(nodes);
    expect(new Set(nodes).size).toBe(nodes.length);
    const ends = offsetOf(sources, path.source) + offsetOf(targets, path.target);
    const cost = path.arcs.reduce((sum, arc) => sum + arcs[arc][2], ends);
    expectSame(cost, expected, isReal);
  }
}

/** A world with more nodes than fast-check can make quickly. */
function largeWorld(nodeCount, makeArcs) {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const queries = Array.from({ length: 10 }, () => ({
    sources: only(below(nodeCount)),
    targets: only(below(nodeCount)),
  }));
  return { nodeCount, arcs: makeArcs(below), queries };
}

function gridWorld(side, weightFrom) {
  return largeWorld(side * side, (below) =>
    Array.from({ length: side * side }, (_, node) => node).flatMap((node) =>
      [node - side, node + side, node % side > 0 ? node - 1 : -1, (node + 1) % side > 0 ? node + 1 : -1]
        .filter((next) => next >= 0 && next < side * side)
        .map((next) => [node, next, weightFrom(below)]),
    ),
  );
}

describe("a pair search", () => {
  test("finds the least distance, and a path of that cost that repeats no node", () => forAllWorlds(checkPairs));

  test("is exact up to 2^53", () => {
    const arcs = [2 ** 52, 2 ** 52 - 2, 1].map((weight, node) => [node, node + 1, weight]);
    const search = new HierarchyPairSearch(hierarchyOf({ nodeCount: 4, arcs: [...arcs, [0, 3, 2 ** 53]] }));
    expect(search.distance(only(0), only(3))).toBe(2 ** 53 - 1);
  });

  test("unpacks a very long path", () => {
    const arcs = Array.from({ length: 30_000 }, (_, node) => [node, node + 1, 1]);
    const search = new HierarchyPairSearch(hierarchyOf({ nodeCount: arcs.length + 1, arcs }));
    expect(search.distance(only(0), only(arcs.length))).toBe(arcs.length);
    expect(search.path().arcs).toEqual([...arcs.keys()]);
  });
});

describe("a potential", () => {
  test("is the true distance, or past enough a bound between the two", () =>
    forAllWorlds((world) => {
      const potential = new HierarchyPotential(hierarchyOf(world));
      for (const { sources, targets } of world.queries.slice(4)) {
        const truth = distancesTo(world.nodeCount, world.arcs, targets);
        potential.aim(targets);
        for (const enough of [...sources.offsets, Infinity]) {
          truth.forEach((expected, node) => {
            const found = potential.at(node, enough);
            if (found <= enough || found >= expected) expectSame(found, expected, world.isReal);
          });
        }
      }
    }));

  test("forgets old targets however often it is aimed", () => {
    const potential = new HierarchyPotential(hierarchyOf({ nodeCount: 3, arcs: [[0, 1, 5]] }));
    for (let pause = 120; pause < 135; pause++) {
      potential.aim({ nodes: [1], offsets: [pause] });
      expect(potential.at(0, Infinity)).toBe(pause + 5);
      for (let i = 0; i < pause; i++) potential.aim(only(2));
      expect(potential.at(0, Infinity)).toBe(Infinity);
    }
  });
});

describe("building", () => {
  test("keeps arcs below the core pointing to higher ranks", () =>
    forAllWorlds((world) => {
      const { nodeCount, coreStart, rank, upFirst, upHead, downFirst, downTail } = hierarchyOf(world);
      expect([...rank.toSorted()]).toEqual([...rank.keys()]);
      for (let r = 0; r < nodeCount; r++) {
        const others = [...upHead.slice(upFirst[r], upFirst[r + 1]), ...downTail.slice(downFirst[r], downFirst[r + 1])];
        expect(Math.min(...others)).toBeGreaterThanOrEqual(Math.min(r + 1, coreStart));
      }
    }));

  test.each([
    ["varied", (below) => 1 + below(100)],
    ["equal", () => 1],
    ["mostly zero", (below) => Number(below(8) === 0)],
  ])("contracts the whole of a grid with %s weights, the same way each time", (_, weightFrom) => {
    const world = gridWorld(30, weightFrom);
    const hierarchy = hierarchyOf(world);
    expect(hierarchy.coreStart).toBe(world.nodeCount);
    expect(hierarchy.upWeight).toBeInstanceOf(Int32Array);
    expect(hierarchyOf(world)).toEqual(hierarchy);
    checkPairs(world);
  });

  test("stops at a core on a random graph, with few shortcuts", () => {
    const world = largeWorld(3000, (below) =>
      Array.from({ length: 18_000 }, () => [below(3000), below(3000), 1 + below(8192)]),
    );
    const { coreStart, upHead } = hierarchyOf(world);
    expect(coreStart).toBeLessThan(world.nodeCount);
    expect(upHead.length).toBeLessThan(3 * world.arcs.length);
    checkPairs(world);
  });

  test("reports progress that rises to the total", () => {
    const reports = [];
    hierarchyOf({ ...gridWorld(50, () => 1), effort: { onProgress: (done, total) => reports.push(done / total) } });
    expect(reports.length).toBeGreaterThan(2);
    expect(reports).toEqual(reports.toSorted((a, b) => a - b));
    expect(reports.at(-1)).toBe(1);
  });

  test("accepts a digraph with no nodes", () => {
    expect(hierarchyOf({ nodeCount: 0, arcs: [] }).upFirst).toHaveLength(1);
  });
});
