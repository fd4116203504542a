// Built-ins for maps: numbers with units, and areas.
import { coordinateColumns } from "../../graph/geometry.js";
import type { Schema } from "../../graph/schema.js";
import { is, node } from "../core/build.js";
import type { Expr, Located } from "../core/core.js";
import { hasQuantity, quantitiesIn, quantity } from "../core/op-quantities.js";
import { type Span, SpecError } from "../core/source.js";

/** `number(text)`, which needs `??` unless the text is sure to hold one. */
export function lowerNumber(schema: Schema, text: Expr, span: Span): Expr {
  // A position on an edge is a vertex with empty cells, whatever the column has.
  const isFull = text.column?.of === "edge" && quantitiesIn(text, schema)?.areAllFilled;
  return isFull || is(hasQuantity(text), true) ? quantity(text) : node("unguarded", "real", [quantity(text)], { span });
}

/** `crosses(e, area)` for an edge, and `v in area` for a vertex. */
export function lowerAreaTest(schema: Schema, item: Expr, area: Located): Expr {
  if (!coordinateColumns(schema)?.every(({ empty }) => !empty)) {
    throw new SpecError(
      "an area needs the lon and lat of every vertex; load them with --coords or --vertices",
      area.span,
    );
  }
  return node(item.type === "edge" ? "crosses" : "within", "bool", [item, area]);
}
