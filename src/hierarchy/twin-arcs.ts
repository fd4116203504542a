import type { Digraph, Weights } from "../digraph/digraph.js";

/**
 * For the first of the lightest open arcs from each node to each other, the same in reverse.
 * Undefined unless the two always weigh the same.
 */
export function twinArcs(digraph: Digraph, weights: Weights): Int32Array | undefined {
  const { nodeCount, firstOut, head, firstIn, tail, inArc } = digraph;
  const twins = new Int32Array(head.length);
  /** The lightest arc from each node into the one at hand. */
  const back = new Int32Array(nodeCount).fill(-1);
  for (let node = 0; node < nodeCount; node++) {
    for (let i = firstIn[node]; i < firstIn[node + 1]; i++)
      if (back[tail[i]] < 0 || weights[inArc[i]] < weights[back[tail[i]]]) back[tail[i]] = inArc[i];
    // If no arc is lighter than the lightest in reverse, from either side, the lightest are equal.
    for (let arc = firstOut[node]; arc < firstOut[node + 1]; arc++) {
      const twin = (twins[arc] = back[head[arc]]);
      if (weights[arc] < (twin < 0 ? Infinity : weights[twin])) return undefined;
    }
    for (let i = firstIn[node]; i < firstIn[node + 1]; i++) back[tail[i]] = -1;
  }
  return twins;
}
