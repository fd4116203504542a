import type { Digraph, Weights } from "./digraph.js";

/** 1 for each node that a path from the roots, or backward to them, can reach. Arcs of infinite weight are closed. */
export function reachable(
  { firstOut, head, firstIn, tail, inArc }: Omit<Digraph, "nodeCount">,
  roots: Iterable<number>,
  direction: "forward" | "backward",
  weights?: Weights,
): Uint8Array {
  const isForward = direction === "forward";
  const [first, ends] = isForward ? [firstOut, head] : [firstIn, tail];
  const isReached = new Uint8Array(firstOut.length - 1);
  const pending = [...roots];
  for (const root of pending) isReached[root] = 1;
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (let i = first[node]; i < first[node + 1]; i++) {
      if (isReached[ends[i]] || weights?.[isForward ? i : inArc[i]] === Infinity) continue;
      isReached[ends[i]] = 1;
      pending.push(ends[i]);
    }
  }
  return isReached;
}
