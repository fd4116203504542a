// The only way to make expressions. Each constructor folds constants and keeps one normal form.
import type { Expr } from "./core.js";
import { nodeMaker } from "./operator.js";
import { OPERATORS } from "./operators.js";

export { add, type Arithmetic, arithmetic, modulo, multiply, negate } from "./op-arithmetic.js";
export { classify, lookup } from "./op-automata.js";
export { cell } from "./op-cells.js";
export { choose } from "./op-conditional.js";
export { counted } from "./op-decimals.js";
export { source, target } from "./op-graph.js";
export { bool, call, constant, int, is, parameter } from "./op-leaves.js";
export { EDGE, FALSE, ONE, PATH, PREVIOUS, STARTED, TRUE, VERTEX, ZERO } from "./op-leaves.js";
export { allOf, and, compare, equal, not, or } from "./op-logic.js";

/** For operators that have nothing to fold. */
export const node = nodeMaker(OPERATORS);

/** The same operation on other operands. */
export function rebuild(expr: Expr, args: readonly Expr[]): Expr {
  return OPERATORS[expr.op].rebuild?.(args, expr) ?? node(expr.op, expr.type, args, expr);
}

/** The same operation on other operands, written at the same place. */
export function withArgs(expr: Expr, args: readonly Expr[]): Expr {
  if (args.every((arg, i) => arg === expr.args[i])) return expr;
  const rebuilt = rebuild(expr, args);
  return rebuilt.span || !expr.span ? rebuilt : { ...rebuilt, span: expr.span };
}

/** Replaces each outermost part for which `replace` has an answer. */
export function rewrite(expr: Expr, replace: (part: Expr) => Expr | undefined): Expr {
  return (
    replace(expr) ??
    withArgs(
      expr,
      expr.args.map((arg) => rewrite(arg, replace)),
    )
  );
}

export function substitute(expr: Expr, part: Expr, replacement: Expr): Expr {
  return rewrite(expr, (candidate) => {
    if (candidate.size < part.size) return candidate;
    return candidate.size === part.size && candidate.key === part.key ? replacement : undefined;
  });
}
