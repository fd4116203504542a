// Searches can only add to a path's number and compare it with a fixed one. Differences, comparisons and remainders
// of additive functions are additive functions themselves, so they are rewritten as new ones.
import { withArgs } from "../core/build.js";
import { type Expr, isQueryConstant, type PathFunction, Reads } from "../core/core.js";
import { incrementOf, linearForm, type LinearForm } from "../core/linear.js";
import { add, arithmetic, multiply, negate } from "../core/op-arithmetic.js";
import { call, is, ONE, ZERO } from "../core/op-leaves.js";
import { type Span, SpecError, textOf } from "../core/source.js";
import type { Checker } from "./check.js";

export interface Fraction {
  readonly numerator: Expr;
  /** A positive constant. */
  readonly denominator: Expr;
}

const isOfPath = ({ reads }: Expr): boolean => (reads & Reads.NUMBER) !== 0;
const isComparison = ({ op }: Expr): boolean => op === "less" || op === "atMost" || op === "equal";

/** Moves constant divisors of a path's numbers to the top, where dividing once is exact. */
export function fractionOf(expr: Expr): Fraction {
  const { op, args } = expr;
  const whole = { numerator: expr, denominator: ONE };
  if (!isOfPath(expr) || !["add", "subtract", "negate", "multiply", "divide"].includes(op)) return whole;
  const [a, b = a] = args.map(fractionOf);
  if (op === "divide") {
    const divisor = args[1].op === "constant" ? Number(args[1].value) : 0;
    if (!Number.isFinite(1 / divisor)) return whole;
    const [numerator, size] = divisor > 0 ? [a.numerator, args[1]] : [negate(a.numerator), negate(args[1])];
    return { numerator, denominator: multiply(a.denominator, size) };
  }
  if (op === "multiply")
    return {
      numerator: withArgs(expr, [a.numerator, b.numerator]),
      denominator: multiply(a.denominator, b.denominator),
    };
  if (a.denominator.key === b.denominator.key)
    return { numerator: withArgs(expr, [a.numerator, b.numerator].slice(0, args.length)), denominator: a.denominator };
  const sides = [multiply(b.denominator, a.numerator), multiply(a.denominator, b.numerator)];
  return { numerator: withArgs(expr, sides), denominator: multiply(a.denominator, b.denominator) };
}

/** Whether the arithmetic at the top of an expression turns some path's number round. */
function subtractsPath(expr: Expr): boolean {
  const { op, args } = expr;
  if ((op === "negate" && isOfPath(args[0])) || (op === "subtract" && isOfPath(args[1]))) return true;
  return ["add", "subtract", "multiply", "divide"].includes(op) && isOfPath(expr) && args.some(subtractsPath);
}

/** One function's base and increment for a weighted sum of functions; undefined unless each of them is additive. */
export function weightedSum(
  { factors }: LinearForm,
  functionOf: (name: string) => PathFunction,
  first: Expr,
): { base: Expr; increment: Expr } | undefined {
  let [base, increment] = [first, ZERO];
  for (const [name, factor] of factors) {
    const term = functionOf(name);
    const termIncrement = incrementOf(term);
    if (!termIncrement) return undefined;
    base = add(base, multiply(factor, term.base));
    increment = add(increment, multiply(factor, termIncrement));
  }
  return { base, increment };
}

export class LinearArithmetic {
  /** As they were written. Rewriting one must not hide that it is additive. */
  private readonly written: ReadonlyMap<string, PathFunction>;

  constructor(private readonly checker: Checker) {
    this.written = new Map(checker.functions);
  }

  /** `outer` is the nearest place in the spec, for a part that has none. */
  lower(expr: Expr, outer: Span): Expr {
    if (!(expr.reads & Reads.PATH)) return expr;
    const { op, args, span = outer } = expr;
    if (isComparison(expr) && (args.every(isOfPath) || args.some(subtractsPath))) {
      const lowered = this.comparison(expr, span);
      if (lowered) return { ...lowered, span };
      if (args.every(isOfPath)) throw refusal("two numbers that depend on the path can be compared", span);
    }
    const isRemainder = op === "modulo" && isOfPath(args[0]);
    const joined = isRemainder
      ? this.remainder(args[0], args[1], span)
      : subtractsPath(expr) && this.difference(expr, span);
    if (joined) return joined;
    if ((op === "negate" || op === "subtract") && isOfPath(args[args.length - 1]))
      throw refusal("numbers that depend on the path can be subtracted or negated", span);
    return withArgs(
      expr,
      args.map((arg) => this.lower(arg, span)),
    );
  }

  /** Rewrites every function's step, also of those that this defines on the way. */
  lowerFunctions(outer: Span): void {
    const { functions } = this.checker;
    for (const f of functions.values()) functions.set(f.name, { ...f, step: this.lower(f.step, outer) });
  }

  private comparison(expr: Expr, span: Span): Expr | undefined {
    const form = linearForm(fractionOf(arithmetic("subtract", expr.args[0], expr.args[1])).numerator);
    if (!form) return undefined;
    const rest = this.lower(form.rest, span);
    const terms = (sign: number): Expr | undefined =>
      [...form.factors].reduce<Expr | undefined>((sum, [name, factor]) => {
        const fits = sum && factor.op === "constant" && sign * Number(factor.value) > 0;
        return fits ? add(sum, multiply(sign > 0 ? factor : negate(factor), call(this.functionOf(name)))) : undefined;
      }, ZERO);
    // Where all terms can stand on one side, they need no function of their own, and remain limits.
    const right = terms(-1);
    if (right) return withArgs(expr, [rest, right]);
    const left = terms(1) ?? this.joined(form, span);
    return left && withArgs(expr, [left, negate(rest)]);
  }

  private difference(expr: Expr, span: Span): Expr | undefined {
    const { numerator, denominator } = fractionOf(expr);
    const form = linearForm(numerator);
    const isRestFixed = form !== undefined && isQueryConstant(form.rest);
    const joined = form && this.joined(form, span, isRestFixed ? form.rest : ZERO);
    if (!form || !joined) return undefined;
    const total = isRestFixed ? joined : add(joined, this.lower(form.rest, span));
    return { ...(is(denominator, 1) ? total : arithmetic("divide", total, denominator)), span };
  }

  /** Counting round keeps the states few, where the total itself would have no cap. */
  private remainder(dividend: Expr, divisor: Expr, span: Span): Expr | undefined {
    const form = isQueryConstant(divisor) ? linearForm(dividend) : undefined;
    const isRestFixed = form !== undefined && isQueryConstant(form.rest);
    const wrap = (value: Expr): Expr => ({ ...arithmetic("modulo", value, divisor), span });
    const joined = form && this.joined(form, span, isRestFixed ? form.rest : ZERO, wrap);
    if (!form || !joined) return undefined;
    return isRestFixed ? joined : wrap(add(joined, this.lower(form.rest, span)));
  }

  /** A function for the form's terms, counted from `first`. `wrap` is applied to each of its values. */
  private joined(form: LinearForm, span: Span, first = ZERO, wrap = (value: Expr): Expr => value): Expr | undefined {
    const sum = weightedSum(form, (name) => this.functionOf(name), first);
    if (!sum || isOfPath(sum.increment)) return undefined;
    const base = wrap(sum.base);
    const isReal = [base, sum.increment].some(({ type }) => type === "real");
    const type =
      isReal || [...form.factors.keys()].some((name) => this.functionOf(name).type === "real") ? "real" : "int";
    const stepOf = (name: string): Expr => wrap(add(call({ name, type }), sum.increment));
    const identity = `linear ${type} ${base.key} ${stepOf("").key}`;
    const defined = this.checker.define(identity, (name) => [
      { name, label: textOf(span), type, base, step: stepOf(name) },
    ]);
    return { ...call(defined), span };
  }

  private functionOf(name: string): PathFunction {
    return (this.written.get(name) ?? this.checker.functions.get(name)) as PathFunction;
  }
}

function refusal(what: string, span: Span): SpecError {
  const condition = "only if they are made of additive functions (sum, count, hops) with fixed factors";
  const advice = "compare any other with a fixed value, or track it in a function of its own";
  return new SpecError(`${what} ${condition}; ${advice}`, span);
}
