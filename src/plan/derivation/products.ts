// Products that move only one way, and the limits that a constraint puts on them.
import { add, arithmetic, call, choose, compare, constant, multiply, negate } from "../../spec/core/build.js";
import { conjuncts, type Expr, isCallOf, isQueryConstant, namesOf, type PathFunction } from "../../spec/core/core.js";
import { interval, isWithin } from "../../spec/core/interval.js";
import { logarithm } from "../../spec/core/op-logarithm.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { readsInfinity } from "./function-ranges.js";
import type { Limit } from "./limits.js";
import type { Model } from "./model.js";

/** Past this logarithm a product nears underflow or overflow, where it no longer follows its factors. */
const SAFE_LOGARITHM = 900;
/** More than the rounding of millions of multiplications. */
const ROUNDING = 2 ** -30;

export const FRACTIONS = interval(0, 1);

/** What a step multiplies the function's own value by; undefined if it does anything else with it. */
export function factorIn(expr: Expr, name: string): Expr | undefined {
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

function limitOf({ op, args }: Expr, f: PathFunction, ranges: Ranges): Limit | undefined {
  const at = op === "less" || op === "atMost" ? args.findIndex((arg) => isCallOf(arg, f.name)) : -1;
  const product = at >= 0 && isQueryConstant(args[1 - at]) && steadyProductOf(f, ranges);
  if (!product) return undefined;
  const { shrinks, weight } = product;
  // A product that shrinks is bounded from above only as the negative that a goal maximizes.
  const sizeOf = (value: Expr): Expr => (shrinks && at === 0 ? negate(value) : value);
  const { lo } = ranges.of(sizeOf(call(f)));
  if (shrinks ? lo < 0 : at === 1 || lo < 2 ** -SAFE_LOGARITHM) return undefined;
  const [usage, bound] = [call(f), args[1 - at]].map((value) =>
    shrinks ? negate(logarithm(sizeOf(value))) : logarithm(value),
  );
  const isSafe = compare("atMost", bound, constant("real", SAFE_LOGARITHM));
  const most = choose(isSafe, add(bound, constant("real", ROUNDING)), constant("real", Infinity));
  return { usage, most, isStrict: false, gain: weight, label: f.label };
}

/** Limits on logarithms, which only bounds read: the constraint itself still tests the product. */
export function findProductLimits({ alive, functions }: Model, ranges: Ranges): Limit[] {
  return conjuncts(alive).flatMap((condition) => functions.flatMap((f) => limitOf(condition, f, ranges) ?? []));
}
