// Finds the paths that can never become feasible, from the directions in which functions move.
import { and, bool, call, compare, not, or, TRUE } from "../spec/build.js";
import { conjuncts, type Expr, isNumber } from "../spec/core.js";
import type { Ranges } from "../spec/ranges.js";
import { eliminate, type Model } from "./model.js";
import { driftOf, trendOf, UP } from "./trend.js";

/** Holds on every path that can still be extended to one where the condition holds. */
function mayComeTrue(condition: Expr, canRise: (expr: Expr) => boolean): Expr {
  if (!canRise(condition)) return condition;
  const [a, b] = condition.args;
  if (condition.op === "and") return and(mayComeTrue(a, canRise), mayComeTrue(b, canRise));
  if (condition.op === "or") return or(mayComeTrue(a, canRise), mayComeTrue(b, canRise));
  if (condition.op !== "equal" || !isNumber(a.type)) return TRUE;
  return mayComeTrue(and(compare("atMost", a, b), compare("atMost", b, a)), canRise);
}

export function withDeadStatesPruned(model: Model, ranges: Ranges): Model {
  const trends = new Map([model.cost, ...model.functions].map((f) => [f.name, trendOf(f, ranges)]));
  return { ...model, alive: mayComeTrue(model.accept, (expr) => (driftOf(expr, trends, ranges) & UP) !== 0) };
}

/** A flag that has one value on all live paths needs no bit: it becomes a condition on each step. Undefined if none has. */
export function dropSettledFlag(model: Model): Model | undefined {
  const demands = new Set(conjuncts(model.alive).map(({ key }) => key));
  for (const f of model.functions) {
    if (f.type !== "bool") continue;
    const value = demands.has(call(f).key);
    if (!value && !demands.has(not(call(f)).key)) continue;
    const keeps = (expr: Expr): Expr => (value ? expr : not(expr));
    const guarded = {
      ...model,
      canStart: and(model.canStart, keeps(f.base)),
      canStep: and(model.canStep, keeps(f.step)),
    };
    return eliminate(
      guarded,
      f,
      () => bool(value),
      `a path where it is ${!value} can never be feasible, so none is followed`,
    );
  }
  return undefined;
}
