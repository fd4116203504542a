// The table of all operators, and what follows from it for any expression.
import type { Expr, Op } from "./core.js";
import { BOTH } from "./direction.js";
import { AREAS } from "./op-areas.js";
import { ARITHMETIC } from "./op-arithmetic.js";
import { AUTOMATA } from "./op-automata.js";
import { CELLS } from "./op-cells.js";
import { CONDITIONAL } from "./op-conditional.js";
import { DECIMALS } from "./op-decimals.js";
import { GRAPH } from "./op-graph.js";
import { JUNCTIONS } from "./op-junctions.js";
import { LEAVES } from "./op-leaves.js";
import { LOGARITHM } from "./op-logarithm.js";
import { LOGIC } from "./op-logic.js";
import { QUANTITIES } from "./op-quantities.js";
import { TIME } from "./op-time.js";
import type { Family, KnownRanges } from "./operator.js";
import { VISITS } from "./op-visits.js";

export const OPERATORS: Family<Op> = {
  ...LEAVES,
  ...GRAPH,
  ...JUNCTIONS,
  ...CELLS,
  ...ARITHMETIC,
  ...LOGARITHM,
  ...DECIMALS,
  ...LOGIC,
  ...CONDITIONAL,
  ...AUTOMATA,
  ...TIME,
  ...QUANTITIES,
  ...AREAS,
  ...VISITS,
};

/** Whether evaluating the expression where the spec does not ask for it could raise a fault. */
export function mayFail(expr: Expr): boolean {
  return expr.args.length > 0 && (!OPERATORS[expr.op].isTotal?.(expr) || expr.args.some(mayFail));
}

/** Which way the result goes as each operand rises: for any values, or for those within `ranges`. */
export function directionsOf(expr: Expr, ranges?: KnownRanges): readonly number[] {
  const { directions, directionsWithin } = OPERATORS[expr.op];
  return (ranges && directionsWithin?.(expr, ranges)) ?? directions?.(expr) ?? expr.args.map(() => BOTH);
}

export function isMonotone(directions: readonly number[]): boolean {
  return directions.length > 0 && !directions.includes(BOTH);
}
