// Rewrites a product that moves only one way as a sum of logarithms.
import { add, call, constant, negate } from "../../spec/core/build.js";
import { isQueryConstant, type PathFunction, type Program } from "../../spec/core/core.js";
import { isWithin } from "../../spec/core/interval.js";
import { logarithm } from "../../spec/core/op-logarithm.js";
import { objectiveFunction, type Problem } from "./problem.js";
import { factorIn, FRACTIONS, steadyProductOf } from "./products.js";

/** A program whose paths are in the same order as another's, but by a sum. */
export interface Logarithms {
  readonly summed: Program;
  /** A path whose sum is s has the objective `scale * 2 ** (sign * s)`. */
  readonly scale: number;
  readonly sign: 1 | -1;
}

/** Undefined unless the objective is a product that never improves. One that is maximized is negative here. */
export function logarithmsOf(written: Program, problem: Problem): Logarithms | undefined {
  if (problem.without.includes("logarithms") || written.isFront || written.grammar) return undefined;
  const compounds = objectiveFunction(written);
  if (!compounds || !factorIn(compounds.step, compounds.name)) return undefined;
  const { program, ranges } = problem.derive(written);
  const f = objectiveFunction(program) as PathFunction;
  const product = steadyProductOf(f, ranges);
  if (!product) return undefined;
  const sign = product.shrinks ? -1 : 1;
  const size = product.shrinks ? negate(f.base) : f.base;
  const { lo, hi } = ranges.of(size);
  const isFixed = isQueryConstant(size) && lo === hi && lo > 0;
  // A start that varies is one more factor.
  if (!isFixed && !(product.shrinks ? isWithin({ lo, hi }, FRACTIONS) : lo >= 1)) return undefined;
  const base = isFixed ? constant("real", 0) : product.shrinks ? negate(logarithm(size)) : logarithm(size);
  const sum = { name: "@logarithms", label: `the logarithm of ${f.label}`, type: "real" } as const;
  const functions = [...program.functions, { ...sum, base, step: add(call(sum), product.weight) }];
  return {
    summed: { ...program, functions, objective: call(sum), mayBeRough: true },
    scale: sign * (isFixed ? lo : 1),
    sign,
  };
}
