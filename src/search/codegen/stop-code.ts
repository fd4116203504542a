// Code for the state that changes only at stops.
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Legs } from "../../plan/derivation/legs.js";
import { isInRange } from "../../plan/derivation/product-model.js";
import { relax } from "../../plan/derivation/relax.js";
import { readsOnly } from "../../plan/derivation/stop-state.js";
import { allOf } from "../../spec/core/build.js";
import { conjuncts, type Expr } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";
import { asWholePath } from "./product-code.js";

/** A query's stops as an automaton that reads vertices. `flags` is its packed state, or -1 if no path can go on. */
export interface StopMachine {
  /** The vertices at which the state may change. They may repeat, and are negative where an id names none. */
  points(): number[];
  start(vertex: number): number;
  visit(flags: number, vertex: number): number;
  /** Whether a path that ends here meets the conditions on its stops alone. */
  accepts(flags: number, vertex: number): boolean;
  required(): number[];
  /** A bit for each of the required stops that is still to be made. */
  due(flags: number): number;
}

export type StopMachineFactory = (query: Query) => StopMachine;

export function generateStopMachine(derivation: Derivation, { flags, points, required }: Legs): KernelSource {
  const { program, ranges, model } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments({ ...derivation, layout: flags }, emitter);
  const isOwn = (part: Expr): boolean => readsOnly(part, code.fields);
  const alive = allOf([...code.fields.map(isInRange), relax(model.alive, "hi", isOwn, ranges)]);
  const list = (exprs: readonly Expr[]): string =>
    `[${exprs.map((expr) => (expr.type === "vertices" ? "..." : "") + emitter.operand(expr, "end")).join(", ")}]`;
  const [before, whole] = [code.unpack(() => "flags"), asWholePath(code)];
  const packed = `return ${emitter.operand(alive, "end")} ? ${code.pack(0)} : -1;`;
  const bits = required.map(({ isPending }, i) => `(${emitter.operand(isPending, "end")} ? ${1 << i} : 0)`);
  const accept = allOf(conjuncts(model.accept).filter(isOwn));
  const methods = lines(
    `points: () => ${list(points)},`,
    `required: () => ${list(required.map(({ vertex }) => vertex))},`,
    ["start(v) {", ...code.newValues("start"), packed, "},"],
    ["visit(flags, v) {", ...before, ...code.newValues("step"), packed, "},"],
    ["accepts(flags, v) {", ...before, ...whole, `return ${emitter.code(accept, "end")};`, "},"],
    ["due(flags) {", ...before, ...whole, `return ${bits.join(" | ") || 0};`, "},"],
  );
  return moduleOf(emitter, lines("return (query) => {", emitter.queryDeclarations(), "return {", methods, "};", "};"));
}
