// A clock is a function that edges advance by durations which depend on it. Its bounds are tighter within a window of time.
import { call, node, rewrite, withArgs } from "../../spec/core/build.js";
import { type Expr, findAll, isCallOf, type PathFunction } from "../../spec/core/core.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { leastGain, type Limit } from "./limits.js";
import type { Model } from "./model.js";
import { type ProductModel, weightOf } from "./product-model.js";
import { relax } from "./relax.js";

/** The window: the clock is no earlier before a step, and no later after it. */
export const EARLIEST = call({ name: "@earliest", type: "real" });
export const LATEST = call({ name: "@latest", type: "real" });

export interface Clock {
  /** The least time after a step that begins at `EARLIEST`. */
  readonly after: Expr;
  /** The least that a step within the window adds. */
  readonly gain: Expr;
}

const readsProfile = (expr: Expr): boolean => findAll([expr], ({ op }) => op === "arrival").length > 0;

/**
 * The step as it is from `EARLIEST`. Undefined unless every profile is entered between the function's values before and
 * after it. Delays and conditions still read the function itself, since a later time may change them for the better.
 */
function fromEarliest(expr: Expr, name: string, ranges: Ranges): Expr | undefined {
  const { op, args } = expr;
  const advanced = (...positions: number[]): Expr | undefined => {
    const changed = args.map((arg, i) => (positions.includes(i) ? fromEarliest(arg, name, ranges) : arg));
    return changed.every((arg) => arg !== undefined) ? withArgs(expr, changed) : undefined;
  };
  const isAside = (arg: Expr): boolean => !readsProfile(arg) && (op === "max" || ranges.of(arg).lo >= 0);
  switch (op) {
    case "arrival":
      return advanced(1);
    case "add":
    case "max":
      return (isAside(args[1]) ? advanced(0) : undefined) ?? (isAside(args[0]) ? advanced(1) : undefined);
    case "if":
      return advanced(1, 2);
    default:
      return isCallOf(expr, name) ? EARLIEST : undefined;
  }
}

/** The least that a step adds at any time; undefined unless the function is a clock. */
export function clockGain(f: PathFunction, ranges: Ranges): Expr | undefined {
  return readsProfile(f.step) && fromEarliest(f.step, f.name, ranges) ? leastGain(f, ranges) : undefined;
}

function clockOf(f: PathFunction, product: ProductModel, ranges: Ranges): Clock | undefined {
  const step = readsProfile(f.step) ? fromEarliest(f.step, f.name, ranges) : undefined;
  const gain = step && leastGain(f, ranges);
  const weight = gain && weightOf(product, gain, ranges);
  if (!step || !weight) return undefined;
  const isKnown = (expr: Expr): boolean =>
    findAll([expr], ({ op }) => op === "call" || op === "parameter").every(
      (part) => part.key === EARLIEST.key || product.knows(part),
    );
  return { after: relax(step, "lo", isKnown, ranges), gain: rewrite(weight, inWindow) };
}

export interface CountedClock extends Clock {
  /** 0 for the cost; otherwise one more than the position of its limit. */
  readonly column: number;
}

/** The cost if it is a clock, or else the first limit that is. */
export function clockAmong(
  { cost, functions }: Model,
  limits: readonly Limit[],
  product: ProductModel,
  ranges: Ranges,
): CountedClock | undefined {
  const counted = [cost, ...limits.map(({ usage }) => functions.find(({ name }) => isCallOf(usage, name)))];
  for (const [column, f] of counted.entries()) {
    const clock = f && clockOf(f, product, ranges);
    if (clock) return { ...clock, column };
  }
  return undefined;
}

function inWindow({ op, args }: Expr): Expr | undefined {
  return op === "quickest" ? node("quickestWithin", "real", [args[0], EARLIEST, LATEST]) : undefined;
}
