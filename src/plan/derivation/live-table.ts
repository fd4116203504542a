// Finds dead states by trying all of them. This sees what directions cannot, such as the trap state of an automaton.
import { add, and, call, choose, equal, int, lookup, multiply, ONE, ZERO } from "../../spec/core/build.js";
import { type Expr, findAll, isQueryConstant, type PathFunction, Reads } from "../../spec/core/core.js";
import { type Interval, interval, point } from "../../spec/core/interval.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Field } from "./layout.js";
import { functionsBehind, type Model } from "./model.js";

/** Planning must stay a small part of start-up. */
const MAX_TRIALS = 1024;
const MAX_TESTS = 6;

const sizeOf = ({ range }: Field): number => range.hi - range.lo + 1;

/** The numbers of all states whose fields lie within the given ranges, once capped. */
function statesWithin(fields: readonly Field[], rangeOf: (field: Field) => Interval): number[] {
  return fields.reduce(
    (states, field) => {
      const { lo, hi } = rangeOf(field);
      const [first, last] = [
        Math.max(Math.min(lo, field.cap), field.range.lo),
        Math.min(hi, field.cap, field.range.hi),
      ];
      const digits = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i - field.range.lo);
      return states.flatMap((state) => digits.map((digit) => state * sizeOf(field) + digit));
    },
    [0],
  );
}

function valuesOf(fields: readonly Field[], state: number): [Expr, Interval][] {
  let rest = state;
  return fields.toReversed().map((field) => {
    const value = field.range.lo + (rest % sizeOf(field));
    rest = Math.floor(rest / sizeOf(field));
    return [call(field), value === field.cap ? interval(value, Infinity) : point(value)];
  });
}

function numberOfState(fields: readonly Field[]): Expr {
  const value = (field: Field): Expr => (field.type === "bool" ? choose(call(field), ONE, ZERO) : call(field));
  const digits = fields.map((field) => add(value(field), int(0 - field.range.lo)));
  return digits.reduce((number, next, i) => add(multiply(number, int(sizeOf(fields[i]))), next));
}

function successorsOf(model: Model, fields: readonly Field[], tests: readonly Expr[], before: Ranges): Set<number> {
  const successors = new Set<number>();
  for (let outcomes = 0; outcomes < 2 ** tests.length; outcomes++) {
    const ranges = before.with(tests.map((test, i) => [test, point((outcomes >> i) & 1)]));
    if (ranges.isFalse(model.canStep)) continue;
    for (const state of statesWithin(fields, ({ step }) => ranges.of(step))) successors.add(state);
  }
  return successors;
}

/** Strengthens `alive` with a table of the states that can reach a feasible one, if that rules out any more. */
export function withLiveTable(model: Model, packed: readonly Field[], ranges: Ranges): Model {
  const relevant: readonly PathFunction[] = functionsBehind([model.accept, model.canStep], packed);
  const fields = packed.filter((field) => relevant.includes(field) && field.type !== "vertex" && field.type !== "edge");
  const steps = [model.canStep, ...fields.map(({ step }) => step)];
  const isTest = (part: Expr): boolean => part.type === "bool" && !(part.reads & Reads.PATH) && !isQueryConstant(part);
  const tests = findAll(steps, isTest).slice(0, MAX_TESTS);
  const count = fields.reduce((product, field) => product * sizeOf(field), 1);
  if (count < 2 || count * 2 ** tests.length > MAX_TRIALS) return model;

  const inState = Array.from({ length: count }, (_, state) => ranges.with(valuesOf(fields, state)));
  const live = Int32Array.from(inState, (known) => Number(!known.isFalse(model.accept)));
  const doubtful = [...live.keys()].filter((state) => !live[state] && !inState[state].isFalse(model.alive));
  const successors = doubtful.map((state) => [...successorsOf(model, fields, tests, inState[state])]);
  for (let isGrowing = true; isGrowing;) {
    const revived = doubtful.filter((state, i) => !live[state] && successors[i].some((next) => live[next]));
    for (const state of revived) live[state] = 1;
    isGrowing = revived.length > 0;
  }
  if (doubtful.every((state) => live[state])) return model;
  return {
    ...model,
    alive: and(model.alive, equal(lookup(`live ${live.join("")}`, live, numberOfState(fields)), ONE)),
  };
}
