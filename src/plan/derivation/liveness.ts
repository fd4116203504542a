// Finds the paths that can never become feasible, from the directions in which functions move.
import { allOf, and, bool, call, compare, int, not, or, TRUE, ZERO } from "../../spec/core/build.js";
import { conjuncts, type Expr, isNumber, namesOf, type PathFunction } from "../../spec/core/core.js";
import { point } from "../../spec/core/interval.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { eliminate, type Model } from "./model.js";
import { driftOf, monotonicityOf, UP } from "./monotonicity.js";

/** Holds outside the traps of an automaton in which the condition on its state is false. */
function avoidsTraps(condition: Expr, functions: readonly PathFunction[], ranges: Ranges): Expr {
  const f = functions.find(({ name, traps }) => traps && namesOf("call", [condition]).includes(name));
  if (!f?.traps) return TRUE;
  const fatal = f.traps.filter((trap) => ranges.with([[call(f), point(trap)]]).isFalse(condition));
  return allOf(
    fatal.map((trap) => (trap === 0 ? compare("less", ZERO, call(f)) : compare("less", call(f), int(trap)))),
  );
}

export function withDeadStatesPruned(model: Model, ranges: Ranges): Model {
  const monotonicities = new Map([model.cost, ...model.functions].map((f) => [f.name, monotonicityOf(f, ranges)]));
  /** Holds on every path that can still be extended to one where the condition holds. */
  const mayComeTrue = (condition: Expr): Expr => {
    if (!(driftOf(condition, monotonicities, ranges) & UP)) return condition;
    const [a, b] = condition.args;
    if (condition.op === "and") return and(mayComeTrue(a), mayComeTrue(b));
    if (condition.op === "or") return or(mayComeTrue(a), mayComeTrue(b));
    if (condition.op !== "equal" || !isNumber(a.type)) return avoidsTraps(condition, model.functions, ranges);
    return mayComeTrue(and(compare("atMost", a, b), compare("atMost", b, a)));
  };
  return { ...model, alive: mayComeTrue(model.accept) };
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
