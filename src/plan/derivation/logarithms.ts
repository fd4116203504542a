// Rewrites a product that moves only one way as a sum of logarithms.
import { add, arithmetic, call, choose, constant, multiply, negate } from "../../spec/core/build.js";
import {
  type Expr,
  isCallOf,
  isQueryConstant,
  namesOf,
  type PathFunction,
  type Program,
} from "../../spec/core/core.js";
import { interval, isWithin } from "../../spec/core/interval.js";
import { logarithm } from "../../spec/core/op-logarithm.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { readsInfinity } from "./function-ranges.js";
import { objectiveFunction, type Problem } from "./problem.js";

const FRACTIONS = interval(0, 1);

/** What a step multiplies the function's own value by; undefined if it does anything else with it. */
function factorIn(expr: Expr, name: string): Expr | undefined {
  if (isCallOf(expr, name)) return constant("real", 1);
  const { op, args } = expr;
  const isApart = (part: Expr): boolean => !namesOf("call", [part]).includes(name);
  const [a, b, c] = args.map((arg) => factorIn(arg, name));
  if (op === "if") return b && c && isApart(args[0]) ? choose(args[0], b, c) : undefined;
  if ((op === "multiply" || op === "divide") && a && isApart(args[1])) return arithmetic(op, a, args[1]);
  return op === "multiply" && b && isApart(args[0]) ? multiply(args[0], b) : undefined;
}

/** A product whose size only shrinks, or only grows. */
export interface SteadyProduct {
  readonly shrinks: boolean;
  /** The logarithm of how far a step moves it, which is never negative. */
  readonly weight: Expr;
}

/** Whole numbers are left alone: they are exact, and their logarithms are not. */
export function steadyProductOf(f: PathFunction, ranges: Ranges): SteadyProduct | undefined {
  const factor = f.type === "real" ? factorIn(f.step, f.name) : undefined;
  if (!factor || isCallOf(f.step, f.name) || readsInfinity([f.base, f.step], ranges)) return undefined;
  const range = ranges.of(factor);
  if (isWithin(range, FRACTIONS)) return { shrinks: true, weight: negate(logarithm(factor)) };
  return range.lo >= 1 ? { shrinks: false, weight: logarithm(factor) } : undefined;
}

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
  return { summed: { ...program, functions, objective: call(sum) }, scale: sign * (isFixed ? lo : 1), sign };
}
