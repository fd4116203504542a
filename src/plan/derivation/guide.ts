// What a local search can know of a program: the totals that add up along the edges, and the rest as a black box.
import { add, allOf, arithmetic, multiply, ONE, TRUE, ZERO } from "../../spec/core/build.js";
import { conjuncts, type Expr, isNumber, isQueryConstant, type Program, Reads } from "../../spec/core/core.js";
import { incrementOf, linearForm } from "../../spec/core/linear.js";
import { type Derivation, deriveLiterally } from "./derive.js";
import { leastGain } from "./limits.js";
import type { Problem } from "./problem.js";
import { relax } from "./relax.js";

/** A number that is at least `base` at a path's first vertex, plus `gain` for each edge. */
export interface Gauge {
  readonly base: Expr;
  readonly gain: Expr;
  /** Whether it is just that. */
  readonly isExact: boolean;
}

export interface Guide {
  /** Absent if the edges tell nothing of it. */
  readonly objective?: Gauge;
  /** None of these is above 0 on a feasible path. */
  readonly excesses: readonly Gauge[];
  /** False on an edge that no feasible path takes. */
  readonly mayStep: Expr;
  /** The program without the conditions that the excesses state exactly. */
  readonly rest: Derivation;
  /** Whether the gauges and `mayStep` say all that the rest does of a path's edges. */
  readonly isLinear: boolean;
}

const isLocal = ({ reads }: Expr): boolean => !(reads & Reads.PATH);

function gaugeOf(number: Expr, { model, ranges }: Derivation): Gauge | undefined {
  const form = linearForm(number);
  if (!form || form.factors.size === 0 || !isQueryConstant(form.rest)) return undefined;
  let [base, gain, isExact] = [form.rest, ZERO, true];
  for (const [name, factor] of form.factors) {
    const f = [model.cost, ...model.functions].find((candidate) => candidate.name === name);
    const increment = f && incrementOf(f);
    const own = increment ?? (f && ranges.of(factor).lo >= 0 ? leastGain(f, ranges) : undefined);
    if (!f || !own) return undefined;
    isExact &&= increment !== undefined && isLocal(increment);
    base = add(base, multiply(factor, f.base));
    gain = add(gain, relax(multiply(factor, own), "lo", isLocal, ranges));
  }
  return { base, gain, isExact };
}

function excessesOf({ op, args: [left, right] }: Expr, literal: Derivation): Gauge[] {
  if ((op !== "less" && op !== "atMost" && op !== "equal") || !isNumber(left.type)) return [];
  const over = (a: Expr, b: Expr): Gauge[] => [gaugeOf(arithmetic("subtract", a, b), literal) ?? []].flat();
  if (op === "atMost") return over(left, right);
  if (op === "equal") {
    const both = [...over(left, right), ...over(right, left)];
    return both.map((gauge) => ({ ...gauge, isExact: gauge.isExact && both.length === 2 }));
  }
  const isWhole = left.type === "int" && right.type === "int";
  return over(left, right).map((gauge) =>
    isWhole ? { ...gauge, base: add(gauge.base, ONE) } : { ...gauge, isExact: false },
  );
}

export function guideOf(given: Program, problem: Problem): Guide {
  const { program, ranges } = problem.derive(given);
  const literal = deriveLiterally(program, ranges.schema);
  const conditions = conjuncts(program.constraint).map((part) => ({ part, gauges: excessesOf(part, literal) }));
  const others = conditions.filter(({ gauges }) => gauges.length === 0 || gauges.some(({ isExact }) => !isExact));
  const rest = problem.derive({ ...program, constraint: allOf(others.map(({ part }) => part)) });
  const { finish, functions, canStep, alive, accept } = rest.model;
  const objective = gaugeOf(finish, rest);
  const isBare = functions.length === 0 && isLocal(canStep) && [alive, accept].every(({ key }) => key === TRUE.key);
  return {
    objective,
    excesses: conditions.flatMap(({ gauges }) => gauges),
    mayStep: relax(canStep, "hi", isLocal, rest.ranges),
    rest,
    isLinear: isBare && !!objective?.isExact,
  };
}
