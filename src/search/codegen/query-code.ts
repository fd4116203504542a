// Code that walks the product graph with the parameters of one query.
import { EARLIEST, LATEST } from "../../plan/derivation/clock.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Pricing } from "../../plan/derivation/pricing.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import type { Expr } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { Emitter } from "./emitter.js";
import { lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";
import { productFragments, type ProductWalker } from "./product-code.js";

export interface QueryWalker extends Pick<ProductWalker, "forEachArc"> {
  /** These two are there only for a clock, and are as in `Clock`. */
  timeAfter(node: number, arc: number, earliest: number): number;
  gainWithin(node: number, arc: number, earliest: number, latest: number): number;
}

export type QueryWalkerFactory = (query: Query) => QueryWalker;

export function generateQueryWalker(derivation: Derivation, weighing: Weighing & Pick<Pricing, "clock">): KernelSource {
  const emitter = new Emitter(derivation.program, derivation.ranges);
  const code = productFragments(derivation, weighing, emitter);
  const { weights, clock } = weighing;
  const weigh = (): string[] => weights.map((weight, i) => `weights[${i}] = ${emitter.code(weight, "step")};`);
  const window = [EARLIEST, LATEST].map((time) => emitter.code(time, "step"));
  const ofArc = (name: string, times: readonly string[], value: Expr): string =>
    lines(
      `${name}(slot, arc, ${times.join(", ")}) {`,
      code.unpackSlot(),
      "const v = head[arc];",
      `return ${emitter.code(value, "step")};`,
      "},",
    );
  const methods = lines(
    "forEachArc(slot, weights, visit) {",
    code.unpackSlot(),
    code.forEachArc((extend) => lines(extend, weigh(), `visit(${code.slot("step")}, arc);`)),
    "},",
    clock && [ofArc("timeAfter", window.slice(0, 1), clock.after), ofArc("gainWithin", window, clock.gain)],
  );
  return moduleOf(emitter, lines("return (query) => {", emitter.queryDeclarations(), "return {", methods, "};", "};"));
}
