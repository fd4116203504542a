// One way to write each expression, whatever function it stands in.
import { add, arithmetic, choose, constant, is, multiply, not, ONE, withArgs, ZERO } from "../../../spec/core/build.js";
import { type Expr, isNumber, isQueryConstant, namesOf } from "../../../spec/core/core.js";
import { isAmong, isComparison, isOrdering } from "./change.js";
import { normalComparison } from "./comparisons.js";
import type { Known } from "./known.js";
import {
  areSameTerms,
  collected,
  differenceOf,
  isOfPath,
  mapTable,
  signed,
  sumOf,
  tableValues,
  type Term,
  termsOf,
} from "./terms.js";

const swapped = (expr: Expr): Expr => withArgs(expr, expr.args.toReversed());

/** `1 - (if c then 1 else 0)` is `if c then 0 else 1`. */
function withOneTable(terms: Term[]): Term[] {
  const [table, fixed, ...more] = terms.filter(({ value }) => !isOfPath(value));
  if (fixed?.value.op !== "constant" || more.length > 0 || !tableValues(table.value)) return terms;
  const sum = mapTable(table.value, (value) => sumOf([{ ...table, value }, fixed]));
  return [...terms.filter(({ value }) => isOfPath(value)), signed(sum)];
}

function normalSum(expr: Expr, known: Known): Expr {
  const terms = termsOf(expr);
  const [path, ...others] = terms.filter(({ value }) => isOfPath(value));
  if (known.isExact(expr) && others.length === 0 && path?.sign !== -1) {
    const fewer = withOneTable(collected(terms));
    return sumOf(fewer.length === terms.length || known.isHarmless(expr) ? fewer : terms, expr);
  }
  // Doubles do not reassociate, but they commute, and keep their signs.
  if (expr.op === "negate") return signed(expr).sign > 0 ? signed(expr).value : expr;
  const [a, b] = expr.args;
  if (isOfPath(b)) return expr.op === "add" && !isOfPath(a) ? swapped(expr) : expr;
  const { sign, value } = signed(b);
  return isOfPath(a) ? arithmetic(sign > 0 === (expr.op === "add") ? "add" : "subtract", a, value) : expr;
}

function normalProduct(expr: Expr, known: Known): Expr {
  const [a, b] = expr.args;
  if (expr.args.some((arg, i) => is(arg, 0) && expr.args[1 - i].op === "parameter")) return constant(expr.type, 0);
  const isSwitch = ({ op, args }: Expr): boolean => op === "if" && args.slice(1).every((n) => is(n, 0) || is(n, 1));
  const at = expr.args.findIndex((arg, i) => isSwitch(arg) && (!isOfPath(expr.args[1 - i]) || known.isExact(expr)));
  if (at >= 0 && known.isHarmless(expr.args[1 - at])) {
    const [condition, ...factors] = expr.args[at].args;
    const [whenTrue, whenFalse] = factors.map((factor) => (is(factor, 0) ? ZERO : expr.args[1 - at]));
    return choose(condition, whenTrue, whenFalse);
  }
  const isRateLast = b.op === "parameter" && !isQueryConstant(a) && !isOfPath(a);
  const isPathLast = b.op === "call" && !isQueryConstant(a) && !isOfPath(a);
  return isRateLast || isPathLast ? swapped(expr) : expr;
}

/** As folds have it, a function's value comes first. Otherwise a clamp does. */
function normalExtremum(expr: Expr, { ranges }: Known): Expr {
  const [a, b] = expr.args;
  const cell = expr.args.find((arg, i) => arg.op === "column" && is(expr.args[1 - i], 0));
  if (expr.op === "max" && cell && ranges.of(cell).lo >= 0) return cell;
  // A reset to the clamp's own value stands outside it.
  if (b.op === "if" && isOfPath(b) && isQueryConstant(a) && isAmong(a, b.args.slice(1)))
    return mapTable(b, (branch) => (branch.key === a.key ? a : withArgs(expr, [a, branch])));
  if (a.op === "call") return expr;
  if (a.op === expr.op && a.args[0].op === "call") return withArgs(expr, [a.args[0], withArgs(a, [a.args[1], b])]);
  return b.op === "call" || (isOfPath(a) && isQueryConstant(b)) ? swapped(expr) : expr;
}

/** `if a < b then a else b` is `min(a, b)`. */
function asExtremum({ args: [condition, a, b] }: Expr, known: Known): Expr | undefined {
  if (!isOrdering(condition)) return undefined;
  const [less, more] = condition.args;
  const isExact = [less, more, a, b].every((part) => known.isExact(part)) && known.isHarmless(add(a, b));
  const picks = (first: Expr, second: Expr): boolean =>
    (first.key === less.key && second.key === more.key) ||
    (isExact && areSameTerms(differenceOf(first, second), differenceOf(less, more)));
  return picks(a, b) ? arithmetic("min", a, b) : picks(b, a) ? arithmetic("max", a, b) : undefined;
}

/** `if c then f + a else f` is `f + (if c then a else 0)`, and the same for a product. */
function factored({ args: [condition, ...branches] }: Expr): Expr | undefined {
  const [own] = branches.map((branch) => (branch.op === "call" ? branch : branch.args[0]));
  // A count of stages, which tests itself, is left for the analysis of stops.
  if (own?.op !== "call" || namesOf("call", [condition]).includes(String(own.value))) return undefined;
  const isProduct = branches.some(({ op }) => op === "multiply");
  const [a, b] = branches.map(({ op, key, args }) => {
    if (key === own.key) return isProduct ? ONE : ZERO;
    if (args.length !== 2 || args[0].key !== own.key || isOfPath(args[1])) return undefined;
    if (op === (isProduct ? "multiply" : "add")) return args[1];
    return op === "subtract" && !isProduct ? arithmetic("subtract", ZERO, args[1]) : undefined;
  });
  return a && b && (isProduct ? multiply : add)(own, choose(condition, a, b));
}

function normalChoice(expr: Expr, known: Known): Expr {
  const [condition, a, b] = expr.args;
  if (!isNumber(expr.type)) return expr;
  // A count stays as its fold has it.
  if (condition.op === "not" && !(a.op === "constant" && b.op === "constant")) return choose(not(condition), b, a);
  return factored(expr) ?? asExtremum(expr, known) ?? expr;
}

function normalPart(expr: Expr, known: Known): Expr {
  switch (expr.op) {
    case "add":
    case "subtract":
    case "negate":
      return normalSum(expr, known);
    case "multiply":
      return normalProduct(expr, known);
    case "min":
    case "max":
      return normalExtremum(expr, known);
    case "if":
      return normalChoice(expr, known);
    default:
      return isComparison(expr) ? normalComparison(expr, known) : expr;
  }
}

/** A rule may give parts that other rules apply to, but few rounds settle any that people write. */
const MAX_ROUNDS = 6;

/** The expression itself if it is in normal form. */
export function normalExpression(expr: Expr, known: Known, rounds = MAX_ROUNDS): Expr {
  const part = withArgs(
    expr,
    expr.args.map((arg) => normalExpression(arg, known, rounds)),
  );
  const next = rounds > 0 ? normalPart(part, known) : part;
  if (next.key === part.key) return part;
  return normalExpression({ ...next, span: next.span ?? expr.span }, known, rounds - 1);
}
