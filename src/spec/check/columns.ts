import { didYouMean } from "../../errors.js";
import type { Schema } from "../../graph/schema.js";
import { cell, node } from "../core/build.js";
import { type ColumnReference, columnSchema, columnsOf, type Expr, findAll, type Located } from "../core/core.js";
import { type Span, SpecError, textOf } from "../core/source.js";
import type { Name } from "../syntax/syntax.js";

const NAMES_SHOWN = 12;

function columnNames(schema: Schema, of: ColumnReference["of"]): string[] {
  return columnsOf(schema, of).map((column) => column.name);
}

function unknownColumn(schema: Schema, of: ColumnReference["of"], { text, span }: Name): SpecError {
  const names = columnNames(schema, of);
  const isOfOtherKind = of !== "turn" && columnNames(schema, of === "edge" ? "vertex" : "edge").includes(text);
  const listing = names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", ..." : "");
  const advice = isOfOtherKind
    ? `; it is a column of the ${of === "edge" ? `vertices: write v.${text}` : `edges: write e.${text}`}`
    : of === "vertex" && text === "id"
      ? "; write id(v)"
      : didYouMean(text, names) || (names.length > 0 ? `; it has ${listing}` : "; it has none");
  return new SpecError(`the graph has no ${of} column ${JSON.stringify(text)}${advice}`, span);
}

function findColumn(schema: Schema, of: ColumnReference["of"], name: Name): number {
  const names = columnNames(schema, of);
  if (names.includes(name.text)) return names.indexOf(name.text);
  const fits = names.filter((candidate) => candidate.toLowerCase() === name.text.toLowerCase());
  if (fits.length === 0) throw unknownColumn(schema, of, name);
  if (fits.length === 1) return names.indexOf(fits[0]);
  throw new SpecError(`"${name.text}" could be the column ${fits.join(" or ")}; spell it in the same case`, name.span);
}

export function readColumn(schema: Schema, owner: Located, name: Name, span: Span): Expr {
  if (owner.type !== "edge" && owner.type !== "vertex" && owner.type !== "turn") {
    throw new SpecError(
      `${textOf(owner.span)} has no columns; expected an edge or a vertex before the "."`,
      owner.span,
    );
  }
  const column = { of: owner.type, index: findColumn(schema, owner.type, name) };
  const { type, empty } = columnSchema(schema, column);
  if (type === "text") return cell("decode", type, column, cell("column", "int", column, owner));
  const value = cell("column", type, column, owner);
  // Where only positions on edges have empty cells, those count as 0: the spec was sound without them.
  return empty?.count ? node("unguarded", type, [value], { column, span }) : value;
}

/** Refuses reads of columns with empty cells that no `??` has claimed. */
export function checkEmptyCells(schema: Schema, exprs: readonly Expr[]): void {
  for (const { column, span, type } of findAll(exprs, (expr) => expr.op === "unguarded")) {
    if (!span) continue;
    if (!column) {
      throw new SpecError(`the text may hold no number; say what to use there, as in ${textOf(span)} ?? 0`, span);
    }
    const { name, empty } = columnSchema(schema, column);
    const cells = empty?.count === 1 ? "an empty cell," : `${empty?.count} empty cells, such as`;
    const advice = `say what to use there, as in ${textOf(span)} ?? ${type === "bool" ? "false" : "0"}`;
    throw new SpecError(`the column ${JSON.stringify(name)} has ${cells} ${empty?.example}; ${advice}`, span);
  }
}
