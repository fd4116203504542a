import type { Derivation } from "../../plan/derivation/derive.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import { relax } from "../../plan/derivation/relax.js";
import { type Expr, namesOf, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import { COST, expressionsOf } from "../../plan/derivation/model.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { countsInOnes, LabelLoop } from "./labels.js";
import { type KernelSource, moduleOf } from "./module.js";
import { sweepOfRows } from "./rows.js";
import { dijkstraOnSlots, SLOT_DECLARATIONS, sweepOfSlots } from "./slots.js";

/** The least that an arc adds to the cost, if a queue may serve similar costs out of order. */
function bucketWeight({ model, ranges }: Derivation): Expr | undefined {
  const increment = incrementOf(model.cost);
  const readers = expressionsOf({
    ...model,
    finish: model.accept,
    cost: { ...model.cost, step: increment ?? model.cost.step },
  });
  if (!increment || namesOf("call", readers).includes(COST)) return undefined;
  return relax(increment, "lo", (part) => !(part.reads & (Reads.PATH | Reads.PARAMETER)), ranges);
}

function queueOf(derivation: Derivation, emitter: Emitter, isGuided: boolean): string {
  const { order } = derivation.engine;
  if (countsInOnes(derivation, isGuided)) return "const queue = queues.unitBuckets();";
  // Out of order, a search with resources would extend paths that others beat.
  const weight =
    order === "dijkstra" &&
    !isGuided &&
    derivation.layout.resources.length + derivation.model.later.length === 0 &&
    bucketWeight(derivation);
  if (!weight) return `const queue = queues.${order === "correcting" ? "arrivalOrder" : "heap"}();`;
  const isWhole = derivation.model.cost.type === "int";
  return `const queue = queues.buckets(${isWhole}, (arc, u, v) => ${emitter.code(weight, "step")});`;
}

function searchLoop(code: Fragments, relaxation?: Relaxation): string {
  const { store, order, counter } = code.derivation.engine;
  if (counter) return sweepOfRows(code, counter);
  if (store !== "slots") return new LabelLoop(code, relaxation).source();
  return order === "topological" ? sweepOfSlots(code) : dijkstraOnSlots(code);
}

/** Source for the search of one derivation. It runs as a function of `graph`, `store`, `queues`, `runtime` and `data`. */
export function generateKernel(derivation: Derivation, relaxation?: Relaxation): KernelSource {
  const { program, ranges, engine } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments(derivation, emitter);
  const loop = lines(code.prologue(), searchLoop(code, relaxation));
  const hasQueue = engine.store !== "slots" || engine.order !== "topological";
  const body = lines(
    engine.store === "slots" && !engine.counter && SLOT_DECLARATIONS,
    hasQueue && queueOf(derivation, emitter, relaxation !== undefined),
    `return function search(query, start, incumbent, limits${engine.store === "slots" ? "" : ", { heuristic, front, cycles } = {}"}) {`,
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
