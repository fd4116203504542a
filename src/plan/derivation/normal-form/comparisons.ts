// One way to write a comparison of numbers: a path's number on one side, and what is fixed on the other.
import { and, compare, equal, is, or, withArgs } from "../../../spec/core/build.js";
import { directCalls, type Expr, isQueryConstant } from "../../../spec/core/core.js";
import { functionsBehind } from "../model.js";
import { isAmong } from "./change.js";
import type { Known } from "./known.js";
import {
  differenceOf,
  gainsIn,
  isOfPath,
  mapTable,
  negated,
  signed,
  sumOf,
  tableValues,
  type Term,
  termsOf,
} from "./terms.js";

const isConstant = ({ op }: Expr): boolean => op === "constant";

/** `(if c then 1 else 0) == 0` is `!c`. */
function throughChoice(expr: Expr): Expr | undefined {
  const at = expr.args.findIndex((arg, i) => tableValues(arg) && isConstant(expr.args[1 - i]));
  return at < 0 ? undefined : mapTable(expr.args[at], (value) => withArgs(expr, expr.args.with(at, value)));
}

/** `max(0, n) <= c` is `0 <= c && n <= c`. */
function throughClamp(expr: Expr): Expr | undefined {
  const isClamp = (part: Expr): boolean =>
    (part.op === "min" || part.op === "max") &&
    !isQueryConstant(part) &&
    part.args.every((arg) => isOfPath(arg) === isOfPath(part) || isQueryConstant(arg));
  const at = expr.args.findIndex((arg, i) => isClamp(arg) && isQueryConstant(expr.args[1 - i]));
  if (at < 0 || expr.op === "equal") return undefined;
  const { op, args } = expr.args[at];
  return args.map((arg) => withArgs(expr, expr.args.with(at, arg))).reduce((op === "max") === (at === 0) ? and : or);
}

/** Doubles agree that `a - b <= 0` is `a <= b`, and little else. */
function inDoubles(expr: Expr, known: Known): Expr | undefined {
  const at = expr.args.findIndex((arg, i) => arg.op === "subtract" && is(expr.args[1 - i], 0));
  if (at < 0 || !known.isHarmless(expr)) return undefined;
  const [a, b] = expr.args[at].args;
  // Decimals that are fixed for the query are subtracted in a way of their own.
  return isQueryConstant(expr) ? undefined : withArgs(expr, at === 0 ? [a, b] : [b, a]);
}

/** Which terms of `left - right` go on the left. Undefined if there is no reason to move any. */
function leftTerms(expr: Expr, terms: readonly Term[], known: Known): ((term: Term) => boolean) | undefined {
  const ofPath = terms.filter(({ value }) => isOfPath(value));
  if (ofPath.length === 0) {
    const varying = terms.filter(({ value }) => !isConstant(value));
    if (varying.length === terms.length || varying.length === 0) return ({ sign }) => sign > 0;
    return varying.length === 1 ? (term) => (term === varying[0]) === varying[0].sign > 0 : undefined;
  }
  const [{ sign: side }] = ofPath;
  if (ofPath.some(({ sign }) => sign !== side)) return undefined;
  const calls = ofPath.flatMap(({ value }) => directCalls(value));
  const gains = functionsBehind(calls, known.program.functions).flatMap(({ step }) => gainsIn(step));
  const isGain = ({ sign, value }: Term): boolean =>
    !isQueryConstant(value) && gains.some((gain) => gain.sign === sign * side && gain.value.key === value.key);
  const rest = terms.filter((term) => !isOfPath(term.value) && !isGain(term));
  const isLimit = rest.length > 0 && rest.every(({ value }) => isQueryConstant(value));
  const beside = termsOf(expr.args[side > 0 ? 0 : 1]).map(({ value }) => value);
  // The sum that a function's step computes is kept whole, so that passes find it in the test.
  const isWithPath = (term: Term): boolean =>
    isOfPath(term.value) || (isGain(term) && (isLimit || isAmong(term.value, beside)));
  return (term) => isWithPath(term) === side > 0;
}

function exactly(expr: Expr, known: Known): Expr | undefined {
  const written = differenceOf(expr.args[0], expr.args[1]);
  const last = written.at(-1);
  const isOffByOne =
    expr.op === "less" &&
    last?.sign === -1 &&
    is(last.value, 1) &&
    written.filter(({ value }) => !isConstant(value)).length > 1 &&
    written.every(({ value }) => known.isWhole(value));
  const [op, terms] = isOffByOne ? (["atMost", written.slice(0, -1)] as const) : [expr.op, written];
  const isLeft = leftTerms(expr, terms, known);
  if (!isLeft) return undefined;
  const sides = [terms.filter(isLeft), negated(terms.filter((term) => !isLeft(term)))].map((side) => sumOf(side, expr));
  if (!known.isExact(sumOf(terms))) return undefined;
  return op === "equal" ? equal(sides[0], sides[1]) : compare(op === "less" ? op : "atMost", sides[0], sides[1]);
}

/** The checker leaves `-(0 - c)` where it has moved `c` across. */
function withoutSigns(expr: Expr): Expr {
  const plain = (arg: Expr): Expr => (signed(arg).sign > 0 ? signed(arg).value : arg);
  return withArgs(expr, expr.args.map(plain));
}

export function normalComparison(expr: Expr, known: Known): Expr {
  if (!known.isHarmless(expr)) return expr;
  const isExact = expr.args.every((arg) => known.isExact(arg));
  const moved = isExact ? exactly(expr, known) : inDoubles(expr, known);
  if (moved && moved.key !== expr.key) return moved;
  return throughChoice(expr) ?? throughClamp(expr) ?? withoutSigns(expr);
}
