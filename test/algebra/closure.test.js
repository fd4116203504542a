import fc from "fast-check";
import { expect, test } from "vitest";
import { createRecipe } from "../../src/algebra/recipe.js";
import { closure, graphFromRecords, writeClosure } from "../../src/index.js";
import { arcsOf, check, closureCells, closureText, walksFrom, wordsOf, worlds } from "./support.js";

const pairsOf = ({ vertices }) => vertices.flatMap((from) => vertices.map((to) => [from.id, to.id]));

/** Kleene's algorithm on the full matrix. */
function denseClosure(graph, { zero, one, plus, times, star, ofArc }, isPlus) {
  const vertices = Array.from({ length: graph.schema.vertexCount }, (_, vertex) => vertex);
  let matrix = vertices.map(() => vertices.map(() => zero));
  for (const i of vertices) {
    for (let arc = graph.firstOut[i]; arc < graph.firstOut[i + 1]; arc++) {
      matrix[i][graph.head[arc]] = plus(matrix[i][graph.head[arc]], ofArc(arc));
    }
  }
  for (const k of vertices) {
    const through = matrix[k].map((value) => times(star(matrix[k][k]), value));
    matrix = matrix.map((row) => row.map((value, j) => plus(value, times(row[k], through[j]))));
  }
  return matrix.map((row, i) => row.map((value, j) => (i === j && !isPlus ? plus(one, value) : value)));
}

test.each([
  ["reach", "", 0],
  ["shortest", "w", -1],
  ["widest", "w", -1],
  ["reliable", "p", 0],
  ["count", "", 0],
  ["shortest,count", "w", -1],
  ["shortest,count", "tenths", 0],
  ["shortest,count", "tenths", -1],
  ["shortest,shortest,widest", "w,x,p", -1],
  ["reliable,count", "p", 0],
  ["reach,shortest", "w", -1],
])("%s of %s from %d up, by search or sparse elimination, equals the dense closure", (name, columns, least) => {
  const [factors, weights] = [name.split(","), columns.split(",").filter(Boolean)];
  const rounded = (text) => (name === "reliable" ? Number(text).toPrecision(12) : text);
  const sources = fc.option(fc.nat(5), { nil: undefined, freq: 2 });
  return check(40, worlds({ vertices: 6, edges: 12, least }), fc.boolean(), sources, async (world, plus, from) => {
    const graph = graphFromRecords(world);
    const { algebra } = createRecipe(graph, factors, weights, Infinity);
    const dense = denseClosure(graph, algebra, plus);
    const expected = (i, j) => ((from ?? i) !== i || algebra.isZero(dense[i][j]) ? [] : [algebra.format(dense[i][j])]);
    const cells = await closureCells(world, factors, { weights, plus, from });
    const table = (cell) => pairsOf(world).map((pair) => cell(...pair).map(rounded));
    expect(table(cells)).toEqual(table(expected));
  });
});

test("a semiring that neither commutes nor is idempotent counts each walk once", () => {
  const isShort = (word) => word.length <= 3;
  const times = (a, b) => a.flatMap((x) => b.map((y) => [...x, ...y])).filter(isShort);
  const star = (a) => [1, 2, 3].reduce((words) => [[], ...times(words, a)], [[]]);
  const bags = { zero: [], one: [[]], plus: (a, b) => [...a, ...b], times, star, lift: ({ number }) => [[number]] };
  return check(60, worlds({ vertices: 6, edges: 12 }), fc.boolean(), async (world, plus) => {
    const rowOf = closure(graphFromRecords(world), bags, { plus });
    for (const [from, to] of pairsOf(world)) {
      const walks = walksFrom(world, from, 3).filter((walk) => walk.to === to && walk.word.length >= plus);
      expect(rowOf(from)[to].map(String).sort()).toEqual(walks.map(({ word }) => word.join()).sort());
    }
  });
});

test("regex denotes exactly the walks", () =>
  check(40, worlds(), fc.boolean(), async (world, plus) => {
    const cells = await closureCells(world, ["regex"], { plus });
    for (const [from, to] of pairsOf(world)) {
      const walks = walksFrom(world, from, 4).filter((walk) => walk.to === to && walk.word.length >= plus);
      expect(wordsOf(cells(from, to)[0] ?? "[]", 4)).toEqual(walks.map(({ word }) => word.join()).sort());
    }
  }));

/** Takes the least edge that still allows the best cost, until the walk may stop or has clearly gone round. */
function greedyWord(world, distance, from, to, cost, isPlus) {
  const word = [];
  for (let at = from; at !== to || cost !== 0 || word.length < isPlus;) {
    if (word.length > 20) return "no-least";
    const arc = arcsOf(world).find((arc) => arc.from === at && arc.w + distance(arc.to, to) === cost);
    [at, cost] = [arc.to, cost - arc.w];
    word.push(arc.number);
  }
  return word.join();
}

test.each([
  ["w", 1],
  ["tenths", 10],
])("the words and expressions of the shortest paths under %s are those found by enumeration", (column, scale) => {
  const graphs = fc.oneof(worlds(), worlds({ least: -1 }));
  return check(50, graphs, fc.boolean(), async (world, plus) => {
    const cellsOf = (name, options) => closureCells(world, [name], { weights: [column], plus, ...options });
    const star = await cellsOf("shortest", { weights: ["w"], plus: false });
    const costs = await cellsOf("shortest", { weights: ["w"] });
    const [least, regex] = [await cellsOf("least-word"), await cellsOf("shortest-regex")];
    const words = await cellsOf("shortest-words", { k: 5 });
    for (const [from, to] of pairsOf(world)) {
      const cost = Number(costs(from, to)[0]);
      if (Number.isNaN(cost)) {
        expect([least, regex, words].map((cells) => cells(from, to))).toEqual(Array(3).fill(costs(from, to)));
        continue;
      }
      const prefix = `${cost / scale}:`;
      const best = walksFrom(world, from, 4)
        .filter((walk) => walk.to === to && walk.cost === cost && walk.word.length >= plus)
        .map(({ word }) => word.join());
      const listed = words(from, to).filter((word) => word.split(",").length <= 4);
      expect(listed).toEqual(best.slice(0, 5).map((word) => prefix + word));
      expect(wordsOf(regex(from, to)[0].replace(prefix, ""), 4)).toEqual(best.sort());
      const distance = (i, j) => Number(star(i, j)[0]);
      expect(least(from, to)).toEqual([prefix + greedyWord(world, distance, from, to, cost, plus)]);
    }
  });
});

const ladder = (steps) => ({
  edges: Array.from({ length: 2 * steps }, (_, i) => ({ from: i >> 1, to: (i >> 1) + 1, weight: 1 })),
});

test("counts are exact, and ties along a route do not double an expression", async () => {
  const last = async (name) => (await closureCells(ladder(100), [name], { from: 0 }))(0, 100)[0];
  expect(await last("count")).toBe(String(2n ** 100n));
  const ties = Array.from({ length: 100 }, (_, i) => `(${2 * i + 1}|${2 * i + 2})`);
  expect(await last("shortest-regex")).toBe(`100:${ties.join(" ")}`);
});

test("a list too long to hold is written as it is made", async () => {
  const edges = [{ from: 0, to: 100, weight: 100 }, ...ladder(100).edges];
  let bytes = 0;
  const write = async (chunk) => ((bytes += chunk.length) > 1e6 ? Promise.reject(new Error("enough")) : undefined);
  await expect(writeClosure(graphFromRecords({ edges }), ["shortest-words"], { write }, { from: 0 })).rejects.toThrow(
    "enough",
  );
});

test.each(["shortest", "shortest,count"])("threads do not change the bytes of %s", async (name) => {
  const factors = name.split(",");
  const edges = Array.from({ length: 600 }, (_, i) => ({ from: i % 150, to: (i * i + i) % 149, weight: 1 + (i % 3) }));
  const pooled = await closureText({ edges }, factors, { threads: 2, poolAfterSeconds: 0 });
  expect(pooled).toBe(await closureText({ edges }, factors));
});
