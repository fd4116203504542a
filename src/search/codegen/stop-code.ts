// Code for the state that changes only at stops.
import type { Derivation } from "../../plan/derivation/derive.js";
import { isPacked, type Legs } from "../../plan/derivation/legs.js";
import { isInRange } from "../../plan/derivation/product-model.js";
import { relax } from "../../plan/derivation/relax.js";
import { readsOnly } from "../../plan/derivation/stop-state.js";
import { allOf } from "../../spec/core/build.js";
import { conjuncts, type Expr } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import type { InternTable } from "../core/intern-table.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { type KernelSource, moduleOf } from "./module.js";
import { asWholePath } from "./product-code.js";

/** A query's stops as an automaton that reads vertices. `flags` is its state as a number, or -1 if no path can go on. */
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

/** `states` numbers the states that are too wide to pack. It must be empty, and as wide as they have fields. */
export type StopMachineFactory = (query: Query, states: InternTable) => StopMachine;

/** Code that declares the fields from `flags`, and code for the number of their new values. */
function numbering(code: Fragments): { before: string[]; number: string } {
  if (isPacked(code.derivation.layout)) return { before: code.unpack(() => "flags"), number: code.pack(0) };
  const { fields } = code;
  const before = fields.map(
    (field, i) =>
      `const ${code.before(field)} = states.parts[${fields.length} * flags + ${i}]${field.type === "bool" ? " === 1" : ` + (${field.range.lo})`};`,
  );
  const tuple = code.emitter.shared("tuple", `new Int32Array(${fields.length})`);
  const stores = fields.map(
    (field, i) => `${tuple}[${i}] = ${code.after(field)}${field.type === "bool" ? "" : ` - (${field.range.lo})`}`,
  );
  return { before, number: `(${stores.join(", ")}, states.numberOfTuple(${tuple}))` };
}

export function generateStopMachine(derivation: Derivation, { flags, points, required }: Legs): KernelSource {
  const { program, ranges, model } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments({ ...derivation, layout: flags }, emitter);
  const isOwn = (part: Expr): boolean => readsOnly(part, code.fields);
  const alive = allOf([...code.fields.map(isInRange), relax(model.alive, "hi", isOwn, ranges)]);
  const list = (exprs: readonly Expr[]): string =>
    `[${exprs.map((expr) => (expr.type === "vertices" ? "..." : "") + emitter.operand(expr, "end")).join(", ")}]`;
  const [{ before, number }, whole] = [numbering(code), asWholePath(code)];
  const packed = `return ${emitter.operand(alive, "end")} ? ${number} : -1;`;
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
  return moduleOf(
    emitter,
    lines("return (query, states) => {", emitter.queryDeclarations(), "return {", methods, "};", "};"),
  );
}
