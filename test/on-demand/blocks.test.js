import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { containerChunks } from "../../src/graph/container.ts";
import { virtualCopy } from "../../src/graph/virtual-array.ts";
import { GRAPH_FORMAT } from "../../src/graph/storage.ts";
import { buildHierarchy } from "../../src/hierarchy/build.ts";
import { INDEX_FORMAT } from "../../src/hierarchy/index-file.ts";
import { PagedPairSearch } from "../../src/hierarchy/paged-search.ts";
import { HierarchyPairSearch } from "../../src/hierarchy/pair-search.ts";
import { distancesTo, networkOf, worlds } from "../hierarchy/support.js";
import { settings } from "../support/runs.js";
import { GAVE_UP, onDemand } from "./support.js";

const FORMAT = { kind: "test", version: 1, madeBy: "a test" };
const blockSizes = fc.constantFrom(8, 16, 64, 4096);
const fileOf = (content, blockBytes) => [Buffer.concat(containerChunks({ ...FORMAT, blockBytes }, content)), FORMAT];

test("a stand-in, and a copy of one, act as the real array does", () => {
  const arrays = fc.oneof(fc.uint8Array(), fc.int32Array({ min: -2, max: 2 }), fc.float32Array(), fc.float64Array());
  const position = fc.integer({ min: -15, max: 15 });
  const probe = (array, i, j) => [
    ...[array.length, array.byteLength, array[i], array[i + 0.5], array.at(i), array.constructor],
    ...[Array.from(array.subarray(i, j)), Array.from(array.subarray(i)), array.indexOf(1, j), array.includes(0)],
    array instanceof Int32Array,
  ];
  const property = fc.asyncProperty(arrays, arrays, blockSizes, position, position, async (a, b, size, i, j) => {
    const copy = new b.constructor(b.length + 2).fill(7);
    copy.set(b);
    copy[1] = -300.1;
    const seen = await onDemand([fileOf({ metadata: null, sections: { a, b } }, size)], ({ sections }) => {
      const longer = virtualCopy(sections.b, 2, 7);
      longer[1] = -300.1;
      return [sections.a, sections.b, longer].map((array) => probe(array, i, j));
    });
    expect(seen).toEqual([a, b, copy].map((array) => probe(array, i, j)));
  });
  return fc.assert(property, settings("stand-ins", 150));
});

test.each([
  (array) => array.buffer,
  (array) => [...array],
  (array) => array.map(Number),
  (array) => Object.keys(array),
  (array) => (array[0] = 1),
  (array) => Array.from({ length: 1e6 }, () => array[0]),
])("a stand-in gives up at %s", async (use) => {
  const file = fileOf({ metadata: null, sections: { a: Int32Array.of(1, 2) } }, 8);
  expect(await onDemand([file], ({ sections }) => use(sections.a))).toBe(GAVE_UP);
});

test("no flipped bit, cut, or block of another file is taken for data", async () => {
  const contentOf = (first) => ({
    metadata: "m",
    sections: { a: Int32Array.from({ length: 21 }, (_, i) => first + i) },
  });
  const [[bytes], [other]] = [0, 100].map((first) => fileOf(contentOf(first), 32));
  const read = (damaged) =>
    onDemand([[damaged, FORMAT]], ({ metadata, sections }) => ({
      metadata,
      sections: { a: sections.a.subarray().slice() },
    }));
  expect(await read(bytes)).toEqual(contentOf(0));
  for (let at = 0; at < bytes.length; at++) {
    const flipped = bytes.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte));
    const spliced = Buffer.concat([bytes.subarray(0, at), other.subarray(at)]);
    expect([GAVE_UP, contentOf(0)]).toContainEqual(await read(flipped));
    expect([GAVE_UP, contentOf(0), contentOf(100)]).toContainEqual(await read(spliced));
    expect(await read(bytes.subarray(0, at))).toBe(GAVE_UP);
  }
});

test.each([
  ["graph-v1.csr", GRAPH_FORMAT],
  ["graph-v2.csr", GRAPH_FORMAT],
  ["index-v1.idx", INDEX_FORMAT],
])("%s has no checksums for its blocks, so it is left to be read whole", async (name, format) => {
  expect(await onDemand([[readFileSync(`fixtures/formats/${name}`), format]], () => "opened")).toBe(GAVE_UP);
});

test("a hierarchy that is read on demand gives the least distance, by the same path as one in memory", () => {
  const property = fc.asyncProperty(worlds, blockSizes, async ({ nodeCount, arcs, isReal, effort, queries }, size) => {
    const { digraph, weights } = networkOf(nodeCount, arcs);
    const hierarchy = buildHierarchy(digraph, weights, effort);
    const sections = Object.fromEntries(Object.entries(hierarchy).filter(([, value]) => ArrayBuffer.isView(value)));
    const answersOf = (search) =>
      queries.map(({ sources, targets }) => {
        const distance = search.distance(sources, targets);
        return { distance, path: distance < Infinity && search.path(), steps: search.steps };
      });
    const answers = await onDemand([fileOf({ metadata: null, sections }, size)], (paged) =>
      answersOf(new PagedPairSearch({ ...hierarchy, ...paged.sections })),
    );
    expect(answers).toEqual(answersOf(new HierarchyPairSearch(hierarchy)));
    if (isReal) return;
    queries.forEach(({ sources, targets }, i) => {
      const exact = distancesTo(nodeCount, arcs, targets);
      expect(answers[i].distance).toBe(Math.min(...sources.nodes.map((node, j) => sources.offsets[j] + exact[node])));
    });
  });
  return fc.assert(property, settings("paged search", 200));
});
