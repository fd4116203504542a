import { OpqError } from "../errors.js";
import type { Schema } from "../graph/schema.js";
import type { Source } from "../spec/source.js";

const WEIGHT_NAMES = ["weight", "cost", "time", "length", "distance", "dist"];

/** What a query with no spec means: the least total of the graph's weight column, or the fewest edges if it has none. */
export function defaultSpec({ edgeColumns }: Schema): Source {
  const file = "(default spec)";
  const numeric = edgeColumns.filter(({ type }) => type === "int" || type === "real");
  const named = WEIGHT_NAMES.flatMap((usual) => edgeColumns.filter(({ name }) => name.toLowerCase() === usual));
  const column = named[0] ?? numeric[0];
  if (!column) return { file, text: "minimize hops(x)" };
  const name = /^[A-Za-z_]\w*$/.test(column.name)
    ? column.name
    : `"${column.name.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const text = `minimize sum(e.${name})`;
  if (named.length > 0 || numeric.length === 1) return { file, text };
  const names = numeric.map((candidate) => candidate.name).join(", ");
  throw new OpqError(`any of the columns ${names} could be the weight; say which, as in -e '${text}'`);
}
