import fc from "fast-check";
import { expect, it } from "vitest";
import { cellOf, graphFromRecords, tailOf } from "../../src/index.ts";
import { verticesOf } from "../formats/support.js";

const id = fc.oneof(fc.integer({ min: -2, max: 6 }), fc.constantFrom("007", "é", "__proto__"));
const edge = fc.record({ from: id, to: id, weight: fc.option(fc.oneof(fc.integer(), fc.maxSafeInteger())) });
const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

function hasCycle(arcs) {
  const kept = arcs.filter((arc) => arcs.some((other) => other.to === arc.from));
  return kept.length === arcs.length ? arcs.length > 0 : hasCycle(kept);
}

it("holds each edge in both directions of the adjacency, in input order", () => {
  const property = fc.property(fc.array(edge, { maxLength: 12 }), fc.boolean(), (edges, undirected) => {
    const graph = graphFromRecords({ edges, undirected });
    const ids = [...new Set(edges.flatMap(({ from, to }) => [String(from), String(to)]))];
    const arcs = edges.flatMap(({ from, to, weight }, i) => {
      const arc = { from: ids.indexOf(String(from)), to: ids.indexOf(String(to)), weight, number: i + 1 };
      return undirected && from !== to ? [arc, { ...arc, from: arc.to, to: arc.from }] : [arc];
    });
    expect(graph.schema).toMatchObject({ vertexCount: ids.length, arcCount: arcs.length, acyclic: !hasCycle(arcs) });
    ids.forEach((id, v) => {
      expect([String(graph.ids.id(v)), graph.ids.find(id)]).toEqual([id, v]);
      const leaving = range(graph.firstOut[v], graph.firstOut[v + 1]).map((arc) => ({
        from: tailOf(graph, arc),
        to: graph.head[arc],
        weight: cellOf(graph.edgeColumns[0], arc),
        number: graph.edgeNumber[arc],
      }));
      expect(leaving).toEqual(arcs.filter((arc) => arc.from === v));
      const arriving = range(graph.firstIn[v], graph.firstIn[v + 1]).map((i) => graph.inArc[i]);
      expect(arriving).toEqual([...graph.head.keys()].filter((arc) => graph.head[arc] === v));
    });
    const order = graph.topologicalOrder;
    if (order) expect(arcs.filter(({ from, to }) => order.indexOf(from) >= order.indexOf(to))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("finds only the ids that were given", () => {
  for (const last of [8, 80]) {
    const { ids } = graphFromRecords({ edges: [{ from: 7, to: last }] });
    expect([7, "7", "7.0", "0.7e1", last].map(ids.find)).toEqual([0, 0, 0, 0, 1]);
    for (const id of ["07", "7.1", "7.00000000000000000001", 7.5, "", " 7", 6, 9, "x"]) expect(ids.find(id)).toBe(-1);
  }
});

it("finds each of many text ids", () => {
  const edges = range(0, 5000).map((i) => ({ from: `v${i}`, to: `v${i + 1}` }));
  const { ids } = graphFromRecords({ edges });
  expect(edges.map(({ from }) => ids.find(from))).toEqual(range(0, 5000));
});

it("leaves the cells of an unlisted vertex empty", () => {
  const graph = graphFromRecords({ vertices: [{ id: 5, kind: "atm" }], edges: [{ from: 1, to: 5 }] });
  expect(verticesOf(graph)).toEqual([
    { id: 5, kind: "atm" },
    { id: 1, kind: null },
  ]);
  const [{ schema, values, dictionary }] = graph.vertexColumns;
  expect(schema.empty).toEqual({ count: 1, example: "vertex 1 (not in records)" });
  expect(dictionary.text(values[1])).toBe("");
});

it("changes the fingerprint with any change of content", () => {
  const variants = [{ a: 1 }, { a: 2 }, { b: 1 }, { a: true }, { a: 0 }, { a: null }, { a: "x" }, { a: "y" }];
  const prints = [...variants, { a: 1, from: 0 }, { a: 1, to: 3 }].map(
    (fields) => graphFromRecords({ edges: [{ from: 1, to: 2, ...fields }] }).schema.fingerprint,
  );
  expect(new Set(prints).size).toBe(prints.length);
});
