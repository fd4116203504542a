import fc from "fast-check";
import { expect, test } from "vitest";
import { Arborescences } from "../../src/digraph/arborescences.ts";
import { settings } from "../support/runs.js";

const SIZE = 5;

function leadsTo(root, parents, node, steps = SIZE) {
  return node === root || (steps > 0 && leadsTo(root, parents, parents[node], steps - 1));
}

/** Tries every choice of parents. */
function leastLength(length, count, root, parents = []) {
  if (parents.length < count) {
    const options = parents.length === root ? [root] : [...Array(count).keys()];
    return Math.min(...options.map((parent) => leastLength(length, count, root, [...parents, parent])));
  }
  if (!parents.every((_, node) => leadsTo(root, parents, node))) return Infinity;
  return parents.reduce((sum, parent, node) => sum + (node === root ? 0 : length(parent, node)), 0);
}

test("each root gets its least arborescence", () => {
  const trees = new Arborescences(SIZE);
  const matrices = fc.array(fc.integer({ min: -5, max: 9 }), { minLength: SIZE ** 2, maxLength: SIZE ** 2 });
  const check = (lengths, members) => {
    const length = (from, to) => lengths[members[from] * SIZE + members[to]];
    trees.solve(Float64Array.from(lengths), Int32Array.from(members), members.length);
    for (const root of members.keys()) {
      const parents = [];
      let total = 0;
      trees.forEachArc(root, (from, to) => ([parents[to], total] = [from, total + length(from, to)]));
      const least = leastLength(length, members.length, root);
      expect([trees.lengthFrom(root), total]).toEqual([least, least]);
      expect(members.every((_, node) => leadsTo(root, parents, node))).toBe(true);
    }
  };
  const subsets = fc.subarray([...Array(SIZE).keys()], { minLength: 1 });
  fc.assert(fc.property(matrices, subsets, check), settings("arborescences", 150));
});
