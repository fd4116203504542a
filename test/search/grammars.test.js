import fc from "fast-check";
import { expect, test } from "vitest";
import { createPlan, createRouter, explainPlan, graphFromRecords } from "../../src/index.ts";

const ring = (length, more = []) =>
  graphFromRecords({
    edges: [...Array.from({ length }, (_, i) => ({ from: i, to: (i + 1) % length, label: "a", time: 1 })), ...more],
  });
const planOf = (graph, text) => createPlan(graph.schema, { text, file: "test.opq" });
const route = (graph, text, request, options) => createRouter(graph, planOf(graph, text), options).route(request)[0];
const under = (rules, objective = "sum(e.time)") =>
  `grammar G { ${rules} } minimize ${objective} s.t. derives(e.label, G)`;

test("huge counted repeats agree with arithmetic", () => {
  const counts = fc.integer({ min: 200, max: 1000 });
  const property = fc.property(
    fc.integer({ min: 1, max: 9 }),
    counts,
    counts,
    counts,
    fc.nat(3),
    fc.nat(8),
    (length, a, b, c, more, end) => {
      const spec = `minimize hops(x) s.t. matches(e.label, "((a{${a}}){${b}}){${c},${c + more}}")`;
      const lengths = Array.from({ length: more + 1 }, (_, i) => a * b * (c + i));
      const cost = lengths.find((hops) => hops % length === end % length);
      const answer = route(ring(length), spec, { from: 0, to: end % length }, { costOnly: true });
      expect([answer.status, answer.cost]).toEqual([cost ? "ok" : "none", cost]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a path that is too long keeps its cost and its free ends", () => {
  const graph = ring(3, [{ from: 7, to: 1, label: "b", time: 5 }]);
  const answer = route(graph, 'minimize sum(e.time) s.t. matches(e.label, "b ((a{1000}){1000}){1000}")', {});
  expect(answer).toMatchObject({ status: "ok", cost: 1e9 + 5, from: 7, to: 2 });
  expect(answer.message).toContain("1,000,000,001 edges");
  expect(answer.edges).toBeUndefined();
});

test("exponentially many empty parts cost nothing to unfold", () => {
  const doublings = Array.from({ length: 80 }, (_, i) => `E${i} -> E${i + 1} E${i + 1};`).join(" ");
  const answer = route(ring(3), under(`S -> E0 a E0 a E0; ${doublings} E80 -> ();`), { from: 0, to: 2 });
  expect(answer).toMatchObject({ cost: 2, edges: [1, 2] });
});

test.each(["S -> S a | ();", "S -> a S | ();", "S -> a S E | b; E -> ();"])("%s unfolds a deep derivation", (rules) => {
  const graph = ring(30_000, [{ from: 29_999, to: -1, label: "b", time: 1 }]);
  const { edges } = route(graph, under(rules), { from: 0, to: rules.includes("b") ? -1 : 29_999 });
  expect(edges.slice(0, 29_999)).toEqual(Array.from({ length: 29_999 }, (_, i) => i + 1));
});

const timed = (rules) => `${under(rules, "at(x)")} where real at(v) = 0; at(x -e-> v) = arrival(e.profile, at(x));`;

/** Two lanes, of even and of odd vertices. Each way of changing lanes arrives at a time of its own. */
function braid(labels) {
  const edge = (label, i, from, to) => ({
    from: 2 * i + from,
    to: 2 * i + 2 + to,
    label,
    profile: `0:${1 + to * 2 ** -i}`,
  });
  const edgesAt = (label, i) => [0, 1].flatMap((from) => [0, 1].map((to) => edge(label, i, from, to)));
  return graphFromRecords({ edges: [...labels].flatMap(edgesAt) });
}

test("nested rules under arrival do not try every time of arrival", () => {
  const graph = braid("a".repeat(40) + "b".repeat(40));
  const answer = route(graph, timed("S -> a S b S | ();"), { from: 0, to: 160 }, { maxMemoryBytes: 2 ** 22 });
  expect(answer).toMatchObject({ status: "ok", cost: 80 });
});

test("under arrival, a missing path is proved missing, and a search that is too large ends in limit", () => {
  const graph = braid("a".repeat(40) + "b".repeat(40));
  const ask = (to) => route(graph, timed("S -> a S b | S S | ();"), { from: 0, to }, { maxMemoryBytes: 2 ** 22 });
  expect([ask(158).status, ask(160).status]).toEqual(["none", "limit"]);
});

test("the explanation names the method, and an empty language", () => {
  const explain = (text) => explainPlan(planOf(ring(2), text)).replace(/\s+/g, " ");
  expect(explain(under("S -> a S;"))).toMatch(/Knuth.*derives no word.*cubic/);
  expect(explain(under("S -> a;", "largest(e.time)"))).toMatch(/of 1 rule\..*exponential/);
});

test("a product that a zero could undo is proved best, though cycles make it ever larger", () => {
  const edges = [
    [0, 1, 2],
    [1, 0, 3],
    [1, 1, 5],
    [1, 2, 0],
  ].map(([from, to, toll]) => ({ from, to, toll, label: "a" }));
  const ask = (to) =>
    route(graphFromRecords({ edges }), under("S -> S S | a S a | a a;", "product(e.toll)"), { from: 0, to });
  expect([ask(1), ask(2)]).toMatchObject([{ cost: 10 }, { cost: 0 }]);
});
