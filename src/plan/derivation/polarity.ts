// For each function, whether less or more of it is never worse.
import { type Expr, isNumber, Reads } from "../../spec/core/core.js";
import { BOTH, composed, DOWN, UP } from "../../spec/core/direction.js";
import { linearForm } from "../../spec/core/linear.js";
import { directionsOf } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { COST, type Model } from "./model.js";

function isNeverBelow(a: Expr, b: Expr, ranges: Ranges): boolean {
  if (a.key === b.key || ranges.of(a).lo >= ranges.of(b).hi) return true;
  if (a.op === "add" && a.args.some((arg, i) => ranges.of(a.args[1 - i]).lo >= 0 && isNeverBelow(arg, b, ranges)))
    return true;
  const [first, second] = [linearForm(a), linearForm(b)];
  if (!first || !second || first.factors.size === 0 || first.factors.size !== second.factors.size) return false;
  const isSameSum = [...first.factors].every(([name, { key }]) => second.factors.get(name)?.key === key);
  return isSameSum && isNeverBelow(first.rest, second.rest, ranges);
}

/** An `if` also has a direction in its condition, when one branch is never below the other. */
function operandDirections(expr: Expr, ranges: Ranges): readonly number[] {
  const directions = directionsOf(expr, ranges);
  if (expr.op !== "if" || !isNumber(expr.type)) return directions;
  const [, a, b] = expr.args;
  return directions.with(0, isNeverBelow(a, b, ranges) ? UP : isNeverBelow(b, a, ranges) ? DOWN : BOTH);
}

/**
 * `DOWN` for a function of which less is never worse, `UP` where more is not, and `BOTH` where values have no order.
 * Of two paths to one vertex, one that is no worse in every function stays so under every extension.
 */
export function findPolarities(model: Model, ranges: Ranges): ReadonlyMap<string, number> {
  const polarities = new Map([[COST, DOWN]]);
  const steps = new Map([model.cost, ...model.functions].map(({ name, step }) => [name, step]));
  const pending: [Expr, number][] = [
    [model.accept, UP],
    [model.canStep, UP],
    [model.finish, DOWN],
    [model.cost.step, DOWN],
    ...model.later.map((objective): [Expr, number] => [objective, DOWN]),
  ];
  for (const [expr, wanted] of pending) {
    if (!(expr.reads & Reads.PATH)) continue;
    if (expr.op !== "call") {
      operandDirections(expr, ranges).forEach((direction, i) =>
        pending.push([expr.args[i], composed(direction, wanted)]),
      );
      continue;
    }
    const name = String(expr.value);
    const known = polarities.get(name) ?? 0;
    if ((known | wanted) === known) continue;
    polarities.set(name, known | wanted);
    pending.push([steps.get(name) as Expr, wanted]);
  }
  return polarities;
}
