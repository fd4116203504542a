import { isMeasure } from "../../graph/positions.js";
import type { Schema } from "../../graph/schema.js";
import { is } from "../../spec/core/build.js";
import { columnSchema, type Expr, findAll } from "../../spec/core/core.js";
import type { Weighing } from "./relaxation.js";

function isMeasureIn(schema: Schema, { op, column }: Expr): boolean {
  return op === "column" && column?.of === "edge" && isMeasure(schema, columnSchema(schema, column));
}

/** Whether each part of an edge has the value that the whole has. */
export function staysOnParts(expr: Expr, schema: Schema): boolean {
  const differs = (part: Expr): boolean =>
    part.type === "vertex" || ["crosses", "partNumber", "arc"].includes(part.op) || isMeasureIn(schema, part);
  return findAll([expr], differs).length === 0;
}

/** Whether the parts of any edge, one after another, are open just when it is and weigh what it does. */
export function partsActAsWholes({ product, weights }: Weighing, schema: Schema): boolean {
  const isShared = (expr: Expr): boolean => isMeasureIn(schema, expr);
  const isSameOnParts = (expr: Expr): boolean => staysOnParts(expr, schema);
  const addsUp = (expr: Expr): boolean => {
    const [a, b, c] = expr.args;
    switch (expr.op) {
      case "scale":
        return isShared(a);
      case "add":
        return addsUp(a) && addsUp(b);
      case "multiply":
        return (addsUp(a) && isSameOnParts(b)) || (isSameOnParts(a) && addsUp(b));
      case "divide":
        return addsUp(a) && isSameOnParts(b);
      case "if":
        return isSameOnParts(a) && addsUp(b) && addsUp(c);
      default:
        return isShared(expr) || is(expr, 0);
    }
  };
  const { layout, canStart, canStep, alive } = product;
  return (
    layout.states === 1 && !layout.lastArc && [canStart, canStep, alive].every(isSameOnParts) && weights.every(addsUp)
  );
}
