import { didYouMean, OpqError, UsageError } from "../errors.js";
import type { Schema } from "../graph/schema.js";
import { compileSpec, type Objective } from "../spec/compile.js";
import type { Program } from "../spec/core/core.js";
import type { LabelUse } from "../spec/labels.js";
import { type Parameter, parseLiteral } from "../spec/core/parameters.js";
import type { Source } from "../spec/core/source.js";
import { specializationFor } from "./derivation/specialization.js";
import { type Derivation, derive } from "./derivation/derive.js";
import { SPEED_UPS, type SpeedUp } from "./derivation/speed-ups.js";

export interface PlanOptions {
  /** Values for parameters, as typed after `-D name=`. They replace the spec's defaults. */
  readonly defines?: ReadonlyMap<string, string>;
  /** Speed-ups to leave out. */
  readonly without?: readonly SpeedUp[];
}

/** A spec that has been checked against one graph. */
export interface Plan {
  readonly schema: Schema;
  readonly source: Source;
  readonly options: PlanOptions;
  /** Those that the spec declares; a query's `from` and `to` are not among them. */
  readonly parameters: readonly Parameter[];
  /** With more than one, a cost is an array. */
  readonly objectives: readonly Objective[];
  /** Whether the answer is a Pareto front. If not, several objectives are taken in order. */
  readonly isPareto: boolean;
  /** @internal */
  readonly cases: readonly Program[];
  /** @internal */
  readonly labels: readonly LabelUse[];
}

/** Stands for a number that only queries will give, when a plan is checked or explained. */
export const SAMPLE_VALUE = 1;

function withDefines(parameters: readonly Parameter[], defines: ReadonlyMap<string, string>): Parameter[] {
  const names = parameters.map(({ name }) => name);
  for (const name of defines.keys()) {
    if (names.includes(name)) continue;
    const advice = didYouMean(name, names) || `; it has ${names.join(", ") || "none"}`;
    throw new UsageError(`-D ${name}: the spec has no such parameter${advice}`);
  }
  return parameters.map((parameter) => {
    const text = defines.get(parameter.name);
    try {
      return text === undefined ? parameter : { ...parameter, default: parseLiteral(parameter, text) };
    } catch (error) {
      throw error instanceof OpqError ? new UsageError(`-D ${parameter.name}: ${error.message}`) : error;
    }
  });
}

/** Checks the spec, but derives nothing yet. */
export function compilePlan(schema: Schema, source: Source, options: PlanOptions): Plan {
  const compiled = compileSpec(source, schema);
  const parameters = withDefines(compiled.parameters, options.defines ?? new Map());
  const { objectives, labels } = compiled;
  const cases = compiled.cases.map((program) => ({ ...program, parameters }));
  return { schema, source, options, parameters, objectives, isPareto: cases[0].isFront, cases, labels };
}

/** The case that an index is built for. A search with a path mode starts with the one for walks. */
export function mainCase(plan: Plan): Program {
  const { cases } = plan;
  return { ...(cases.find(({ grammar }) => !grammar) ?? cases[0]), mode: undefined };
}

/** The derivation for a query that leaves every parameter as the plan has it. */
export function usualDerivation(plan: Plan, program: Program = mainCase(plan)): Derivation {
  const { schema, parameters, options } = plan;
  const sample = ({ type }: Parameter): number | undefined =>
    type === "int" || type === "real" ? SAMPLE_VALUE : undefined;
  return derive(
    program,
    schema,
    parameters.map((parameter) => specializationFor(parameter, parameter.default ?? sample(parameter))),
    options,
  );
}

/** Checks a spec against a graph's columns, and that an exact algorithm can be derived from it. */
export function createPlan(schema: Schema, source: Source, options: PlanOptions = {}): Plan {
  const plan = compilePlan(schema, source, options);
  for (const program of plan.cases) {
    for (const objective of [program.objective, ...program.laterObjectives])
      usualDerivation(plan, { ...program, objective, isFront: false });
  }
  return plan;
}

/** The same plan with more speed-ups left out. */
export function withoutSpeedUps(plan: Plan, names: readonly SpeedUp[]): Plan {
  const without = SPEED_UPS.filter((name) => names.includes(name) || plan.options.without?.includes(name));
  return { ...plan, options: { ...plan.options, without } };
}
