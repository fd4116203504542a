// A derivation holds for a class of parameter values, so that queries with similar values share one kernel.
import { constant, parameter, rewrite } from "../spec/build.js";
import type { Constant, Expr, Program } from "../spec/core.js";
import { type Interval, interval, negated, point } from "../spec/interval.js";
import type { Parameter } from "../spec/parameters.js";

/** What a derivation takes for granted about a parameter: its value, its range or nothing. */
export type Assumption = { readonly value: Constant } | Interval | undefined;

/** Classes are an eighth of a power of two wide, so a cap is at most an eighth too high. */
const CLASSES_PER_DOUBLING = 8;

function magnitudeClass(value: number, isWhole: boolean): Interval {
  if (value < 0) return negated(magnitudeClass(-value, isWhole));
  if (value === 0 || value === 1 || value === Infinity) return point(value);
  const width = 2 ** (Math.ceil(Math.log2(value)) - 1) / CLASSES_PER_DOUBLING;
  if (width === 0 || (isWhole && width <= 1)) return point(value);
  const hi = Math.ceil(value / width) * width;
  return interval(hi - width, isWhole ? Math.min(hi, Number.MAX_SAFE_INTEGER) : hi);
}

/** A parameter left at its default is a constant. Vertices never are, since the plan does not know their indexes. */
export function assumptionFor({ type, default: usual }: Parameter, value: unknown): Assumption {
  if (typeof value === "boolean") return { value };
  if (type === "text") return typeof value === "string" && value === usual ? { value } : undefined;
  if (typeof value !== "number" || type === "vertex") return undefined;
  return value === usual ? { value } : magnitudeClass(value, type === "int");
}

export function assumptionKey(assumption: Assumption): string {
  return !assumption
    ? ""
    : "value" in assumption
      ? assumption.value === false
        ? "0"
        : "="
      : `${assumption.lo}:${assumption.hi}`;
}

/** The program with the assumed values in place, and the assumed ranges. */
export function assume(
  program: Program,
  assumptions: readonly Assumption[],
): { program: Program; facts: [Expr, Interval][] } {
  const values = new Map<string, Expr>();
  const facts: [Expr, Interval][] = [];
  program.parameters.forEach(({ name, type }, i) => {
    const assumption = assumptions[i];
    if (assumption && "value" in assumption) values.set(parameter(name, type).key, constant(type, assumption.value));
    else if (assumption) facts.push([parameter(name, type), assumption]);
  });
  if (values.size === 0) return { program, facts };
  const fill = (expr: Expr): Expr =>
    rewrite(expr, (part) => (part.op === "parameter" ? values.get(part.key) : undefined));
  const functions = program.functions.map((f) => ({ ...f, base: fill(f.base), step: fill(f.step) }));
  const { objective, constraint, grammar: written } = program;
  const grammar = written && {
    ...written,
    symbols: { base: fill(written.symbols.base), step: fill(written.symbols.step) },
  };
  return {
    program: {
      ...program,
      functions,
      objective: fill(objective),
      laterObjectives: program.laterObjectives.map(fill),
      constraint: fill(constraint),
      grammar,
    },
    facts,
  };
}
