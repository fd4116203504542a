// A derivation holds for a class of parameter values, so that queries with similar values share one kernel.
import { constant, parameter, rewrite } from "../../spec/core/build.js";
import {
  type Constant,
  type Expr,
  expressionsOfProgram,
  findAll,
  namesOf,
  type Program,
} from "../../spec/core/core.js";
import { type Interval, interval, negated, point } from "../../spec/core/interval.js";
import type { Parameter } from "../../spec/core/parameters.js";
import { itemsOfList } from "../../spec/core/vertex-list.js";

/** What a derivation takes for granted about a parameter: its value, its range or nothing. */
export type Specialization = { readonly value: Constant } | Interval | undefined;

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

/** Longer lists of stops share a derivation with all up to the next power of two. */
const MAX_EXACT_LENGTH = 32;

function lengthClass(list: unknown): Interval | undefined {
  const length = (list instanceof Set ? itemsOfList(list) : (list as readonly unknown[] | undefined))?.length;
  if (length === undefined) return undefined;
  return interval(0, length <= MAX_EXACT_LENGTH ? length : 2 ** Math.ceil(Math.log2(length + 1)) - 1);
}

/** Gives the specializations for values of these programs' parameters. Only lists of stops are known by their length. */
export function specializer(cases: readonly Program[]): (values: readonly unknown[]) => Specialization[] {
  const lists = findAll(cases.flatMap(expressionsOfProgram), ({ op }) => op === "progress").map(({ args }) => args[0]);
  const names = namesOf("parameter", lists);
  const { parameters } = cases[0];
  const isListed = parameters.map(({ name, type }) => type === "vertices" && names.includes(name));
  return (values) =>
    parameters.map((each, i) => (isListed[i] ? lengthClass(values[i]) : specializationFor(each, values[i])));
}

/** A parameter left at its default is a constant. Vertices never are, since the plan does not know their indexes. */
function specializationFor({ type, default: usual }: Parameter, value: unknown): Specialization {
  if (typeof value === "boolean") return { value };
  if (type === "text") return typeof value === "string" && value === usual ? { value } : undefined;
  if (typeof value !== "number" || type === "vertex") return undefined;
  return value === usual ? { value } : magnitudeClass(value, type === "int");
}

/** Wide enough for any budget, and narrow enough that its product with a weight is still exact. */
const WIDEST = 2 ** 31;

/** The same, where all that is known of a number past 1 is its sign. */
export function withoutMagnitude(specialization: Specialization): Specialization {
  if (!specialization || "value" in specialization) return specialization;
  const { lo, hi } = specialization;
  return lo >= 1 && hi <= WIDEST
    ? interval(1, WIDEST)
    : hi <= -1 && lo >= -WIDEST
      ? interval(-WIDEST, -1)
      : specialization;
}

export function specializationKey(specialization: Specialization): string {
  return !specialization
    ? ""
    : "value" in specialization
      ? specialization.value === false
        ? "0"
        : "="
      : `${specialization.lo}:${specialization.hi}`;
}

/** The program with the assumed values in place, and the assumed ranges. */
export function specialize(
  program: Program,
  specializations: readonly Specialization[],
): { program: Program; facts: [Expr, Interval][] } {
  const values = new Map<string, Expr>();
  const facts: [Expr, Interval][] = [];
  program.parameters.forEach(({ name, type }, i) => {
    const specialization = specializations[i];
    if (specialization && "value" in specialization)
      values.set(parameter(name, type).key, constant(type, specialization.value));
    else if (specialization) facts.push([parameter(name, type), specialization]);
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
