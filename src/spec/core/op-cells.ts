// Operators that read a column at a vertex, edge or turn.
import { element, infix, invoke, literal, member } from "./code.js";
import { type CellOp, type ColumnReference, columnSchema, type Expr, type Type } from "./core.js";
import { EITHER, hull, type Interval, interval, point } from "./interval.js";
import { always, type Family, type KnownRanges, nodeMaker } from "./operator.js";

export const CELLS: Family<CellOp> = {
  /** A text column holds codes. */
  column: {
    isTotal: always,
    range: ({ column, args: [owner] }, ranges) => rangeOfCell(column as ColumnReference, owner, ranges),
    code(expr, writer) {
      const value = element(writer.column(expr, "values"), writer.of(expr.args[0]));
      return expr.type === "bool" ? infix(value, "===", literal(1)) : value;
    },
  },
  filled: {
    isTotal: always,
    code: (expr, writer) => infix(element(writer.column(expr, "filled"), writer.of(expr.args[0])), "===", literal(1)),
  },
  /** The text for a column's code. */
  decode: {
    isTotal: always,
    code: (expr, writer) => invoke(member(writer.column(expr, "dictionary"), "text"), writer.of(expr.args[0])),
  },
  /** Marks a read that may be empty. */
  unguarded: { range: ({ type, args }, ranges) => (type === "bool" ? EITHER : ranges.of(args[0])), code: null },
};

const node = nodeMaker(CELLS);

export function cell(op: "column" | "filled" | "decode", type: Type, column: ColumnReference, owner: Expr): Expr {
  return node(op, type, [owner], { column });
}

/** An empty cell holds 0, or a code of its own, and the planner may read it before the test that guards it. */
function rangeOfCell(column: ColumnReference, owner: Expr, ranges: KnownRanges): Interval {
  const { type, min, max, empty } = columnSchema(ranges.schema, column);
  const filled = min <= max ? interval(min, max) : point(0);
  if (!empty || ranges.isTrue(cell("filled", "bool", column, owner))) return filled;
  return hull(filled, type === "text" ? interval(0, filled.hi + 1) : point(0));
}
