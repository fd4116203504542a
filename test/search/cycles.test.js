import { expect, test } from "vitest";
import { createPathfinder, graphFromRecords } from "../../dist/index.js";

// Two triangles that meet at a, and a dead end from c.
const edges = "ab1 bc2 ca3 ad4 de5 ea6 cf7".split(" ").map(([from, to, w]) => ({ from, to, w: Number(w) }));
const graph = graphFromRecords({ edges, undirected: true });

test.each([
  ["minimize sum(e.w) s.t. cycle(x)", "a", "a", [2]],
  ["minimize sum(e.w) s.t. cycle(x)", "a", "b", []],
  ["minimize sum(e.w) s.t. cycle(x)", null, "f", [14]],
  ["minimize sum(e.w) s.t. cycle(x) && trail(x)", "a", null, [6]],
  ["minimize sum(e.w) s.t. trail(x) && cycle(x)", "f", "f", []],
  ["minimize sum(e.w) s.t. cycle(x) && simple(x)", "a", "a", []],
  ["maximize sum(e.w) s.t. cycle(x)", "a", "a", [15]],
  ["maximize sum(e.w) s.t. cycle(x)", null, null, [15]],
  ["maximize sum(e.w) s.t. cycle(x) || simple(x)", "d", "d", [15]],
  ["minimize sum(e.w) s.t. cycle(x) || simple(x)", "d", "d", [0]],
  ["maximize sum(e.w), minimize hops(x) s.t. cycle(x) && sum(e.w) <= 6", "c", "c", [6, 2]],
  ["int cycle(v) = 0; cycle(x -e-> v) = cycle(x) + 1; minimize cycle(x)", "b", "f", [2]],
])("%s, from %s to %s", (spec, from, to, costs) => {
  const route = createPathfinder(graph, spec).route({ from, to });
  expect([route.status, route.costs ?? []]).toEqual([costs.length > 0 ? "ok" : "none", costs]);
});
