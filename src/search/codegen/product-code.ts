// Code that walks the product graph: to build it, and to connect a query to its nodes.
import type { Derivation } from "../../plan/derivation/derive.js";
import { layOut } from "../../plan/derivation/layout.js";
import { isPacked } from "../../plan/derivation/legs.js";
import { relax } from "../../plan/derivation/relax.js";
import type { Relaxation, Weighing } from "../../plan/derivation/relaxation.js";
import { allOf, and, call, TRUE, ZERO } from "../../spec/core/build.js";
import { type Expr, namesOf } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";
import { isInRange } from "../../plan/derivation/product-model.js";

export interface ProductWalker {
  /** Gives the node of the empty path at each vertex, or only at `start`. */
  forEachStart(visit: (node: number) => void, start?: number): void;
  /** Gives each arc that leaves a node, with its weights in `weights`. */
  forEachArc(node: number, weights: Float64Array, visit: (next: number, arc: number) => void): void;
}

/** A query's view of the product graph. `flags` are the packed flags of its stops. */
export interface Connector {
  stops(): number[];
  /** Whether a path at this node can be feasible. */
  mayAccept(node: number): boolean;
  // The rest is there only for legs, and `accepts` only if their flags are packed.
  accepts(node: number, flags: number): boolean;
  start(vertex: number): { node: number; cost: number; flags: number } | undefined;
}

/** The fragments of a search that knows only what the product graph does. */
export function productFragments(derivation: Derivation, { product }: Weighing, emitter: Emitter): Fragments {
  const { layout, canStart, canStep, alive } = product;
  const cost = { ...derivation.model.cost, base: ZERO, step: ZERO };
  return new Fragments(
    { ...derivation, layout, cycleEffect: undefined, model: { ...derivation.model, cost, canStart, canStep, alive } },
    emitter,
  );
}

export function generateWalker(derivation: Derivation, relaxation: Weighing): KernelSource {
  const emitter = new Emitter(derivation.program, derivation.ranges);
  const code = productFragments(derivation, relaxation, emitter);
  const weigh = (): string[] =>
    relaxation.weights.map((weight, i) => `weights[${i}] = ${emitter.code(weight, "step")};`);
  const body = lines(
    "return {",
    "forEachStart(visit, start = -1) {",
    code.forEachStart(`visit(${code.slot("start")});`),
    "},",
    "forEachArc(slot, weights, visit) {",
    code.unpackSlot(),
    code.forEachArc((extend) => lines(extend, weigh(), `visit(${code.slot("step")}, arc);`)),
    "},",
    "};",
  );
  return moduleOf(emitter, body);
}

/** Lets code about a whole path read the values that were unpacked for the path before a step. */
export function asWholePath(code: Fragments): string[] {
  return code.fields.map((field) => `const ${code.after(field)} = ${code.before(field)};`);
}

function startMethod(derivation: Derivation, relaxation: Relaxation, flags: Fragments): string {
  const { emitter } = flags;
  const { model } = derivation;
  const { layout } = relaxation.product;
  const nodes = new Fragments(
    { ...derivation, layout, model: { ...model, canStep: TRUE, alive: relaxation.product.alive } },
    emitter,
  );
  const once = (...body: Parameters<typeof lines>): string => lines("do {", ...body, "} while (false);");
  return lines(
    "start(v) {",
    once(
      nodes.newPath("start"),
      flags.newValues("start"),
      flags.unless(allOf(flags.fields.map(isInRange)), "end"),
      `return { node: ${nodes.slot("start")}, cost: ${nodes.costAfter}, flags: ${flags.pack(0)} };`,
    ),
    "},",
  );
}

export type ConnectorFactory = (query: Query) => Connector;

export function generateConnector(derivation: Derivation, relaxation: Relaxation): KernelSource {
  const { program, ranges, model } = derivation;
  const { product, legs, stops } = relaxation;
  const emitter = new Emitter(program, ranges);
  const nodes = productFragments(derivation, relaxation, emitter);
  const hasFlags = legs !== undefined && isPacked(legs.flags);
  const flags =
    legs && new Fragments({ ...derivation, layout: hasFlags ? legs.flags : layOut([], [], ranges) }, emitter);
  const list = (exprs: readonly Expr[]): string => `[${exprs.map((expr) => emitter.code(expr, "end")).join(", ")}]`;
  const isKnown = (part: Expr): boolean =>
    namesOf("call", [part]).every((name) => product.knows(call({ name, type: "int" })));
  const test = (heading: string, condition: Expr, ...declarations: string[]): string =>
    lines(
      heading,
      nodes.unpackSlot(),
      asWholePath(nodes),
      declarations,
      "const v = u;",
      `return ${emitter.code(and(product.alive, condition), "end")};`,
      "},",
    );
  const methods = lines(
    `stops: () => ${list(stops.map(({ vertex }) => vertex))},`,
    test("mayAccept(slot) {", relax(model.accept, "hi", isKnown, ranges)),
    flags &&
      hasFlags &&
      test("accepts(slot, flags) {", model.accept, ...flags.unpack(() => "flags"), ...asWholePath(flags)),
    flags && startMethod(derivation, relaxation, flags),
  );
  return moduleOf(emitter, lines("return (query) => {", emitter.queryDeclarations(), "return {", methods, "};", "};"));
}
