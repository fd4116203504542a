// Code that takes one step at a time, for engines that are not generated.
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Field } from "../../plan/derivation/layout.js";
import type { Query } from "../core/answers.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";

/** A new path comes back in `out`: its cost, its symbol, then its fields. `values` holds a path's fields from `at` on, and may be `out`. */
export interface TransitionFunction {
  start(vertex: number, out: Float64Array): boolean;
  step(
    values: Float64Array,
    at: number,
    cost: number,
    tail: number,
    arc: number,
    choice: number,
    out: Float64Array,
  ): boolean;
  objective(values: Float64Array, at: number, cost: number, vertex: number): number;
  promise(cost: number): number;
}

export const FIRST_FIELD = 2;

export interface TransitionSource extends KernelSource {
  readonly fieldCount: number;
  readonly choices: number;
}

export type TransitionFactory = (query: Query) => TransitionFunction;

export function generateTransition(derivation: Derivation): TransitionSource {
  const { program, ranges, model, promise } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments(derivation, emitter);
  const load = (variable: (field: Field) => string): string[] =>
    code.fields.map(
      (field, i) => `const ${variable(field)} = values[at + ${i}]${field.type === "bool" ? " === 1" : ""};`,
    );
  const attempt = (site: "start" | "step"): string =>
    lines(
      "do {",
      code.newPath(site),
      `out[0] = ${code.costAfter};`,
      `out[1] = ${model.symbols ? emitter.code(site === "start" ? model.symbols.base : model.symbols.step, site) : -1};`,
      code.fields.map(
        (field, i) => `out[${FIRST_FIELD + i}] = ${code.after(field)}${field.type === "bool" ? " ? 1 : 0" : " + 0"};`,
      ),
      "return true;",
      "} while (false);",
      "return false;",
    );
  let choices = 1;
  const digits = code
    .choices()
    .map(({ name, count }) => `const ${name} = ((choice / ${(choices *= count) / count}) | 0) % ${count};`);
  const methods = lines(
    "start(v, out) {",
    attempt("start"),
    "},",
    `step(values, at, ${code.costBefore}, u, arc, choice, out) {`,
    "const v = head[arc];",
    digits,
    load((field) => code.before(field)),
    attempt("step"),
    "},",
    `objective(values, at, ${code.costAfter}, v) {`,
    load((field) => code.after(field)),
    `return ${emitter.operand(model.accept, "end")} ? ${emitter.operand(model.finish, "end")} : NaN;`,
    "},",
    `promise: (${code.costAfter}) => ${promise ? emitter.code(promise, "end") : "-Infinity"},`,
  );
  const source = moduleOf(
    emitter,
    lines("return (query) => {", emitter.queryDeclarations(), "return {", methods, "};", "};"),
  );
  return { ...source, fieldCount: code.fields.length, choices };
}
