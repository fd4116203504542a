import { didYouMean, OpqError, UsageError } from "../errors.js";
import type { Schema } from "../graph/schema.js";
import { compileSpec, type Objective } from "../spec/compile.js";
import type { Program } from "../spec/core/core.js";
import { decimalResult } from "../spec/core/op-arithmetic.js";
import { type Parameter, parseLiteral } from "../spec/core/parameters.js";
import type { Source } from "../spec/core/source.js";
import { scaleDecimals } from "../spec/decimals.js";
import type { LabelUse } from "../spec/labels.js";
import { type Problem, problemOf } from "./derivation/problem.js";
import { specializer } from "./derivation/specialization.js";
import { SPEED_UPS, type SpeedUp } from "./derivation/speed-ups.js";
import { normalCasesOf } from "./normal-cases.js";
import type { AtHand, QueryShape } from "./strategy/strategy.js";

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
  /** @internal For each objective: what the programs' value for it must be divided by. */
  readonly divisors: readonly number[];
  /** @internal The same plan without exact decimals, for queries whose numbers do not fit them; absent if it has none. */
  readonly inDoubles?: Pick<Plan, "cases" | "divisors">;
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
  const { objectives, divisors, labels } = compiled;
  const cases = compiled.cases.map((program) => ({ ...program, parameters }));
  const plan = { schema, source, options, parameters, objectives, isPareto: cases[0].isFront, cases, divisors, labels };
  const scaled = cases.map((program) => scaleDecimals(program, schema));
  if (scaled.every(({ program }, i) => program === cases[i])) return plan;
  return {
    ...plan,
    cases: scaled.map(({ program }) => program),
    divisors: divisors.map((divisor, i) => decimalResult("multiply", divisor, scaled[0].units[i])),
    inDoubles: { cases, divisors },
  };
}

/** Undefined if the plan has no exact decimals to leave out. */
export function inDoubles(plan: Plan): Plan | undefined {
  return plan.inDoubles && { ...plan, ...plan.inDoubles, inDoubles: undefined };
}

/** The problem of a query that leaves every parameter as the plan, or else `defines`, has it. */
export function usualProblem(plan: Plan, defines: PlanOptions["defines"] = new Map()): Problem {
  const { schema, parameters, options } = plan;
  const sample = ({ type }: Parameter): number | undefined =>
    type === "int" || type === "real" ? SAMPLE_VALUE : undefined;
  const given = withDefines(parameters, defines);
  const normal = normalCasesOf(plan);
  const { cases } = normal.fits(given.map((each) => each.default)) ? normal : plan;
  const usual = specializer(cases)(given.map((each) => each.default ?? sample(each)));
  return problemOf(schema, cases, usual, options.without);
}

/** Checks a spec against a graph's columns, and that an exact algorithm can be derived from it. */
export function createPlan(schema: Schema, source: Source, options: PlanOptions = {}): Plan {
  const plan = compilePlan(schema, source, options);
  const problem = usualProblem(plan);
  for (const program of plan.cases) {
    for (const objective of [program.objective, ...program.laterObjectives])
      problem.derive({ ...program, objective, isFront: false });
  }
  return plan;
}

/** The same plan with more speed-ups left out. */
export function withoutSpeedUps(plan: Plan, names: readonly SpeedUp[]): Plan {
  const without = SPEED_UPS.filter((name) => names.includes(name) || plan.options.without?.includes(name));
  return { ...plan, options: { ...plan.options, without } };
}

/** The shape of a query with both ends and no options. */
export function usualShape({ isPareto }: Plan): QueryShape {
  return { wants: isPareto ? "front" : "best", hasFrom: true, hasTo: true };
}

/** What is taken to be at hand where only the schema is known. No choice depends on the values of potentials. */
export function assumedAtHand(): AtHand {
  return {
    maxBytes: Infinity,
    hasIndexFor: () => false,
    knowsAllDodges: () => true,
    totalOf: () => 0,
    potentialsOf: () => Float64Array.of(0, -(2 ** 31)),
  };
}

/** The spec and its defines, as indexes and shards record them. Specs are short, and loading a hash function would slow every start. */
export function planIdentity({ source, options }: Plan): string {
  const defines = [...(options.defines ?? [])].sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([source.text, defines]);
}

/** Undefined for text that `planIdentity` did not give. */
export function sourceOfIdentity(identity: string): { text: string; defines: Map<string, string> } | undefined {
  try {
    const [text, defines] = JSON.parse(identity) as [unknown, unknown[][]];
    return { text: String(text), defines: new Map(defines.map(([name, value]) => [String(name), String(value)])) };
  } catch {
    return undefined;
  }
}
