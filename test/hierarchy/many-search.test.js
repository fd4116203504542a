import fc from "fast-check";
import { expect, test } from "vitest";
import { buildHierarchy } from "../../src/hierarchy/build.js";
import { HierarchyManySearch } from "../../src/hierarchy/many-search.js";
import { distancesTo, networkOf, RUNS, worlds } from "./support.js";

function checkDistances({ nodeCount, arcs, effort, queries, isReal }, method) {
  const { digraph, weights } = networkOf(nodeCount, arcs);
  const search = new HierarchyManySearch(buildHierarchy(digraph, weights, effort), method);
  const reversed = arcs.map(([tail, head, weight]) => [head, tail, weight]);
  const isRight = (found, truth) => found === truth || (isReal && Math.abs(found / truth - 1) < 1e-12);
  const [first, second] = queries.map(({ targets }) => targets.nodes);
  for (const targets of [first, first, second, [...first, ...second, ...first], [...Array(nodeCount).keys()]]) {
    search.select(Int32Array.from(targets));
    for (const { sources } of queries.slice(0, 4)) {
      const truth = distancesTo(nodeCount, reversed, sources);
      const found = search.distancesFrom(sources);
      expect(found).toHaveLength(targets.length);
      expect(targets.filter((target, i) => !isRight(found[i], truth[target]))).toEqual([]);
    }
  }
}

test.each([
  ["sweeps", "rphast"],
  ["buckets", "buckets"],
])("%s give the true distances to a few targets, repeated ones, or all", (_, method) => {
  fc.assert(
    fc.property(worlds, (world) => checkDistances(world, method)),
    RUNS,
  );
});
