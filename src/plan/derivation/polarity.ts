// For each function, whether less or more of it is never worse.
import { type Expr, isNumber, Reads } from "../../spec/core/core.js";
import { linearForm } from "../../spec/core/linear.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { COST, type Model } from "./model.js";
import { BOTH, DOWN, flipped, UP } from "./monotonicity.js";

function isNeverBelow(a: Expr, b: Expr, ranges: Ranges): boolean {
  if (a.key === b.key || ranges.of(a).lo >= ranges.of(b).hi) return true;
  if (a.op === "add" && a.args.some((arg, i) => ranges.of(a.args[1 - i]).lo >= 0 && isNeverBelow(arg, b, ranges)))
    return true;
  const [first, second] = [linearForm(a), linearForm(b)];
  if (!first || !second || first.factors.size === 0 || first.factors.size !== second.factors.size) return false;
  const isSameSum = [...first.factors].every(([name, { key }]) => second.factors.get(name)?.key === key);
  return isSameSum && isNeverBelow(first.rest, second.rest, ranges);
}

/** The direction in which each operand must move for the result to move in the wanted one. */
function operandDirections({ op, type, args }: Expr, wanted: number, ranges: Ranges): number[] {
  const opposite = flipped(wanted);
  switch (op) {
    case "add":
    case "min":
    case "max":
    case "and":
    case "or":
      return [wanted, wanted];
    case "not":
    case "negate":
      return [opposite];
    case "arrival":
      return [BOTH, wanted];
    case "subtract":
      return [wanted, opposite];
    case "less":
    case "atMost":
      return isNumber(args[0].type) ? [opposite, wanted] : [BOTH, BOTH];
    case "multiply":
      return [ranges.of(args[1]), ranges.of(args[0])].map(({ lo, hi }) =>
        lo >= 0 ? wanted : hi <= 0 ? opposite : BOTH,
      );
    case "if": {
      const isAbove = (a: Expr, b: Expr): boolean => isNumber(type) && isNeverBelow(a, b, ranges);
      return [isAbove(args[1], args[2]) ? wanted : isAbove(args[2], args[1]) ? opposite : BOTH, wanted, wanted];
    }
    default:
      return args.map(() => BOTH);
  }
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
      operandDirections(expr, wanted, ranges).forEach((direction, i) => pending.push([expr.args[i], direction]));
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
