// Numbers that each step shifts, and may raise to a floor or reset: a battery's use, or the time since a break.
// A run of such steps is again one such step, so a shortcut can stand for it.
import { add, arithmetic, choose, int, is, ZERO } from "../../spec/core/build.js";
import { type Expr, isCallOf } from "../../spec/core/core.js";

/** The map from x to `max(floor, x + gain)`. Either may be minus infinity. */
export interface Shift {
  readonly gain: Expr;
  readonly floor: Expr;
}

export const NOTHING = int(-Infinity);

const isNothing = (expr: Expr): boolean => is(expr, -Infinity);

export function higher(a: Expr, b: Expr): Expr {
  return isNothing(a) ? b : isNothing(b) ? a : arithmetic("max", a, b);
}

/** Checked arithmetic would take an infinite operand for an overflow, so the branches are shifted one by one. */
export function shifted(value: Expr, by: Expr): Expr {
  if (value.op === "if") return choose(value.args[0], shifted(value.args[1], by), shifted(value.args[2], by));
  if (value.op === "max") return higher(shifted(value.args[0], by), shifted(value.args[1], by));
  return isNothing(value) ? value : add(value, by);
}

/** The expression as a shift of the named function, with parts that are all known; undefined if it is none. */
export function shiftOf(expr: Expr, name: string, isKnown: (part: Expr) => boolean): Shift | undefined {
  if (isKnown(expr)) return { gain: NOTHING, floor: expr };
  if (isCallOf(expr, name)) return { gain: ZERO, floor: NOTHING };
  const { op, args } = expr;
  const [a, b] = args.slice(-2).map((arg) => shiftOf(arg, name, isKnown));
  if (!a || !b) return undefined;
  const each = (combine: (part: keyof Shift) => Expr): Shift => ({ gain: combine("gain"), floor: combine("floor") });
  if (op === "max") return each((part) => higher(a[part], b[part]));
  if (op === "if") return isKnown(args[0]) ? each((part) => choose(args[0], a[part], b[part])) : undefined;
  if (op === "add" && isKnown(args[0])) return each((part) => shifted(b[part], args[0]));
  if ((op !== "add" && op !== "subtract") || !isKnown(args[1])) return undefined;
  return each((part) => shifted(a[part], op === "add" ? args[1] : arithmetic("subtract", ZERO, args[1])));
}
