import fc from "fast-check";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { AdaptivePairSearch } from "../../src/hierarchy/adaptive-search.js";
import { buildHierarchy } from "../../src/hierarchy/build.js";
import { customizeHierarchy } from "../../src/hierarchy/customize.js";
import { indexChunks, readIndex } from "../../src/hierarchy/index-file.js";
import { withoutPaths } from "../../src/hierarchy/hierarchy.js";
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

function checkPairs(world, search = new HierarchyPairSearch(hierarchyOf(world))) {
  const { nodeCount, arcs, isReal, queries } = world;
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
function largeWorld(nodeCount, makeArcs, queryCount = 10) {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const queries = Array.from({ length: queryCount }, () => ({
    sources: only(below(nodeCount)),
    targets: only(below(nodeCount)),
  }));
  return { nodeCount, arcs: makeArcs(below), queries };
}

function gridWorld(side, weightFrom, queryCount) {
  return largeWorld(
    side * side,
    (below) =>
      Array.from({ length: side * side }, (_, node) => node).flatMap((node) =>
        [node - side, node + side, node % side > 0 ? node - 1 : -1, (node + 1) % side > 0 ? node + 1 : -1]
          .filter((next) => next >= 0 && next < side * side)
          .map((next) => [node, next, weightFrom(below)]),
      ),
    queryCount,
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

describe("a search with a distance table", () => {
  function checkAgainstPlain(world, options) {
    const hierarchy = hierarchyOf(world);
    const [plain, search] = [new HierarchyPairSearch(hierarchy), new AdaptivePairSearch(hierarchy, options)];
    checkPairs(world, search);
    for (const { sources, targets } of world.queries) {
      const distance = plain.distance(sources, targets);
      expect(search.distance(sources, targets)).toBe(distance);
      if (distance < Infinity) expect(search.path()).toEqual(plain.path());
    }
    return search.plain.steps / plain.steps;
  }

  test("gives the least distance, and the same path as without one", () =>
    fc.assert(
      fc.property(worlds, fc.nat(40), fc.nat(40), fc.nat(30), (world, a, b, maxStored) => {
        const [tableRanks, listedRanks] = [a, a + b].map((count) => Math.min(count, world.nodeCount));
        checkAgainstPlain({ ...world, effort: {} }, { tableRanks, listedRanks, maxStored, afterSteps: 0 });
        checkAgainstPlain(world, { afterSteps: a });
      }),
      RUNS,
    ));

  test.each([
    ["varied", (below) => 1 + below(1000), 1],
    ["often tied", (below) => below(12), Infinity],
    ["nearly too heavy", (below) => below(2 ** 27), Infinity],
    ["heavy", (below) => below(2 ** 25), 1],
  ])("does so on a grid with %s weights", (_, weightFrom, mostPlainSteps) => {
    const world = gridWorld(20, weightFrom, 150);
    expect(checkAgainstPlain(world, { tableRanks: 128, listedRanks: 256, afterSteps: 0 })).toBeLessThan(mostPlainSteps);
  });
});

describe("customizing", () => {
  const customized = (order, { nodeCount, arcs }) => {
    const { digraph, weights } = networkOf(nodeCount, arcs);
    return customizeHierarchy(order, digraph, weights);
  };

  test("is right in any order, with any core", () =>
    fc.assert(
      fc.property(worlds, fc.infiniteStream(fc.nat()), fc.nat(60), (world, keys, core) => {
        const drawn = Array.from({ length: world.nodeCount }, () => keys.next().value);
        const rank = Int32Array.from(drawn.keys()).sort((a, b) => drawn[a] - drawn[b]);
        const hierarchy = customized({ rank, coreStart: Math.min(core, world.nodeCount) }, world);
        checkPairs(world, new HierarchyPairSearch(hierarchy));
        checkPairs(world, new AdaptivePairSearch(hierarchy, { afterSteps: 0 }));
        const [potential, [{ targets }]] = [new HierarchyPotential(hierarchy), world.queries];
        potential.aim(targets);
        distancesTo(world.nodeCount, world.arcs, targets).forEach((expected, node) =>
          expectSame(potential.at(node, Infinity), expected, world.isReal),
        );
      }),
      RUNS,
    ));

  test("needs few more arcs than building, for weights that are alike", () => {
    const [before, after] = [0, 50].map((more) => gridWorld(30, (below) => 1 + more + below(100)));
    const hierarchy = customized(hierarchyOf(before), after);
    expect(hierarchy.upHead.length).toBeLessThan(1.5 * hierarchyOf(after).upHead.length);
    checkPairs(after, new HierarchyPairSearch(hierarchy));
  });

  test("gives up on ranks that are no order, and on a hub that comes first", () => {
    const star = { nodeCount: 2000, arcs: Array.from({ length: 2000 }, (_, node) => [0, node, 1]) };
    const rank = Int32Array.from(star.arcs.keys());
    for (const ranks of [rank, rank.slice(1), rank.toReversed().with(5, 0)])
      expect(customized({ rank: ranks, coreStart: 2000 }, star)).toBeUndefined();
    expect(customized({ rank: rank.toReversed(), coreStart: 2000 }, star)).toBeDefined();
  });
});

test("a hierarchy for bounds comes back from its packed file as it was", () =>
  fc.assert(
    fc.asyncProperty(worlds, fc.constantFrom(1, 3 / 8), async (world, factor) => {
      const arcs = world.arcs.map(([tail, head, weight]) => [tail, head, weight * factor]);
      const bounds = withoutPaths(hierarchyOf({ ...world, arcs }));
      const hierarchies = new Map(Object.entries([hierarchyOf(world), bounds]));
      const bytes = Buffer.concat([...indexChunks({ graph: "g", plan: "p", key: "k", hierarchies })]);
      expect((await readIndex(Readable.from([bytes]))).hierarchies).toEqual(hierarchies);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 3 },
  ));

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
