import { OpqError } from "../errors.js";
import type { ColumnSchema, Schema } from "../graph/schema.js";
import { weightColumns } from "../graph/weight-columns.js";
import type { Source } from "../spec/core/source.js";

export function weightCandidates({ edgeColumns }: Schema): ColumnSchema[] {
  return weightColumns(edgeColumns);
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
