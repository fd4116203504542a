import { OpqError } from "../errors.js";
import type { ColumnSchema, Schema } from "../graph/schema.js";
import type { Source } from "../spec/core/source.js";

const WEIGHT_NAMES = ["weight", "cost", "time", "length", "distance", "dist"];

/** The column with a usual name for a weight, or else all those that hold numbers. */
export function weightCandidates({ edgeColumns }: Schema): ColumnSchema[] {
  const named = WEIGHT_NAMES.flatMap((usual) => edgeColumns.filter(({ name }) => name.toLowerCase() === usual));
  return named.length > 0 ? [named[0]] : edgeColumns.filter(({ type }) => type === "int" || type === "real");
}

/** What a query with no spec means: the least total of the graph's weight column, or the fewest edges if it has none. */
export function defaultSpec(schema: Schema): Source {
  const file = "(default spec)";
  const candidates = weightCandidates(schema);
  const [column] = candidates;
  if (!column) return { file, text: "minimize hops(x)" };
  const name = /^[A-Za-z_]\w*$/.test(column.name)
    ? column.name
    : `"${column.name.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const text = `minimize sum(e.${name})`;
  if (candidates.length === 1) return { file, text };
  const names = candidates.map((candidate) => candidate.name).join(", ");
  throw new OpqError(`any of the columns ${names} could be the weight; say which, as in -e '${text}'`);
}
