import {
  add,
  and,
  arithmetic,
  call,
  choose,
  constant,
  FALSE,
  multiply,
  ONE,
  or,
  STARTED,
  TRUE,
  ZERO,
} from "../core/build.js";
import type { Expr, FoldRange, PathFunction, Type } from "../core/core.js";

export interface Fold {
  readonly takes: "number" | "bool";
  /** The result's type, if not the argument's. */
  readonly gives?: Type;
  readonly empty: Expr;
  /** The result over a single item, if not the item itself. */
  readonly single?: (item: Expr) => Expr;
  readonly combine: (soFar: Expr, item: Expr) => Expr;
  /** Set if combining `empty` with a negative item does not give that item. */
  readonly hidesNegatives?: boolean;
}

export const COUNT: Fold = {
  takes: "bool",
  gives: "int",
  empty: ZERO,
  single: (b) => choose(b, ONE, ZERO),
  combine: add,
};

export const ALL: Fold = { takes: "bool", empty: TRUE, combine: and };

export const FOLDS: ReadonlyMap<string, Fold> = new Map<string, Fold>([
  ["sum", { takes: "number", empty: ZERO, combine: add }],
  ["count", COUNT],
  ["product", { takes: "number", empty: ONE, combine: multiply }],
  ["largest", { takes: "number", empty: ZERO, combine: (a, b) => arithmetic("max", a, b), hidesNegatives: true }],
  ["smallest", { takes: "number", empty: constant("int", Infinity), combine: (a, b) => arithmetic("min", a, b) }],
  ["any", { takes: "bool", empty: FALSE, combine: or }],
  ["all", ALL],
]);

export interface FoldUse {
  readonly name: string;
  readonly label: string;
  readonly argument: Expr;
  readonly range: FoldRange;
  readonly mayBeNegative: boolean;
}

/** The recursive function that a fold is shorthand for, then any that it needs. */
export function lowerFold(fold: Fold, { name, label, argument, range, mayBeNegative }: FoldUse): PathFunction[] {
  const type = fold.gives ?? argument.type;
  const soFar = call({ name, type });
  const item = fold.single?.(argument) ?? argument;
  if (range === "vertices") return [{ name, label, type, base: item, step: fold.combine(soFar, item) }];
  const hasItem = range === "pairs" ? STARTED : TRUE;
  if (!(fold.hidesNegatives && mayBeNegative)) {
    return [{ name, label, type, base: fold.empty, step: fold.combine(soFar, choose(hasItem, item, fold.empty)) }];
  }
  const begun: PathFunction = {
    name: `${name}.begun`,
    label: `whether ${label} has begun`,
    type: "bool",
    base: FALSE,
    step: hasItem,
  };
  const step = choose(call(begun), fold.combine(soFar, item), choose(hasItem, item, fold.empty));
  return [{ name, label, type, base: fold.empty, step }, begun];
}
