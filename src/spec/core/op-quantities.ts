// Operators that read a number with its unit from text.
import { type Quantities, quantitiesOfColumn, quantityOf } from "../../graph/quantities.js";
import type { Schema } from "../../graph/schema.js";
import { type Code, type CodeWriter, element, infix, invoke, literal } from "./code.js";
import { columnSchema, type Expr, isQueryConstant, type QuantityOp } from "./core.js";
import { hull, interval, point } from "./interval.js";
import { bool, constant } from "./op-leaves.js";
import { always, type Family, nodeMaker } from "./operator.js";

export const QUANTITIES: Family<QuantityOp> = {
  /** 0 if the text has none. */
  quantity: {
    rebuild: ([text]) =>
      text.op === "constant" ? constant("real", quantityOf(String(text.value)) || 0) : quantity(text),
    isTotal: always,
    range({ args: [text] }, ranges) {
      if (text.op === "constant") return point(quantityOf(String(text.value)) || 0);
      const known = quantitiesIn(text, ranges.schema);
      if (!known) return interval(-Number.MAX_VALUE, Number.MAX_VALUE);
      const filled = interval(known.min, known.max);
      return known.areAllFilled || ranges.isTrue(hasQuantity(text)) ? filled : hull(filled, point(0));
    },
    code: ({ args: [text] }, writer) =>
      text.op === "decode" ? byCode(text, "values", writer) : infix(parsed(text, writer), "||", literal(0)),
  },
  hasQuantity: {
    rebuild: ([text]) => hasQuantity(text),
    isTotal: always,
    code: ({ args: [text] }, writer) =>
      text.op === "decode"
        ? infix(byCode(text, "isFilled", writer), "===", literal(1))
        : infix(parsed(text, writer), "<", literal(Infinity)),
  },
};

const node = nodeMaker(QUANTITIES);

export function quantity(text: Expr): Expr {
  return node("quantity", "real", [text]);
}

export function hasQuantity(text: Expr): Expr {
  return text.op === "constant"
    ? bool(!Number.isNaN(quantityOf(String(text.value))))
    : node("hasQuantity", "bool", [text]);
}

/** Known only for text straight from a column. */
export function quantitiesIn({ op, column }: Expr, schema: Schema): Quantities | undefined {
  return op === "decode" && column ? quantitiesOfColumn(columnSchema(schema, column)) : undefined;
}

function byCode(text: Expr, part: "values" | "isFilled", writer: CodeWriter): Code {
  const table = `runtime.quantitiesOf(${writer.column(text, "dictionary").text}).${part}`;
  return element(writer.shared(`${writer.columnName(text)}_quantity_${part}`, table), writer.of(text.args[0]));
}

function parsed(text: Expr, writer: CodeWriter): Code {
  const code = invoke(writer.shared("quantityOf", "runtime.quantitiesByText()"), writer.of(text));
  return isQueryConstant(text) ? writer.lazily(quantity(text), code) : code;
}
