// What is left of a budget is kept as what has been used of it, which starts at 0 whatever the budget is.
import { arithmetic, choose, rewrite, withArgs } from "../../../spec/core/build.js";
import {
  directCalls,
  type Expr,
  isCallOf,
  isQueryConstant,
  type PathFunction,
  Reads,
} from "../../../spec/core/core.js";
import { isComparison, type Pass, reads, replacing, usesOf } from "./change.js";
import { collected, gainsIn, isOfPath, negated, sumOf, type Term, termsOf } from "./terms.js";

/** The new function is the old one less `origin`, times `sign`. */
class Rebasing {
  /** Set once it meets a use that cannot be told in terms of the new function. */
  hasFailed = false;

  constructor(
    private readonly f: PathFunction,
    private readonly origin: Expr,
    private readonly sign: number,
  ) {}

  isTest(part: Expr): boolean {
    return isComparison(part) && part.args.flatMap(directCalls).some((each) => isCallOf(each, this.f.name));
  }

  test(expr: Expr): Expr {
    const sides = expr.args.map((arg) => this.number(arg));
    return withArgs(expr, this.sign > 0 ? sides : sides.toReversed());
  }

  /** The number, counted as the new function is. */
  number(expr: Expr): Expr {
    const { op, args } = expr;
    if (isCallOf(expr, this.f.name)) return expr;
    if (op === "if" && isOfPath(expr)) return choose(this.within(args[0]), this.number(args[1]), this.number(args[2]));
    if ((op === "min" || op === "max") && isOfPath(expr)) {
      const [a, b] = args.map((arg) => this.number(arg));
      return arithmetic(this.sign > 0 === (op === "min") ? "min" : "max", a, b);
    }
    const terms = termsOf(expr);
    const [path, ...more] = terms.filter(({ value }) => isOfPath(value));
    const others = terms.filter((term) => term !== path).map((term) => ({ ...term, value: this.within(term.value) }));
    if (!path) return sumOf(collected(this.turned([...others, ...negated(termsOf(this.origin))])), expr);
    if (path.value !== expr && path.sign > 0 && more.length === 0)
      return sumOf([{ sign: 1, value: this.number(path.value) }, ...this.turned(others)], expr);
    this.hasFailed = true;
    return expr;
  }

  private turned(terms: Term[]): Term[] {
    return this.sign > 0 ? terms : negated(terms);
  }

  private within(expr: Expr): Expr {
    return rewrite(expr, (part) => {
      if (isCallOf(part, this.f.name)) this.hasFailed = true;
      return this.isTest(part) ? this.test(part) : undefined;
    });
  }
}

/** The values that a step can give which do not come from the one before. */
function resetsIn(step: Expr): Expr[] {
  if (!isOfPath(step)) return [step];
  const isSum = step.op === "add" || step.op === "subtract";
  return (step.op === "if" ? step.args.slice(1) : isSum ? step.args.filter(isOfPath) : step.args).flatMap(resetsIn);
}

/** The most that a refill brings it to, as in `min($capacity, ...)`. */
function capacityIn(step: Expr): Expr | undefined {
  if (!isOfPath(step)) return undefined;
  return (step.op === "min" ? step.args.find(isQueryConstant) : undefined) ?? step.args.map(capacityIn).find(Boolean);
}

export const countdown: Pass = (f, known) => {
  const gains = gainsIn(f.step);
  if (gains.length === 0 || !isQueryConstant(f.base) || !resetsIn(f.step).every(isQueryConstant)) return undefined;
  const isBudget = (f.base.reads & Reads.PARAMETER) !== 0;
  const lowers = ({ sign, value }: Term): boolean => sign < 0 && known.ranges.of(value).hi > 0;
  // A timer that is set now and then, and runs down to where it began, is no budget.
  const isStock = isBudget || resetsIn(f.step).every(({ key }) => key === f.base.key) || known.ranges.of(f.base).lo > 0;
  const falls = isStock && gains.some(lowers) && (isBudget || gains.every(({ sign }) => sign < 0));
  if (!falls && !isBudget) return undefined;
  const origin = (falls && capacityIn(f.step)) || f.base;
  const rebasing = new Rebasing(f, origin, falls ? -1 : 1);
  const tests = usesOf(known.program, f, (part) => rebasing.isTest(part));
  const sides = [f.base, f.step, ...(tests ?? []).flatMap(({ args }) => args)];
  if (!tests || !sides.every((side) => known.isExact(side) && known.isHarmless(side))) return undefined;
  // Times that are compared with a timetable are better left on its clock.
  const isOwn = ({ value }: Term): boolean =>
    isQueryConstant(value) || reads([value], f) || gains.some((gain) => gain.value.key === value.key);
  if (!tests.every(({ args }) => args.flatMap(termsOf).every(isOwn))) return undefined;
  const label = falls ? `what has been used of ${f.label}` : `what has been added to ${f.label}`;
  const used = { ...f, label, base: rebasing.number(f.base), step: rebasing.number(f.step) };
  const program = replacing(known.program, f, [used], (part) =>
    rebasing.isTest(part) ? rebasing.test(part) : undefined,
  );
  const isDone = !rebasing.hasFailed && (falls || used.step.reads === (used.step.reads & f.step.reads));
  return isDone ? { program, note: `${f.label} is counted up from 0` } : undefined;
};
