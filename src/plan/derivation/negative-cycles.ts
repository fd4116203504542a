// How an objective that can fall might go on falling for ever.
import { call } from "../../spec/core/build.js";
import { type Expr, findAll, isCallOf, namesOf, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { COST, type Model } from "./model.js";

/** Stands for a positive product that laps of a cycle bring as close to zero as one likes. */
export const VANISHING = Number.MIN_VALUE;

export type CycleEffect =
  /** A cycle that lowers the cost once does so on every lap. */
  | { readonly kind: "sum" }
  /** The same, towards zero if the cost is positive. */
  | { readonly kind: "product"; readonly factor: Expr }
  /** A cycle may lower the cost only down to some floor. */
  | { readonly kind: "other" };

export function factorOf({ op, args }: Expr): Expr | undefined {
  const factor = args.find((arg) => !namesOf("call", [arg]).includes(COST));
  return op === "multiply" && args.some((arg) => isCallOf(arg, COST)) ? factor : undefined;
}

/** Undefined if the cost has a floor that it can reach. */
export function cycleEffectOf({ cost }: Model, ranges: Ranges): CycleEffect | undefined {
  const factor = factorOf(cost.step);
  if (factor && cost.type === "real") return { kind: "product", factor };
  if (ranges.of(call(cost)).lo > -Infinity) return undefined;
  return { kind: incrementOf(cost) ? "sum" : "other" };
}

/** Whether laps of a cycle might bring the cost ever closer to some value other than zero, which no engine can decide. */
export function mayConverge({ cost }: Model, ranges: Ranges): boolean {
  const isFraction = (arg: Expr): boolean =>
    arg.type === "real" && !(arg.reads & Reads.NUMBER) && ranges.of(arg).lo < 1;
  const scalesDown = ({ op, reads, args }: Expr): boolean =>
    (reads & Reads.NUMBER) !== 0 &&
    (op === "divide" ? ranges.of(args[1]).hi > 1 : op === "multiply" && args.some(isFraction));
  return !factorOf(cost.step) && findAll([cost.step], scalesDown).length > 0;
}
