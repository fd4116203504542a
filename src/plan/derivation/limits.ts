// What an edge must at least add to a number, and the limits that the constraint puts on such numbers.
import { add, compare, int, multiply, substitute, ZERO } from "../../spec/core/build.js";
import { conjuncts, type Expr, isCallOf, isNumber, isQueryConstant, type PathFunction } from "../../spec/core/core.js";
import { linearForm } from "../../spec/core/linear.js";
import { arithmetic } from "../../spec/core/op-arithmetic.js";
import { call } from "../../spec/core/op-leaves.js";
import { OPERATORS } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { readsInfinity } from "./function-ranges.js";
import type { Model } from "./model.js";
import { DOWN, monotonicityOf } from "./monotonicity.js";
import { relax } from "./relax.js";

/** A feasible path's `usage` is within `most`, which is fixed for the query. */
export interface Ceiling {
  readonly usage: Expr;
  readonly most: Expr;
  readonly isStrict: boolean;
}

export interface Limit extends Ceiling {
  /** At most what a step adds to the usage. */
  readonly gain: Expr;
  /** Set unless the usage only rises as a path grows. */
  readonly mayFall?: boolean;
  readonly label: string;
  /** Set if this is no limit of the spec, but the later objective at that position. */
  readonly objective?: number;
}

/** Times a double, it is just over half of the step to the next (Rump and others). */
const HALF_STEP = 2 ** -53 * (1 + 2 ** -52);

/** The greatest usage that a ceiling allows, when its `most` has this value. */
export function mostWithin({ usage, isStrict }: Ceiling, value: number): number {
  if (usage.type !== "real") return isStrict ? Math.ceil(value) - 1 : Math.floor(value);
  if (!isStrict) return value;
  return value === Infinity ? Number.MAX_VALUE : value - Math.max(HALF_STEP * Math.abs(value), Number.MIN_VALUE);
}

function gainOver(expr: Expr, name: string): Expr | undefined {
  return isCallOf(expr, name) ? ZERO : OPERATORS[expr.op].gain?.(expr, (part) => gainOver(part, name));
}

/** At most what a step adds to the function; undefined if the function can fall. */
export function leastGain(f: PathFunction, ranges: Ranges): Expr | undefined {
  return monotonicityOf(f, ranges) & DOWN ? undefined : (gainOver(f.step, f.name) ?? ZERO);
}

function limitOf(
  { op, args }: Expr,
  functions: readonly PathFunction[],
  ranges: Ranges,
  gainOf = (f: PathFunction): Expr | undefined => leastGain(f, ranges),
): Limit | undefined {
  const [usage, most] = args;
  if ((op !== "less" && op !== "atMost") || !isNumber(usage.type) || !isQueryConstant(most)) return undefined;
  const form = linearForm(usage);
  if (!form || form.factors.size === 0 || !isQueryConstant(form.rest)) return undefined;
  const labels: string[] = [];
  let gain = ZERO;
  for (const [name, factor] of form.factors) {
    const f = functions.find((candidate) => candidate.name === name) as PathFunction;
    const own = gainOf(f);
    if (!own || ranges.of(factor).lo < 0) return undefined;
    // Bounds take an arc of infinite weight for closed, but an infinite limit lets a path use it.
    if (ranges.of(most).lo === Infinity && readsInfinity([f.base, f.step], ranges)) return undefined;
    gain = add(gain, multiply(factor, own));
    labels.push(f.label);
  }
  return { usage, most, isStrict: op === "less", gain, label: labels.join(" and ") };
}

export function findLimits({ alive, cost, functions, later }: Model, ranges: Ranges): Limit[] {
  const limit = (condition: Expr): Limit[] => [limitOf(condition, [cost, ...functions], ranges) ?? []].flat();
  const open = (usage: Expr, objective: number): Limit[] =>
    limit(compare("atMost", usage, int(Infinity))).map((found) => ({ ...found, objective }));
  return [...later.flatMap(open), ...conjuncts(alive).flatMap(limit)];
}

/** What a condition on each step, such as `used + e.energy <= $battery`, leaves of a function after that step. */
function ceilingsOf(f: PathFunction, canStep: Expr, ranges: Ranges): Expr[] {
  const atMost = (expr: Expr): Expr => relax(expr, "hi", isQueryConstant, ranges);
  return conjuncts(canStep).flatMap(({ op, args: [tested, most] }) => {
    if ((op !== "less" && op !== "atMost") || !isNumber(tested.type) || !isQueryConstant(most)) return [];
    const step = substitute(f.step, tested, arithmetic("min", tested, most));
    const ceiling = arithmetic("max", atMost(step), atMost(f.base));
    return step !== f.step && ranges.of(ceiling).hi < Infinity ? [compare("atMost", call(f), ceiling)] : [];
  });
}

/** The limits that `findLimits` leaves out: those on numbers that can fall, and those that each step must keep. */
export function findSignedLimits({ accept, alive, canStep, cost, functions }: Model, ranges: Ranges): Limit[] {
  const known = new Set(conjuncts(alive).map(({ key }) => key));
  const onTheWay = functions.filter(({ type }) => isNumber(type)).flatMap((f) => ceilingsOf(f, canStep, ranges));
  return [...conjuncts(accept).filter(({ key }) => !known.has(key)), ...onTheWay].flatMap((condition) => {
    const limit = limitOf(condition, [cost, ...functions], ranges, (f) => gainOver(f.step, f.name));
    return limit ? [{ ...limit, mayFall: true }] : [];
  });
}
