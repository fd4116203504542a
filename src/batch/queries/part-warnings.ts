import { isMeasure } from "../../graph/positions.js";
import type { ColumnSchema, Schema } from "../../graph/schema.js";
import { splitSchema } from "../../graph/split/split-schema.js";
import { compilePlan, type Plan } from "../../plan/plan.js";
import { totalledColumn } from "../../search/core/summands.js";
import { columnSchema, directCalls, type Expr, expressionsOfProgram, findAll, isNumber } from "../../spec/core/core.js";

/** A warning for each column that the spec sums although a part of an edge has the whole edge's value of it. */
function unsharedColumnWarnings({ schema, cases, inDoubles }: Plan): string[] {
  const amountsIn = (expr: Expr): Expr[] => {
    if (!isNumber(expr.type)) return [];
    if (expr.op === "column") return expr.column?.of === "edge" ? [expr] : [];
    const amounts = expr.args.flatMap(amountsIn);
    // A measure's share carries over to its product with a rate.
    const isScaled = (expr.op === "multiply" || expr.op === "divide") && amounts.some(isShared);
    return isScaled ? amounts.filter(isShared) : amounts;
  };
  const isShared = ({ column }: Expr): boolean => isMeasure(schema, columnSchema(schema, column!));
  const summedIn = (expr: Expr): Expr[] => {
    const isSum = (expr.op === "add" || expr.op === "subtract") && directCalls(expr).length > 0;
    return isSum ? amountsIn(expr) : expr.args.flatMap(summedIn);
  };
  const summed = (inDoubles?.cases ?? cases).flatMap(({ functions }) =>
    functions.flatMap(({ step }) => summedIn(step)),
  );
  const names = summed.filter((expr) => !isShared(expr)).map(({ column }) => columnSchema(schema, column!).name);
  return [...new Set(names)].map((name) => unshared("the spec", name));
}

function unshared(who: string, name: string): string {
  return (
    `${who} sums ${JSON.stringify(name)}, which is no measure, so each part of an edge counts as the whole edge; ` +
    "to share it by length, load the graph with it in --measures"
  );
}

const columnsNamed = (schema: Schema, totals: readonly string[]): ColumnSchema[] =>
  totals.map((name) => schema.edgeColumns[totalledColumn(schema, name)]);

export function emptyTotalWarnings(schema: Schema, totals: readonly string[] = []): string[] {
  return columnsNamed(schema, totals).flatMap(({ name, empty }) =>
    empty ? `--totals counts the empty cells of ${JSON.stringify(name)} as 0, such as that of ${empty.example}` : [],
  );
}

/** A warning for each vertex column that the spec reads with no `??`, although a position has an empty cell there. */
function emptyCellWarnings({ schema, source, options }: Plan): string[] {
  const split = splitSchema(schema, 1);
  const exprs = compilePlan(split, source, options).cases.flatMap(expressionsOfProgram);
  const columnsUnder = (wanted: Expr["op"]): ColumnSchema[] =>
    findAll(exprs, ({ op, column }) => op === wanted && column?.of === "vertex").map(({ column }) =>
      columnSchema(split, column!),
    );
  const guarded = columnsUnder("filled");
  return [...new Set(columnsUnder("column"))]
    .filter((column) => column.empty && column.type !== "text" && !guarded.includes(column))
    .map(({ name, type }) => {
      const blank = type === "bool" ? "false" : "0";
      return `a position on an edge has no ${JSON.stringify(name)}, so the spec reads ${blank} there; say what to use with ??, or give --snap vertex`;
    });
}

/** What a spec may get wrong on parts of edges. */
export function partWarnings(plan: Plan, totals: readonly string[] = []): string[] {
  const ofTotals = columnsNamed(plan.schema, totals).filter((column) => !isMeasure(plan.schema, column));
  return [
    ...unsharedColumnWarnings(plan),
    ...ofTotals.map(({ name }) => unshared("--totals", name)),
    ...emptyCellWarnings(plan),
  ];
}
