// What functions over paths can say of the path modes.
import { and, call, EDGE, equal, node, not, or, PREVIOUS, STARTED, TRUE } from "./build.js";
import type { Expr, PathFunction } from "./core.js";

export const partNumberOf = (edge: Expr): Expr => node("partNumber", "int", [edge]);

export const REPEATS_LAST_EDGE = equal(partNumberOf(PREVIOUS), partNumberOf(EDGE));

/** A flag that holds while no edge after the first meets the condition. */
export function neverTurnsBack(name: string, isBack: Expr): PathFunction {
  const flag = { name, label: "whether the path never turns back", type: "bool" } as const;
  return { ...flag, base: TRUE, step: and(call(flag), or(not(STARTED), not(isBack))) };
}
