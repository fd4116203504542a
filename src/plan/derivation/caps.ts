// The least value of each function above which nothing in the spec can tell its values apart.
import { type Expr, isNumber, Reads } from "../../spec/core/core.js";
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
    const { op, args } = expr;
    const within = (part: Expr, value: number): void => this.require(part, { ...cap, value });
    const [a, b] = args;
    if (op === "call") return this.raise(expr, cap);
    if ((op === "less" || op === "atMost" || op === "equal") && isNumber(a.type)) return this.requireComparison(expr);
    if (op === "if" || op === "min" || op === "max") return args.forEach((arg) => this.require(arg, cap));
    if (op === "add")
      return args.forEach((arg, i) => within(arg, this.shifted(cap.value, -this.ranges.of(args[1 - i]).lo, expr)));
    if (op === "multiply") return args.forEach((arg, i) => within(arg, this.scaled(cap.value, args[1 - i])));
    if (op === "arrival") return this.require(b, cap);
    if (op !== "subtract") return args.forEach((arg) => within(arg, Infinity));
    within(a, this.shifted(cap.value, this.ranges.of(b).hi, expr));
    within(b, Infinity);
  }

  /** `a < 5` needs a cap of 5 to be decided, and `a <= 5` a cap of 6. */
  private requireComparison(cause: Expr): void {
    cause.args.forEach((side, i) => {
      const { hi } = this.ranges.of(cause.args[1 - i]);
      const includesBound = cause.op === "equal" || (cause.op === "atMost") === (i === 0);
      this.require(side, { value: includesBound ? Math.floor(hi) + 1 : Math.ceil(hi), cause });
    });
  }

  /** The cap for a value that may yet fall by `fall`; reals get room for rounding. */
  private shifted(cap: number, fall: number, { type }: Expr): number {
    return fall <= 0 ? cap : fall === Infinity ? fall : cap + Math.ceil(fall) + (type === "real" ? 1 : 0);
  }

  private scaled(cap: number, factor: Expr): number {
    const { lo } = this.ranges.of(factor);
    if (lo >= 1 || (lo >= 0 && factor.type === "int")) return Math.max(cap, 1);
    return lo > 0 ? Math.ceil(Math.max(cap, 1) / lo) + 1 : Infinity;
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
