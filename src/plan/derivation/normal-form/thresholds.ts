// A number that is only tested against a threshold is the flag that says whether some item has passed it.
import { and, bool, call, choose, compare, is, not, or, TRUE, withArgs, ZERO } from "../../../spec/core/build.js";
import { type Expr, isCallOf, isQueryConstant, type PathFunction } from "../../../spec/core/core.js";
import { isComparison, type Pass, reads, replacing, usesOf } from "./change.js";
import type { Known } from "./known.js";

function isTestOf(f: PathFunction): (part: Expr) => boolean {
  return (part) =>
    isComparison(part) && part.args.some((arg) => isCallOf(arg, f.name)) && part.args.some(isQueryConstant);
}

/** What each step combines with the function's own value. */
function itemOf(f: PathFunction, step: Expr, known: Known): Expr | undefined {
  const [own, item] = step.args;
  return item && isCallOf(own, f.name) && !reads([item], f) && known.isHarmless(item) ? item : undefined;
}

function isPositive(expr: Expr, known: Known): Expr {
  const [condition, a, b] = expr.args;
  if (expr.op === "if") return choose(condition, isPositive(a, known), isPositive(b, known));
  return expr.type === "int" && known.ranges.of(expr).lo > 0 ? TRUE : compare("less", ZERO, expr);
}

/** Whether the test holds just where a number that is never negative is 0, or just where it is not. */
function wantsZero(test: Expr, known: Known): boolean | undefined {
  const { op, args } = test;
  const isOnLeft = args[0].op === "call";
  const [own, bound] = isOnLeft ? args : args.toReversed();
  const isInclusive = op === "equal" || (op === "atMost") === isOnLeft;
  const fits = isInclusive ? is(bound, 0) : is(bound, 1) && known.isWhole(own);
  return fits ? isOnLeft : undefined;
}

/** `count(b) > 0` is `any(b)`. */
export const countAsFlag: Pass = (f, known) => {
  const item = f.step.op === "add" ? itemOf(f, f.step, known) : undefined;
  const tests = item && usesOf(known.program, f, isTestOf(f));
  if (!item || !tests?.every((test) => wantsZero(test, known) !== undefined)) return undefined;
  if (known.ranges.of(item).lo < 0 || known.ranges.of(f.base).lo < 0) return undefined;
  const flag = { name: f.name, label: `whether ${f.label} is above 0`, type: "bool" } as const;
  const any = { ...flag, base: isPositive(f.base, known), step: or(call(flag), isPositive(item, known)) };
  const replace = (part: Expr): Expr | undefined =>
    isTestOf(f)(part) ? (wantsZero(part, known) ? not(call(flag)) : call(flag)) : undefined;
  return {
    program: replacing(known.program, f, [any], replace),
    note: `${f.label} is only told from 0, and is kept as a flag`,
  };
};

/** The step of `largest` over items that may be negative skips its base, on the first edge. */
function withoutFirstEdge(f: PathFunction, { program }: Known): Expr | undefined {
  const [condition, later, first] = f.step.args;
  const begun = f.step.op === "if" && program.functions.find(({ name }) => isCallOf(condition, name));
  const skips = begun && is(begun.base, false) && is(begun.step, true) && later.args[1]?.key === first.key;
  return skips ? later : undefined;
}

/** The test as an ordering, where the value that it asks for is the most, or the least, that there is. */
function asOrdering(test: Expr, { ranges }: Known): Expr | undefined {
  if (test.op !== "equal") return test;
  const [own, bound] = test.args;
  const { lo, hi } = ranges.of(own);
  if (own.type !== "int") return undefined;
  return is(bound, lo) ? compare("atMost", own, bound) : is(bound, hi) ? compare("atMost", bound, own) : undefined;
}

/** `smallest(n) >= h` is `all(n >= h)`. */
export const extremumAsFlags: Pass = (f, known) => {
  const step = withoutFirstEdge(f, known) ?? f.step;
  const item = step.op === "min" || step.op === "max" ? itemOf(f, step, known) : undefined;
  const tests = item && usesOf(known.program, f, isTestOf(f));
  if (!item || !tests) return undefined;
  const flags = new Map<string, PathFunction>();
  const assumes: Expr[] = [];
  for (const written of tests) {
    const test = asOrdering(written, known);
    if (!test) return undefined;
    const at = test.args.findIndex((arg) => isCallOf(arg, f.name));
    const passes = (value: Expr): Expr => withArgs(test, test.args.with(at, value));
    const isAll = (step.op === "max") === (at === 0);
    // Where the base passes an `all`, or fails an `any`, it is all one whether the first edge skips it.
    if (step !== f.step) assumes.push(isAll ? passes(f.base) : not(passes(f.base)));
    const flag = { name: `${f.name}.test${flags.size}`, label: `a test of ${f.label}`, type: "bool" } as const;
    const base = step === f.step ? passes(f.base) : bool(isAll);
    flags.set(written.key, { ...flag, base, step: (isAll ? and : or)(call(flag), passes(item)) });
  }
  if (assumes.some((condition) => is(condition, false) || !isQueryConstant(condition))) return undefined;
  const replace = ({ key }: Expr): Expr | undefined =>
    flags.has(key) ? call(flags.get(key) as PathFunction) : undefined;
  return {
    program: replacing(known.program, f, [...flags.values()], replace),
    note: `${f.label} is only compared with fixed values, and is kept as a flag for each`,
    assumes,
  };
};
