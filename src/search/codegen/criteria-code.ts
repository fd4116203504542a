// Code that tells what one query asks of a spec's criteria.
import type { Criteria } from "../../plan/derivation/criteria.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { ZERO } from "../../spec/core/build.js";
import type { Expr } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";
import { productFragments } from "./product-code.js";

/** The empty path, and the values of the criteria's expressions there. */
export interface Outset {
  readonly node: number;
  readonly cost: number;
  readonly level: number;
  readonly later: number;
  readonly prices: readonly number[];
  /** By ceiling. Only a sum has been used at the start. */
  readonly used: readonly number[];
  readonly most: readonly number[];
}

/** Undefined if no path may start there. */
export type OutsetFinder = (query: Query, start: number) => Outset | undefined;

export function generateOutset(derivation: Derivation, criteria: Criteria): KernelSource {
  const { shape, prices, ceilings, gauge, later } = criteria;
  const emitter = new Emitter(derivation.program, derivation.ranges);
  const code = new Fragments(derivation, emitter);
  const valueOf = (expr: Expr = ZERO): string => emitter.code(expr, "end");
  const list = (exprs: readonly Expr[]): string => `[${exprs.map((expr) => valueOf(expr)).join(", ")}]`;
  const plainSums = shape.sums - (gauge ? 1 : 0);
  const search = code.forEachStart(
    lines(
      "return {",
      `node: ${productFragments(derivation, criteria, emitter).slot("start")},`,
      `cost: ${code.costAfter},`,
      `level: ${valueOf(gauge?.level)},`,
      `later: ${valueOf(later?.usage)},`,
      `prices: ${list(prices)},`,
      `used: ${list(ceilings.map(({ usage, column }) => (column < plainSums ? usage : ZERO)))},`,
      `most: ${list(ceilings.map(({ most }) => most))},`,
      "};",
    ),
  );
  return moduleOf(emitter, lines("return (query, start) => {", emitter.queryDeclarations(), search, "};"));
}
