// Operators that turn a real into a whole count of `1 / unit`. The unit is a constant.
import { floorScaled, scale } from "../../graph/decimals.js";
import { invoke, literal } from "./code.js";
import { type DecimalOp, type Expr, isQueryConstant } from "./core.js";
import { UP } from "./direction.js";
import { interval } from "./interval.js";
import { int } from "./op-leaves.js";
import { always, type Family, fromOperands, nodeMaker, type Operator } from "./operator.js";

const CONVERSIONS = { scale, floorScaled };

function conversion(op: DecimalOp): Operator {
  const convert = CONVERSIONS[op];
  return {
    rebuild: ([a, unit]) => counted(op, a, Number(unit.value)),
    isTotal: always,
    range: fromOperands(([{ lo, hi }, unit]) => interval(convert(lo, unit.lo), convert(hi, unit.lo))),
    directions: () => [UP, UP],
    code(expr, writer) {
      const [a, unit] = expr.args;
      const code = invoke(writer.helper(op), writer.of(a), literal(Number(unit.value)));
      return !isQueryConstant(a)
        ? code
        : a.op === "parameter"
          ? writer.fixed(a, "count", expr.key, code)
          : writer.lazily(expr, code);
    },
  };
}

export const DECIMALS: Family<DecimalOp> = {
  /** The count of a real that is known to be a whole one. */
  scale: conversion("scale"),
  /** The greatest count that is at most any real. */
  floorScaled: conversion("floorScaled"),
};

const node = nodeMaker(DECIMALS);

export function counted(op: DecimalOp, real: Expr, unit: number): Expr {
  return real.op === "constant" ? int(CONVERSIONS[op](Number(real.value), unit)) : node(op, "int", [real, int(unit)]);
}
