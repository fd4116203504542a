// The least value of each function above which nothing in the spec can tell its values apart.
import { type Expr, isNumber, Reads } from "../../spec/core/core.js";
import { OPERATORS } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { COST, type Model } from "./model.js";

export interface Cap {
  /** Infinity if no cap is sound. */
  readonly value: number;
  /** The comparison that sets it. */
  readonly cause?: Expr;
}

class CapFinder {
  readonly caps = new Map<string, Cap>();
  raised = new Set<string>();

  constructor(private readonly ranges: Ranges) {}

  /** Raises caps until the capped functions give the true `min(expr, cap)`, and the true value of all its conditions. */
  require(expr: Expr, cap: Cap): void {
    if (!(expr.reads & Reads.PATH)) return;
    const { op, type, args } = expr;
    if (op === "call") return this.raise(expr, cap);
    const values = OPERATORS[op].caps?.(expr, cap.value, this.ranges);
    const isComparison = values && type === "bool" && isNumber(args[0].type);
    const cause = isComparison ? expr : cap.cause;
    args.forEach((arg, i) => this.require(arg, { value: values?.[i] ?? Infinity, cause }));
  }

  private raise({ type, value }: Expr, cap: Cap): void {
    const name = String(value);
    const known = this.caps.get(name)?.value;
    if (!isNumber(type) || name === COST || (known !== undefined && known >= cap.value)) return;
    this.caps.set(name, cap.value > Number.MAX_SAFE_INTEGER ? { value: Infinity } : cap);
    this.raised.add(name);
  }
}

export function findCaps(model: Model, ranges: Ranges): ReadonlyMap<string, Cap> {
  const finder = new CapFinder(ranges);
  const exact = { value: Infinity };
  for (const expr of [
    model.accept,
    model.alive,
    model.canStep,
    model.finish,
    ...model.later,
    model.cost.step,
    model.symbols?.step ?? model.accept,
  ])
    finder.require(expr, exact);
  for (let round = 0; round === 0 || finder.raised.size > 0; round++) {
    // A cap still rising after every chain of readers has been followed is feeding itself, through a subtraction say.
    if (round > model.functions.length + 1) for (const name of finder.raised) finder.caps.set(name, exact);
    finder.raised = new Set();
    for (const { name, type, step } of model.functions) {
      const cap = isNumber(type) ? finder.caps.get(name) : exact;
      if (cap) finder.require(step, cap);
    }
  }
  return finder.caps;
}
