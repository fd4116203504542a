// Holds what the table says of each operator on numbers against the values that its code computes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Emitter } from "../../src/search/codegen/emitter.ts";
import { evaluate, moduleOf } from "../../src/search/codegen/module.ts";
import { graphFromRecords } from "../../src/index.ts";
import { int, node, parameter, rebuild } from "../../src/spec/core/build.ts";
import { DOWN, UP } from "../../src/spec/core/direction.ts";
import { holds, spanning } from "../../src/spec/core/interval.ts";
import { ARITHMETIC } from "../../src/spec/core/op-arithmetic.ts";
import { directionsOf, mayFail } from "../../src/spec/core/operators.ts";
import { Ranges } from "../../src/spec/core/ranges.ts";

const graph = graphFromRecords({ edges: [{ from: "a", to: "b" }] });
const parameters = ["a", "b"].map((name) => ({ name, type: "int" }));

/** Undefined at a fault. */
function valueOf(expr, ranges, values) {
  const emitter = new Emitter({ parameters }, ranges);
  const code = emitter.code(expr, "end");
  const run = evaluate(
    moduleOf(emitter, `return (query) => {${emitter.queryDeclarations().join("")} return ${code};};`),
    graph,
  );
  try {
    return Number(run({ parameters: values })) + 0;
  } catch (error) {
    expect(error.message).toMatch(/divides by zero/);
    return undefined;
  }
}

const TYPES = { divide: "real", less: "bool", atMost: "bool", equal: "bool" };
const numbers = fc.integer({ min: -4, max: 4 });
const spans = fc.tuple(numbers, numbers).map((ends) => ends.toSorted((a, b) => a - b));

test.each([...Object.keys(ARITHMETIC), "less", "atMost", "equal"])(
  "%s folds, fails, ranges and moves as its code does",
  (op) => {
    const args = parameters.slice(0, op === "negate" ? 1 : 2).map(({ name, type }) => parameter(name, type));
    const expr = node(op, TYPES[op] ?? "int", args);
    const property = fc.property(fc.tuple(spans, spans), (ends) => {
      const ranges = new Ranges(graph.schema).with(args.map((arg, i) => [arg, spanning(ends[i])]));
      for (const values of ends[0].flatMap((a) => ends[1].map((b) => [a, b]))) {
        const value = valueOf(expr, ranges, values);
        const folded = rebuild(expr, values.slice(0, args.length).map(int));
        if (value === undefined) {
          expect([mayFail(expr), mayFail(folded)]).toEqual([true, true]);
          continue;
        }
        expect(Number(folded.value) + 0).toBe(value);
        expect(holds(ranges.of(expr), value)).toBe(true);
        directionsOf(expr, ranges).forEach((direction, i) => {
          const raised = valueOf(expr, ranges, values.with(i, ends[i][1]));
          if (direction === UP) expect(raised).toBeGreaterThanOrEqual(value);
          if (direction === DOWN) expect(raised).toBeLessThanOrEqual(value);
        });
      }
    });
    fc.assert(property, { seed: 1 });
  },
);
