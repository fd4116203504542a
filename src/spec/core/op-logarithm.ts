// The logarithm that turns a product into a sum. No spec can write it.
import { invoke, literal, primary } from "./code.js";
import type { Expr } from "./core.js";
import { UP } from "./direction.js";
import { interval } from "./interval.js";
import { constant } from "./op-leaves.js";
import { always, type Family, fromOperands, nodeMaker } from "./operator.js";

/**
 * Stands for the logarithm of 0, so that an edge with that factor stays open. It is more than separates any two
 * positive doubles, so such an edge still loses to every product that does not underflow.
 */
const OF_ZERO = -4096;

const log2 = (value: number): number => Math.min(-OF_ZERO, Math.max(OF_ZERO, Math.log2(Math.max(value, 0))));

export const LOGARITHM: Family<"logarithm"> = {
  /** To base 2, and always finite. */
  logarithm: {
    rebuild: ([a]) => logarithm(a),
    isTotal: always,
    range: fromOperands(([{ lo, hi }]) => interval(log2(lo), log2(hi))),
    directions: () => [UP],
    code({ args: [a] }, writer) {
      const exact = invoke(primary("Math.log2"), invoke(primary("Math.max"), writer.of(a), literal(0)));
      return invoke(primary("Math.min"), literal(-OF_ZERO), invoke(primary("Math.max"), literal(OF_ZERO), exact));
    },
  },
};

const node = nodeMaker(LOGARITHM);

export function logarithm(operand: Expr): Expr {
  return operand.op === "constant"
    ? constant("real", log2(Number(operand.value)))
    : node("logarithm", "real", [operand]);
}
