// Types of operators, and the rules on path-dependent numbers that keep a spec solvable.
import type { Schema } from "../../graph/schema.js";
import {
  and,
  type Arithmetic,
  arithmetic,
  cell,
  choose,
  compare,
  equal,
  negate,
  node,
  not,
  or,
} from "../core/build.js";
import { columnSchema, type Expr, isNumber, type Located, Reads, type Type } from "../core/core.js";
import { hasQuantity } from "../core/op-quantities.js";
import { type Span, SpecError, textOf } from "../core/source.js";
import type { BinaryOperator } from "../syntax/syntax.js";
import { lowerAreaTest } from "./map-builtins.js";

const TYPE_NAMES: Record<Type | "number", string> = {
  number: "a number",
  int: "an int",
  real: "a real",
  bool: "a bool",
  text: "text",
  vertex: "a vertex",
  edge: "an edge",
  path: "the path",
  turn: "a turn",
  vertices: "a set of vertices",
  edges: "a set of edges",
  area: "an area",
};

const ARITHMETIC: Partial<Record<BinaryOperator, Arithmetic>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "modulo",
};

function dependsOnPath(expr: Expr): boolean {
  return (expr.reads & Reads.NUMBER) !== 0;
}

export class Operators {
  constructor(private readonly schema: Schema) {}

  /** An int will do for a real. */
  expect(value: Located, wanted: Type | "number"): Located {
    if (value.type === wanted || (isNumber(value.type) && (wanted === "number" || wanted === "real"))) return value;
    const cause = `${textOf(value.span)} is ${TYPE_NAMES[value.type]}, expected ${TYPE_NAMES[wanted]}`;
    throw new SpecError(cause + this.advice(value, wanted), value.span);
  }

  private advice(value: Located, wanted: Type | "number"): string {
    const wantsNumber = wanted === "number" || isNumber(wanted);
    const odd = this.oddCell(value);
    if (wantsNumber && odd)
      return `; the column holds ${odd}${/^"\d[\d.]* ?[a-z']/.test(odd) ? "; number(...) reads units" : ""}`;
    if (wantsNumber && value.type === "bool") return '; write "if ... then 1 else 0", or use count(...)';
    if (wantsNumber && value.type === "vertex") return "; id(v) is a vertex's id";
    if (wanted === "int" && value.type === "real") return "; declare the function as real";
    if (wanted === "bool" && isNumber(value.type)) return "; compare it with something";
    if (wanted === "text" && typeof value.value === "number") return `; write "${value.value}" in quotes`;
    return "";
  }

  /** Two values that can stand in the same place. The blame goes to a likely typo in a column, else to a literal. */
  private expectAlike(a: Located, b: Located): void {
    const suspicion = (value: Located): number => (this.oddCell(value) ? 2 : Number(value.op === "constant"));
    const [model, suspect] = suspicion(a) > suspicion(b) ? [b, a] : [a, b];
    this.expect(suspect, isNumber(model.type) ? "number" : model.type);
  }

  private oddCell({ op, column }: Expr): string | undefined {
    return op === "decode" && column ? columnSchema(this.schema, column).firstNonNumber : undefined;
  }

  unary(operator: "!" | "-", operand: Located): Expr {
    if (operator === "!") return not(this.expect(operand, "bool"));
    return negate(this.expect(operand, "number"));
  }

  choose(condition: Located, whenTrue: Located, whenFalse: Located): Expr {
    this.expectAlike(whenTrue, whenFalse);
    if (whenTrue.type === "path") this.expect(whenTrue, "number");
    return choose(this.expect(condition, "bool"), whenTrue, whenFalse);
  }

  binary(operator: BinaryOperator, a: Located, b: Located, span: Span): Expr {
    const op = ARITHMETIC[operator];
    if (op) return this.arithmetic(op, a, b, span);
    switch (operator) {
      case "&&":
        return and(this.expect(a, "bool"), this.expect(b, "bool"));
      case "||":
        return or(this.expect(a, "bool"), this.expect(b, "bool"));
      case "??":
        return this.fallback(a, b);
      case "in":
        if (b.type === "area" && a.type === "edge") {
          throw new SpecError(
            `an edge may lie partly in an area; write crosses(${textOf(a.span)}, ${textOf(b.span)})`,
            span,
          );
        }
        if (b.type === "area") return lowerAreaTest(this.schema, this.expect(a, "vertex"), b);
        if (b.type !== "edges") this.expect(b, a.type === "edge" ? "edges" : "vertices");
        this.expect(a, b.type === "edges" ? "edge" : "vertex");
        return node("in", "bool", [a.type === "edge" ? node("number", "int", [a]) : a, b]);
      default:
        return this.comparison(operator, a, b, span);
    }
  }

  arithmetic(op: Arithmetic, a: Located, b: Located, span: Span): Expr {
    this.expect(a, "number");
    this.expect(b, "number");
    if ((op === "divide" || op === "modulo") && dependsOnPath(b)) {
      const advice = "state a ratio without it, as in sum(e.a) <= 5 * sum(e.b) for an average";
      throw new SpecError(`${textOf(b.span)} depends on the path, so it cannot be a divisor; ${advice}`, span);
    }
    return arithmetic(op, a, b);
  }

  private comparison(operator: BinaryOperator, a: Located, b: Located, span: Span): Expr {
    if (operator === "==") return this.equality(a, b);
    if (operator === "!=") return not({ ...this.equality(a, b), span });
    this.expectAlike(a, b);
    if (a.type !== "text") this.expect(a, "number");
    const op = operator.endsWith("=") ? "atMost" : "less";
    return operator.startsWith("<") ? compare(op, a, b) : compare(op, b, a);
  }

  private equality(a: Located, b: Located): Expr {
    const isId = (value: Expr): boolean => value.op === "constant" && (value.type === "int" || value.type === "text");
    if (a.type === "vertex" && isId(b)) return equal(a, node("vertexWithId", "vertex", [b]));
    if (b.type === "vertex" && isId(a)) return this.equality(b, a);
    this.expectAlike(a, b);
    if (a.type === "edge") return equal(node("number", "int", [a]), node("number", "int", [b]));
    if (["path", "turn", "vertices", "edges", "area"].includes(a.type)) this.expect(a, "number");
    return equal(a, b);
  }

  private fallback(read: Located, otherwise: Located): Expr {
    const value = read.op === "unguarded" ? read.args[0] : read;
    if (value.op === "quantity") {
      this.expect(otherwise, "number");
      return read === value ? value : choose(hasQuantity(value.args[0]), value, otherwise);
    }
    const { column, op, args } = value.op === "decode" ? value.args[0] : value;
    if (op !== "column" || !column) {
      throw new SpecError(
        `${textOf(read.span)} is not a column; write ?? right after one, as in e.toll ?? 0`,
        read.span,
      );
    }
    this.expectAlike(read, otherwise);
    if (!columnSchema(this.schema, column).empty) return value;
    return choose(cell("filled", "bool", column, args[0]), value, otherwise);
  }
}
