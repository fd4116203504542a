import type { Derivation } from "../../plan/derive.js";
import { relax } from "../../plan/relax.js";
import { type Expr, namesOf, Reads } from "../../spec/core.js";
import { incrementOf } from "../../spec/linear.js";
import { COST, expressionsOf } from "../../plan/model.js";
import { Emitter } from "./emitter.js";
import { Fragments, lines } from "./fragments.js";
import { LabelSearch } from "./labels.js";
import { sweepOfRows } from "./rows.js";
import { dijkstraOnSlots, SLOT_DECLARATIONS, sweepOfSlots } from "./slots.js";

/** The body of a function, and the text and tables that it reads as `data`. */
export interface KernelSource {
  readonly code: string;
  readonly data: readonly unknown[];
}

export function indented(code: string): string {
  let depth = 0;
  const indent = (line: string): string => {
    if (line.startsWith("}")) depth--;
    const result = "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return result;
  };
  return `${code.split("\n").map(indent).join("\n")}\n`;
}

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

function queueOf(derivation: Derivation, emitter: Emitter): string {
  const { order } = derivation.engine;
  const weight = order === "dijkstra" && bucketWeight(derivation);
  if (!weight) return `const queue = queues.${order === "correcting" ? "arrivalOrder" : "heap"}();`;
  const isWhole = derivation.model.cost.type === "int";
  return `const queue = queues.buckets(${isWhole}, (arc, u, v) => ${emitter.code(weight, "step")});`;
}

function searchLoop(code: Fragments): string {
  const { store, order, counter } = code.derivation.engine;
  if (counter) return sweepOfRows(code, counter);
  if (store !== "slots") return new LabelSearch(code).source();
  return order === "topological" ? sweepOfSlots(code) : dijkstraOnSlots(code);
}

/** Source for the search of one derivation. It runs as a function of `graph`, `store`, `queues`, `runtime` and `data`. */
export function generateKernel(derivation: Derivation): KernelSource {
  const { program, ranges, engine } = derivation;
  const emitter = new Emitter(program, ranges);
  const code = new Fragments(derivation, emitter);
  const usesSlots = engine.store === "slots" && !engine.counter;
  const body = lines(code.prologue(), searchLoop(code));
  const queue = !(engine.store === "slots" && engine.order === "topological") && queueOf(derivation, emitter);
  const source = lines(
    '"use strict";',
    "// x_f is the function f of the path being extended, y_f that of the path with one more arc, from u to v.",
    "const { firstOut, head } = graph;",
    "const { vertexCount } = graph.schema;",
    usesSlots && SLOT_DECLARATIONS,
    emitter.kernelDeclarations(),
    queue,
    "return function search(query, start, goal, budget) {",
    emitter.queryDeclarations(),
    body,
    "return steps;",
    "};",
  );
  return { code: indented(source), data: emitter.data };
}

/** Source for a function from a query to the values of expressions that are fixed for it. */
export function generateConstants({ program, ranges }: Derivation, exprs: readonly Expr[]): KernelSource {
  const emitter = new Emitter(program, ranges);
  const values = exprs.map((expr) => emitter.code(expr, "end"));
  const body = lines(emitter.queryDeclarations(), `return [${values.join(", ")}];`);
  return {
    code: lines('"use strict";', emitter.kernelDeclarations(), "return (query) => {", body, "};"),
    data: emitter.data,
  };
}
