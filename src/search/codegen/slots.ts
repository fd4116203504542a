// Searches that keep one path per slot of a dense array.
import { BLOCK_BITS } from "../../digraph/dirty-blocks.js";
import type { Site } from "./emitter.js";
import { type Fragments, lines } from "./fragments.js";

export const SLOT_DECLARATIONS = "const { cost, lastArc, parents } = store;\nconst isBlockDirty = store.dirty.flags;";

/** Keeps the new path if it is the best yet in its slot. */
function improve(code: Fragments, site: Site): string {
  const { states } = code.derivation.layout;
  return lines(
    `const next = ${code.slot(site)};`,
    `if (${code.costAfter} >= cost[next]) continue;`,
    code.skipIfHopeless(),
    `cost[next] = ${code.costAfter};`,
    `lastArc[next] = ${site === "step" ? "arc" : -1};`,
    site === "step" && (states > 1 || code.place !== undefined) && "parents[next] = slot;",
    code.offer("next"),
  );
}

export function dijkstraOnSlots(code: Fragments): string {
  const keep = (site: Site): string =>
    lines(improve(code, site), `isBlockDirty[next >> ${BLOCK_BITS}] = 1;`, `queue.push(${code.costAfter}, next);`);
  return lines(
    "store.clear();",
    "queue.clear();",
    code.forEachStart(keep("start")),
    `for (let slot = queue.pop(); slot >= 0 && !(${code.isHopeless("queue.floor")}); slot = queue.pop()) {`,
    `const ${code.costBefore} = queue.key;`,
    `if (${code.costBefore} > cost[slot]) continue;`,
    code.checkLimits("queue.bytes"),
    code.unpackSlot(),
    code.forEachArc((extend) => lines(extend, keep("step"))),
    "}",
  );
}

/** Each vertex has a row of slots. It is cleared when first reached, and read only between its extreme states. */
export function sweepOfSlots(code: Fragments): string {
  const { states } = code.derivation.layout;
  const { emitter } = code;
  emitter.shared("lowest", "new Int32Array(vertexCount)");
  emitter.shared("highest", "new Int32Array(vertexCount)");
  const openRow = lines(
    "if (highest[v] < 0) {",
    `cost.fill(NaN, v * ${states}, (v + 1) * ${states});`,
    `lowest[v] = (v + 1) * ${states};`,
    "highest[v] = 0;",
    "}",
  );
  const widenRow = lines("if (next < lowest[v]) lowest[v] = next;", "if (next > highest[v]) highest[v] = next;");
  const extendRow = (extend: string): string =>
    lines(
      openRow,
      "for (let slot = lowest[u], end = highest[u]; slot <= end; slot++) {",
      `const ${code.costBefore} = cost[slot];`,
      `if (${code.costBefore} !== ${code.costBefore}) continue;`,
      code.checkLimits("0"),
      `const state = slot - u * ${states};`,
      code.unpack(() => "state"),
      extend,
      improve(code, "step"),
      widenRow,
      "}",
    );
  return lines(
    "highest.fill(-1);",
    code.forEachStart(lines(openRow, improve(code, "start"), widenRow)),
    "for (let rank = 0; rank < vertexCount; rank++) {",
    "const u = graph.topologicalOrder[rank];",
    "if (u === target) break;",
    "if (highest[u] < 0 || lowest[u] > highest[u]) continue;",
    code.forEachArc(extendRow),
    "}",
  );
}
