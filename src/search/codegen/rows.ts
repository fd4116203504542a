// The sweep of a DAG whose only state is a counter. The loops over counts are in RowStore; this feeds it arcs.
import type { CounterSweep } from "../../plan/strategy/kernel.js";
import { type Fragments, lines } from "./fragments.js";

export function sweepOfRows(code: Fragments, { shift, increment, accepted }: CounterSweep): string {
  const { emitter, derivation } = code;
  const [counter] = derivation.layout.packed;
  const { lo, hi } = counter.range;
  return lines(
    "store.clear();",
    "for (let rank = 0; rank < vertexCount; rank++) {",
    "const v = graph.topologicalOrder[rank];",
    "for (let incoming = graph.firstIn[v]; incoming < graph.firstIn[v + 1]; incoming++) {",
    "const arc = graph.inArc[incoming];",
    "const u = graph.tail[incoming];",
    "if (!store.isReached(u)) continue;",
    code.unless(derivation.model.canStep, "step"),
    `store.useArc(incoming, ${emitter.code(shift, "step")}, ${emitter.code(increment, "step")});`,
    "}",
    "let row = store.gather(v);",
    "for (let isStart = start < 0 || start === v; isStart; isStart = false) {",
    code.newPath("start"),
    `row = store.start(v, ${code.pack(0)}, ${code.costAfter});`,
    "}",
    "if (row === undefined) continue;",
    `limits.check(0, ${hi - lo + 1});`,
    `steps += ${hi - lo + 1};`,
    "if (v !== target && target >= 0) continue;",
    `for (let count = ${Math.max(accepted.lo, lo) - lo}; count <= ${Math.min(accepted.hi, hi) - lo}; count++) {`,
    `const ${code.costAfter} = row[count];`,
    `if (${code.costAfter} === Infinity) continue;`,
    `const ${code.after(counter)} = count + ${lo};`,
    code.offer(`v * ${hi - lo + 1} + count`),
    "}",
    "if (v === target) break;",
    "}",
  );
}
