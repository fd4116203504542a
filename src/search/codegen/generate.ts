import { clockGain } from "../../plan/derivation/clock.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { COST, expressionsOf } from "../../plan/derivation/model.js";
import { relax } from "../../plan/derivation/relax.js";
import type { KernelDesign } from "../../plan/strategy/kernel.js";
import { type Expr, namesOf, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { choosesQueue, countsInOnes, LabelLoop } from "./labels.js";
import { type KernelSource, moduleOf } from "./module.js";
import { sweepOfRows } from "./rows.js";
import { dijkstraOnSlots, SLOT_DECLARATIONS, sweepOfSlots } from "./slots.js";

/** The least that an arc adds to the cost, if a queue may serve similar costs out of order. */
function bucketWeight({ model, ranges }: Derivation): Expr | undefined {
  const increment = incrementOf(model.cost) ?? clockGain(model.cost, ranges);
  const readers = expressionsOf({
    ...model,
    finish: model.accept,
    cost: { ...model.cost, step: increment ?? model.cost.step },
  });
  if (!increment || namesOf("call", readers).includes(COST)) return undefined;
  return relax(increment, "lo", (part) => !(part.reads & (Reads.PATH | Reads.PARAMETER)), ranges);
}

function queueOf(derivation: Derivation, design: KernelDesign, emitter: Emitter): string {
  const { order, relaxation } = design;
  if (choosesQueue(derivation, design))
    return `const queueFor = queues.byHeuristic(${countsInOnes(derivation, design)});`;
  if (countsInOnes(derivation, design)) return "const queue = queues.unitBuckets();";
  // Out of order, a search with resources would extend paths that others beat.
  const weight =
    order === "dijkstra" &&
    !relaxation &&
    derivation.layout.resources.length + derivation.model.later.length === 0 &&
    bucketWeight(derivation);
  if (!weight) return `const queue = queues.${order === "correcting" ? "arrivalOrder" : "heap"}();`;
  const isWhole = derivation.model.cost.type === "int";
  return `const queue = queues.buckets(${isWhole}, (arc, u, v) => ${emitter.code(weight, "step")});`;
}

function searchLoop(code: Fragments, design: KernelDesign): string {
  const { store, order, counter } = design;
  if (counter) return sweepOfRows(code, counter);
  if (store !== "slots") return new LabelLoop(code, design).source();
  return order === "topological" ? sweepOfSlots(code) : dijkstraOnSlots(code);
}

/** Source for the search of one derivation. It runs as a function of `graph`, `store`, `queues`, `runtime` and `data`. */
export function generateKernel(derivation: Derivation, design: KernelDesign): KernelSource {
  const { program, ranges } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments(derivation, emitter, design.approximation?.costBits);
  const loop = lines(code.prologue(), searchLoop(code, design));
  const hasQueue = design.store !== "slots" || design.order !== "topological";
  const body = lines(
    design.store === "slots" && !design.counter && SLOT_DECLARATIONS,
    hasQueue && queueOf(derivation, design, emitter),
    `return function search(query, start, incumbent, limits${design.store === "slots" ? "" : ", { heuristic, front, cycles, leadsToTarget } = {}"}) {`,
    emitter.queryDeclarations(),
    loop,
    "return steps;",
    "};",
  );
  return moduleOf(emitter, body);
}

/** Source for a function from a query to the values of expressions that are fixed for it. */
export function generateConstants({ program, ranges }: Derivation, exprs: readonly Expr[]): KernelSource {
  const emitter = new Emitter(program, ranges);
  const values = exprs.map((expr) => emitter.code(expr, "end"));
  return moduleOf(
    emitter,
    lines("return (query) => {", emitter.queryDeclarations(), `return [${values.join(", ")}];`, "};"),
  );
}
