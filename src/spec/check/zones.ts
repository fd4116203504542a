import { call, cell, EDGE, source, TRUE } from "../core/build.js";
import type { Checker } from "./check.js";
import { type Expr, findAll } from "../core/core.js";
import { ALL, lowerFold } from "./folds.js";

/** Holds on the paths that meet zones only at their ends. A spec that reads the column itself takes charge of it. */
export function keepsOutOfZones(checker: Checker, spec: readonly Expr[]): Expr {
  const index = checker.schema.throughColumn;
  if (index === undefined) return TRUE;
  if (findAll(spec, ({ column }) => column?.of === "vertex" && column.index === index).length > 0) return TRUE;
  const use = {
    label: "that no zone is passed through",
    argument: cell("column", "bool", { of: "vertex", index }, source(EDGE)),
    range: "pairs",
    mayBeNegative: false,
  } as const;
  return call(checker.define("zones", (name) => lowerFold(ALL, { name, ...use })));
}
