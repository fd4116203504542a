import type { Schema } from "../../graph/schema.js";
import type { Expr, PathFunction, Program } from "../../spec/core/core.js";
import { type Derivation, derive } from "./derive.js";
import { type Specialization, specializationKey } from "./specialization.js";
import type { SpeedUp } from "./speed-ups.js";

/** What a strategy is chosen for: some cases of a spec, under one class of values of their parameters. */
export interface Problem {
  /** They share their parameters and objectives. The best path of any of them is the answer. */
  readonly cases: readonly Program[];
  readonly schema: Schema;
  readonly without: readonly SpeedUp[];
  /** Derives a case, or any other program with the same parameters. */
  derive(program: Program): Derivation;
}

/** A run derives its usual query to see whether the index fits, and then its first query, which is mostly the same. */
const latest = new WeakMap<Program, { schema: Schema; key: string; derivation: Derivation }>();

const deriveOnce: typeof derive = (program, schema, specializations, without = []) => {
  const key = `${specializations.map(specializationKey)} ${without}`;
  const known = latest.get(program);
  if (known?.schema === schema && known.key === key) return known.derivation;
  const derivation = derive(program, schema, specializations, without);
  latest.set(program, { schema, key, derivation });
  return derivation;
};

export function problemOf(
  schema: Schema,
  cases: readonly Program[],
  specializations: readonly Specialization[],
  without: readonly SpeedUp[] = [],
): Problem {
  const known = new WeakMap<Program, Derivation>();
  return {
    cases,
    schema,
    without,
    derive(program) {
      if (!known.has(program)) known.set(program, deriveOnce(program, schema, specializations, without));
      return known.get(program) as Derivation;
    },
  };
}

/** Undefined unless the objective is just the value of a function. */
export function objectiveFunction({ objective, functions }: Program): PathFunction | undefined {
  return objective.op === "call" ? functions.find(({ name }) => name === objective.value) : undefined;
}

export function objectivesOf({ objective, laterObjectives }: Program): Expr[] {
  return [objective, ...laterObjectives];
}
