// How much of one path another shares, for alternative routes.
import { POWERS_OF_TEN } from "../../graph/decimals.js";
import type { Schema } from "../../graph/schema.js";
import { cell, counted, EDGE, ONE } from "../../spec/core/build.js";
import { directCalls, type Expr, isNumber, type Program } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";

export interface Sharing {
  readonly measure: "cost" | "length" | "edges";
  /** What an edge counts for. A cost is as it is minimized. */
  readonly amount: Expr;
}

function lengthIn({ edgeColumns }: Schema): Expr | undefined {
  const index = edgeColumns.findIndex(({ name }) => name === "length");
  if (index < 0) return undefined;
  const { type, min, max, empty, places } = edgeColumns[index];
  if (!isNumber(type) || empty || min < 0 || max === Infinity) return undefined;
  const length = cell("column", type, { of: "edge", index }, EDGE);
  return type === "real" && typeof places === "number" ? counted("scale", length, POWERS_OF_TEN[places]) : length;
}

/** Only a sum can be divided among a path's edges. Under any other objective, lengths or else edges are counted. */
export function sharingOf({ objective, functions }: Program, schema: Schema): Sharing {
  const total = functions.find(({ name }) => name === directCalls(objective)[0]?.value);
  const increment = total && incrementOf(total);
  if (increment) return { measure: "cost", amount: increment };
  const length = lengthIn(schema);
  return length ? { measure: "length", amount: length } : { measure: "edges", amount: ONE };
}
