// The programs that a plan's searches are derived from. Its own stay as they were written, for the replay.
import type { Schema } from "../graph/schema.js";
import { allOf, compare, constant, is, parameter, rewrite, TRUE } from "../spec/core/build.js";
import type { Expr, Program } from "../spec/core/core.js";
import { scaleDecimals, scaledParameters, type ScaledProgram } from "../spec/decimals.js";
import { mapProgram } from "./derivation/normal-form/change.js";
import { type NormalForm, normalFormOf } from "./derivation/normal-form/normal-form.js";
import { objectivesOf } from "./derivation/problem.js";
import type { SpeedUp } from "./derivation/speed-ups.js";

/** What this needs of a plan. */
interface Written {
  readonly schema: Schema;
  readonly options: { readonly without?: readonly SpeedUp[] };
  readonly cases: readonly Program[];
  readonly inDoubles?: { readonly cases: readonly Program[] };
}

export interface NormalCases {
  readonly cases: readonly Program[];
  /** What was changed, in words. */
  readonly notes: readonly string[];
  /** Whether they serve a query with these values of the parameters. One that is undefined is taken to fit. */
  fits(values: readonly unknown[]): boolean;
}

/** Sums of a few decimals of this size are exact as counts. */
const LARGEST_DECIMAL = 1e9;

/** Whether all that both have is counted in the same way. */
function countsAlike(normal: ScaledProgram, written: ScaledProgram): boolean {
  const scaled = scaledParameters([written.program]);
  const isDouble = ({ functions }: Program, name: string): boolean =>
    functions.some((f) => f.name === name && f.type === "real");
  return (
    normal.units.every((unit, i) => unit === written.units[i]) &&
    scaledParameters([normal.program]).every((position) => scaled.includes(position)) &&
    normal.program.functions.every(
      ({ name, type }) => type === "bool" || (type === "real") === isDouble(written.program, name),
    )
  );
}

/** Decimals are counted after the normal form, so that their units too are those of the usual wording. */
function withDecimals(real: Program, counted: Program, schema: Schema): NormalForm {
  const parameters = scaledParameters([counted]).map((position) => real.parameters[position].name);
  const form = normalFormOf(real, schema, { parameters });
  if (form.program === real) return { ...form, program: counted };
  const scaled = scaleDecimals(form.program, schema);
  if (!countsAlike(scaled, scaleDecimals(real, schema))) return normalFormOf(counted, schema);
  const areModerate = parameters.flatMap((name) => [
    compare("less", constant("real", -LARGEST_DECIMAL), parameter(name, "real")),
    compare("less", parameter(name, "real"), constant("real", LARGEST_DECIMAL)),
  ]);
  // A real function may prove to be whole, and then its whole limit needs no rounding.
  const unrounded = ({ op, args }: Expr): Expr | undefined =>
    op === "floorScaled" && args[0].type === "int" && is(args[1], 1) ? args[0] : undefined;
  const program = mapProgram(scaled.program, (expr) => rewrite(expr, unrounded));
  return { ...form, program, assumes: [...form.assumes, ...areModerate] };
}

function holdsFor(condition: Expr, { parameters }: Program, values: readonly unknown[]): boolean {
  let isOpen = false;
  const verdict = rewrite(condition, ({ op, type, value: name }) => {
    if (op !== "parameter") return undefined;
    const value = values[parameters.findIndex((each) => each.name === name)];
    isOpen ||= value === undefined;
    return typeof value === "number" || typeof value === "boolean" ? constant(type, value) : undefined;
  });
  return is(verdict, true) || (isOpen && !is(verdict, false));
}

function normalized({ schema, cases, inDoubles }: Written): NormalCases {
  const forms = cases.map((program, i) =>
    inDoubles ? withDecimals(inDoubles.cases[i], program, schema) : normalFormOf(program, schema),
  );
  const keepsTypes = forms.every(({ program }, i) =>
    objectivesOf(program).every(({ type }, at) => type === objectivesOf(cases[i])[at].type),
  );
  if (!keepsTypes || forms.every(({ program }, i) => program === cases[i])) return asWritten(cases);
  const assumed = allOf(forms.flatMap(({ assumes }) => assumes));
  return {
    cases: forms.map(({ program }) => program),
    notes: [...new Set(forms.flatMap(({ notes }) => notes))],
    fits: (values) => assumed === TRUE || holdsFor(assumed, cases[0], values),
  };
}

function asWritten(cases: readonly Program[]): NormalCases {
  return { cases, notes: [], fits: () => true };
}

const known = new WeakMap<readonly Program[], NormalCases>();

export function normalCasesOf(plan: Written): NormalCases {
  if (plan.options.without?.includes("normal-form")) return asWritten(plan.cases);
  if (!known.has(plan.cases)) known.set(plan.cases, normalized(plan));
  return known.get(plan.cases) as NormalCases;
}
