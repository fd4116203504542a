// The safeguard needs one of its own: known answers, and wrong answers that it must catch.
import { describe, expect, test } from "vitest";
import { evaluate } from "../support/brute-force.js";
import { Draft } from "../support/draft.js";
import { minus, over, plus, remainder, times } from "../support/fractions.js";
import { Referee } from "../support/referee.js";
import { binary, constant, e, edgeColumn, prev, v, vertexColumn } from "../support/terms.js";

const step = (number, source, target, time, toll) => ({ number, source, target, row: { time, toll } });
const [fast, slow, onward] = [step(1, 0, 1, 1, 5), step(2, 0, 1, 4, 0), step(3, 1, 2, 2, 1)];
const world = { vertices: [1, 10, 100].map((wait, id) => ({ id, wait })), steps: [[fast, slow], [onward], []] };
const [time, toll] = [edgeColumn(e, "time"), edgeColumn(e, "toll")];

function specOf(make) {
  const draft = new Draft([], world);
  return draft.finish(make(draft));
}

test.each([
  ["sum(e.time)", "sum", time, 0, 3],
  ["sum(v.wait)", "sum", vertexColumn(v, "wait"), 1, 111],
  ["sum(prev(e).toll * v.wait)", "sum", binary(edgeColumn(prev, "toll"), "*", vertexColumn(v, "wait")), 0, 500],
  ["product(e.time + 1)", "product", binary(time, "+", constant(1)), 1, 6],
  ["smallest((e.time - 3) % 5)", "smallest", binary(binary(time, "-", constant(3)), "%", constant(5)), Infinity, 3],
])("the evaluator prints and computes %s", (text, fold, item, empty, whole) => {
  const spec = specOf((d) => ({ objective: d.fold(fold, item) }));
  expect(spec.text).toBe(`minimize ${text}`);
  expect([[], [fast, onward]].map((steps) => evaluate(world, spec, {}, 0, steps).cost)).toEqual([empty, whole]);
});

test("the evaluator's decimals are exact, and its other doubles are not touched", () => {
  expect([plus(1.1, 2.2), minus(0.3, 0.1), times(0.7, 0.1), remainder(0.3, 0.1), over(0.3, 3)]).toEqual([
    3.3, 0.2, 0.07, 0, 0.1,
  ]);
  expect(plus(over(0.1, 60), over(0.2, 7))).toBe(127 / 4200);
  expect([plus(Math.PI, 0.1), minus(Infinity, 0.1), times(2 ** -60, 0.5)]).toEqual([Math.PI + 0.1, Infinity, 2 ** -61]);
});

describe("the referee", () => {
  const graph = { edgeNumber: [1, 2, 3], head: [1, 1, 2], ids: { id: (vertex) => vertex } };
  const path = (cost, arcs, start = 0, end = 2) => ({ status: "ok", cost, arcs, start, end });

  function judge(limit, answer) {
    const spec = specOf((d) => ({
      objective: d.fold("sum", time),
      condition: binary(d.fold("sum", toll), "<=", constant(limit)),
    }));
    new Referee({ world, spec, graph, walks: 100 }, { from: 0, parameters: {} }).judge(2, answer);
  }

  test("accepts right answers", () => {
    expect(() => judge(1, path(6, [1, 2]))).not.toThrow();
    expect(() => judge(0, { status: "none" })).not.toThrow();
  });

  test.each([
    ["brute force found cost 3", 6, path(6, [1, 2])],
    ["brute force found cost 6", 1, { status: "none" }],
    ["breaks the condition", 1, path(3, [0, 2])],
    ["really costs 6", 1, path(5, [1, 2])],
    ["not a walk", 1, path(2, [2])],
    ["starts at the wrong vertex", 1, path(2, [2], 1)],
    ["ends at the wrong vertex", 1, path(4, [1], 0, 1)],
    ["gave up", 1, { status: "limit" }],
  ])("rejects an answer with: %s", (message, limit, answer) => {
    expect(() => judge(limit, answer)).toThrow(message);
  });
});
