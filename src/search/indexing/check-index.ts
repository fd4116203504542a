// Whether an index suits a plan.
import { isDeepStrictEqual } from "node:util";
import { OpqError } from "../../errors.js";
import { type Index, INDEX_FORMAT } from "../../hierarchy/index-file.js";
import { INDEX_SHAPING, type SpeedUp } from "../../plan/derivation/speed-ups.js";
import { compilePlan, type Plan, planIdentity, sourceOfIdentity } from "../../plan/plan.js";
import { type Expr, expressionsOfProgram } from "../../spec/core/core.js";
import { indexKeyOf } from "./plan-for-index.js";

/** A key holds the names of the automata's tables, but a name means one table only within one spec. */
function tablesOf({ cases }: Plan, key: string): Map<unknown, Expr["table"]> {
  const tables = new Map<unknown, Expr["table"]>();
  const collect = ({ table, value, args }: Expr): void => {
    if (table && key.includes(String(value))) tables.set(value, table);
    args.forEach(collect);
  };
  cases.flatMap(expressionsOfProgram).forEach(collect);
  return tables;
}

/** Whether the plan that the index was made for has the same product graph, however the two are written. */
function hasSameProduct(index: Index, plan: Plan): boolean {
  try {
    const made = sourceOfIdentity(index.plan);
    if (!made) return false;
    const other = compilePlan(plan.schema, { text: made.text, file: "" }, { defines: made.defines });
    // Switching a speed-up off never costs a plan its index.
    const isSame = (without: readonly SpeedUp[]): boolean =>
      indexKeyOf({ ...other, options: { without } }) === indexKeyOf({ ...plan, options: { without } });
    return [[], INDEX_SHAPING].some(isSame) && isDeepStrictEqual(tablesOf(other, index.key), tablesOf(plan, index.key));
  } catch (error) {
    if (error instanceof OpqError) return false;
    throw error;
  }
}

/** Refuses an index that was made for another graph, or for a plan with other weights, states or usable edges. */
export function checkIndex(index: Index, plan: Plan): void {
  const isOwnGraph = index.graph === plan.schema.fingerprint;
  if (isOwnGraph && (index.plan === planIdentity(plan) || hasSameProduct(index, plan))) return;
  const place = index.file === undefined ? undefined : { file: index.file };
  throw new OpqError(
    `the index was made for another ${isOwnGraph ? "plan" : "graph"}; rebuild it with ${INDEX_FORMAT.madeBy}`,
    place,
  );
}
