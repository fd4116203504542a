// Code that walks the product graph with the parameters of one query.
import type { Direction } from "../../digraph/blend.js";
import type { Digraph } from "../../digraph/digraph.js";
import { EARLIEST, LATEST } from "../../plan/derivation/clock.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { placeFieldOf } from "../../plan/derivation/layout.js";
import type { Pricing } from "../../plan/derivation/pricing.js";
import { relax } from "../../plan/derivation/relax.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import { type Expr, findAll, Reads } from "../../spec/core/core.js";
import { FREE, type Query } from "../core/answers.js";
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

/** Each writes the weights of the arcs that leave, or enter, a range of nodes. A closed arc weighs infinity. */
export type Weigher = Record<Direction, (start: number, end: number, weights: readonly Float64Array[]) => void>;

/** The digraph is the product graph that all queries share. */
export type WeigherFactory = (query: Query, digraph: Digraph) => Weigher;

export function generateWeigher(derivation: Derivation, weighing: Weighing): KernelSource {
  const emitter = new Emitter(derivation.program, derivation.ranges);
  const code = productFragments(derivation, weighing, emitter);
  const { product, weights } = weighing;
  const isPlain = product.layout.states === 1 && !placeFieldOf(product.layout);
  const arcAt = (position: string): string => (isPlain ? position : `graphArc[${position}]`);
  // With no state the digraph is the graph itself, which has the arcs to dead states too.
  const choices = isPlain ? code.choices() : [];
  const exprs = [product.canStep, product.alive, ...weights];
  const hasFields = code.fields.length > 0;
  const readsTail = hasFields || findAll(exprs, ({ op }) => op === "source").length > 0;
  const weigh = lines(
    (hasFields || exprs.some(({ reads }) => reads & Reads.VERTEX)) && "const v = head[arc];",
    weights.map((_, i) => `weights${i}[i] = Infinity;`),
    choices.map(({ name, count }) => `for (let ${name} = 0; ${name} < ${count}; ${name}++) {`),
    isPlain ? code.newPath("step") : code.unless(product.canStep, "step"),
    weights.map((weight, i) => `weights${i}[i] = ${emitter.code(weight, "step")};`),
    choices.map(() => "}"),
  );
  const named = weights.map((_, i) => `const weights${i} = weights[${i}];`);
  const body = lines(
    "return (query, { firstOut: first, firstIn, tail, inArc, graphArc }) => {",
    emitter.queryDeclarations(),
    "return {",
    "forward(start, end, weights) {",
    named,
    // The end of a node's arcs is a coin toss to the processor, so there is no loop over nodes unless they are read.
    readsTail && ["for (let slot = start; slot < end; slot++) {", code.unpackSlot()],
    `for (let i = first[${readsTail ? "slot" : "start"}], last = first[${readsTail ? "slot + 1" : "end"}]; i < last; i++) {`,
    `const arc = ${arcAt("i")};`,
    weigh,
    "}",
    readsTail && "}",
    "},",
    "backward(start, end, weights) {",
    named,
    "for (let i = firstIn[start], last = firstIn[end]; i < last; i++) {",
    readsTail && ["const slot = tail[i];", code.unpackSlot()],
    `const arc = ${arcAt("inArc[i]")};`,
    weigh,
    "}",
    "},",
    "};",
    "};",
  );
  return moduleOf(emitter, body);
}

/** Whether any path may take an arc from `u` to `v`, in one query. */
export type ArcTestFactory = (query: Query) => (u: number, arc: number, v: number) => boolean;

/** Undefined unless the parameters close some arcs. */
export function generateArcTest({ program, ranges, model }: Derivation): KernelSource | undefined {
  const mayStep = relax(model.canStep, "hi", (part) => !(part.reads & Reads.PATH), ranges);
  if (!(mayStep.reads & Reads.PARAMETER)) return undefined;
  const emitter = new Emitter(program, ranges);
  const test = emitter.code(mayStep, "step");
  return moduleOf(
    emitter,
    lines("return (query) => {", emitter.queryDeclarations(), `return (u, arc, v) => ${test};`, "};"),
  );
}

/** For code that reads no parameter and no end. */
export const NO_QUERY: Query = { from: FREE, to: FREE, parameters: [] };
