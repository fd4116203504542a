import fc from "fast-check";
import { expect, test } from "vitest";
import { createFrontier, withArena } from "../../src/digraph/wasm-frontier.ts";
import { backwardArcs } from "../../src/graph/adjacency.ts";
import { settings } from "../support/runs.js";

function digraphOf(nodeCount, arcs) {
  const firstOut = new Int32Array(nodeCount + 1);
  for (const [from] of arcs.sort((a, b) => a[0] - b[0])) firstOut[from + 1]++;
  for (let node = 0; node < nodeCount; node++) firstOut[node + 1] += firstOut[node];
  const head = Int32Array.from(arcs, ([, to]) => to);
  return { nodeCount, firstOut, head, ...backwardArcs({ firstOut, head }) };
}

function bellmanFord(nodeCount, arcs, source, multiplier) {
  const distances = Array(nodeCount).fill(Infinity).with(source, 0);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const [from, to, first, second] of arcs) {
      const further = distances[from] + (first + (multiplier && multiplier * second));
      if (further < distances[to]) [distances[to], hasChanged] = [further, true];
    }
  }
  return distances;
}

/** Which of several best paths is found must not depend on which loop runs. */
function check(nodeCount, arcs, direction, searches) {
  const digraph = digraphOf(nodeCount, arcs);
  const inArena = withArena(digraph, Infinity, true);
  expect(inArena.arena).toBeDefined();
  const frontiers = [digraph, inArena].map((each) => createFrontier(each, direction, () => {}));
  const [first, second] = [2, 3].map((at) => Float64Array.from(arcs, (arc) => arc[at]));
  const along = direction === "forward" ? arcs : arcs.map(([from, to, ...weights]) => [to, from, ...weights]);
  for (const [source, multiplier] of searches) {
    const blend = { first, second, multiplier, isWhole: [...first, ...second, multiplier].every(Number.isInteger) };
    const [plain, wasm] = frontiers.map((frontier) => {
      const floors = [];
      frontier.restart(blend, { nodes: [source], offsets: [0] });
      for (; frontier.size > 0; floors.push(frontier.floor, frontier.steps)) frontier.advance(3);
      const distances = [...frontier.distances];
      return { floors, distances, paths: distances.slice(0, 40).map((far, i) => far < Infinity && frontier.trace(i)) };
    });
    expect(plain.distances).toEqual(bellmanFord(nodeCount, along, source, multiplier));
    expect(wasm).toEqual(plain);
  }
}

const weights = fc.constantFrom(
  fc.nat(3),
  fc.oneof(fc.nat(20), fc.nat(1e6), fc.constant(Infinity)),
  fc.oneof(fc.constant(0), fc.double({ min: 0, max: 1e18, noNaN: true })),
  fc.double({ min: 0.5, max: 9, noNaN: true }),
);
const scenes = fc.tuple(fc.integer({ min: 1, max: 150 }), weights).chain(([nodeCount, weight]) => {
  const node = fc.nat(nodeCount - 1);
  return fc.tuple(
    fc.constant(nodeCount),
    fc.array(fc.tuple(node, node, weight, weight), { maxLength: 4 * nodeCount, size: "max" }),
    fc.constantFrom("forward", "backward"),
    fc.array(fc.tuple(node, fc.constantFrom(0, 0.3, 7)), { minLength: 3, maxLength: 3 }),
  );
});

test("both loops find Bellman-Ford's distances, by the same steps", () => {
  fc.assert(
    fc.property(scenes, (scene) => check(...scene)),
    settings("frontiers", 120),
  );
});

test("they do so too where one node overfills the list of candidates, and then the queue", () => {
  const leaves = Array.from({ length: 40_000 }, (_, i) => i + 1);
  const arcs = leaves.flatMap((leaf) => [
    [0, leaf, 1 + ((leaf * 7919) % 3000), 0],
    [leaf, leaf >> 1, 2, 0],
  ]);
  check(leaves.length + 1, arcs, "forward", [[0, 0]]);
});
