// Holds objectives to the rules of the language, and brings each into the one form that searches know: minimizing.
import { add, arithmetic, call, choose, multiply, negate, withArgs, ZERO } from "../core/build.js";
import { directCalls, type Expr, isCallOf, isQueryConstant, type Located, type PathFunction } from "../core/core.js";
import { linearForm } from "../core/linear.js";
import { SpecError, textOf } from "../core/source.js";
import type { Checker } from "./check.js";
import { weightedSum } from "./linear-arithmetic.js";

function functionOf(checker: Checker, name: unknown): PathFunction {
  return checker.functions.get(String(name)) as PathFunction;
}

function checkReadsOnlyItself(checker: Checker, { name, label, step }: PathFunction, goal: Located): void {
  const other = directCalls(step).find((part) => part.value !== name);
  if (!other) return;
  const cause = `the objective ${label} takes the number of ${functionOf(checker, other.value).label}`;
  const advice =
    "an objective may read other path functions only in an if condition, so test it there or add the two up in the goal line";
  throw new SpecError(`${cause}; ${advice}`, other.span ?? goal.span);
}

/** The weighted sum of additive functions as one function, plus what is left of the goal line. */
function joinAdditive(checker: Checker, goal: Located): Expr | undefined {
  const form = linearForm(goal);
  if (!form) return undefined;
  const hasFixedRest = isQueryConstant(form.rest);
  const sum = weightedSum(form, (name) => functionOf(checker, name), hasFixedRest ? form.rest : ZERO);
  if (!sum) return undefined;
  const { base, increment } = sum;
  const { type } = goal;
  const label = textOf(goal.span);
  const total = checker.define(`goal ${goal.key}`, (name) => [
    { name, label, type, base, step: add(call({ name, type }), increment) },
  ]);
  return hasFixedRest ? call(total) : add(call(total), form.rest);
}

function withOneFunction(checker: Checker, goal: Located): Expr {
  const calls = directCalls(goal);
  for (const part of calls) checkReadsOnlyItself(checker, functionOf(checker, part.value), goal);
  if (goal.op === "call" || calls.length === 0) return goal;
  const joined = joinAdditive(checker, goal);
  if (joined) return joined;
  const second = calls.find((part) => part.value !== calls[0].value);
  if (!second) return goal;
  const advice =
    "only additive ones (sum, count, hops) can be combined, with +, - and fixed factors; bound the others after s.t.";
  throw new SpecError(`the goal combines several path functions; ${advice}`, second.span ?? goal.span);
}

/** The negative of an expression over `f`, in terms of `opposite`, which is the negative of `f`. */
function negatedOver(expr: Expr, f: PathFunction, opposite: Expr): Expr {
  const isOverF = (part: Expr): boolean => directCalls(part).length > 0;
  const of = (part: Expr): Expr => negatedOver(part, f, opposite);
  const [a, b, c] = expr.args;
  if (!isOverF(expr)) return negate(expr);
  if (isCallOf(expr, f.name)) return opposite;
  if (expr.op === "add") return add(of(a), of(b));
  if (expr.op === "subtract") return add(of(a), b);
  if (expr.op === "min" || expr.op === "max") return arithmetic(expr.op === "min" ? "max" : "min", of(a), of(b));
  if (expr.op === "if") return choose(a, of(b), of(c));
  const restored = (part: Expr): Expr => (isOverF(part) ? negate(of(part)) : part);
  if (expr.op === "divide") return arithmetic("divide", of(a), b);
  if (expr.op === "multiply") return isOverF(a) ? multiply(of(a), restored(b)) : multiply(a, of(b));
  return negate(withArgs(expr, expr.args.map(restored)));
}

function negatedObjective(checker: Checker, objective: Expr): Expr {
  const [called] = directCalls(objective);
  if (!called) return negate(objective);
  const f = functionOf(checker, called.value);
  const opposite = checker.define(`negated ${f.name}`, (name) => [
    {
      ...f,
      name,
      label: `-${f.label}`,
      base: negate(f.base),
      step: negatedOver(f.step, f, call({ name, type: f.type })),
    },
  ]);
  return negatedOver(objective, f, call(opposite));
}

/** The number to minimize. It reads the number of at most one function. */
export function lowerObjective(checker: Checker, goal: Located, isMaximized: boolean): Expr {
  const objective = withOneFunction(checker, goal);
  return isMaximized ? negatedObjective(checker, objective) : objective;
}
