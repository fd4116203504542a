// The paths of a subgraph from its source, as words of edge numbers.
import type { Subgraph } from "./subgraph.js";

/** Stands for the least word where every word has a lesser one. */
export const NO_LEAST = "no-least";

/** Given for the plus: the arcs that end a best cycle through the source. They replace its empty word. */
export type Closing = ReadonlySet<number> | undefined;

/**
 * Each vertex's lexicographically least word. If there is one it repeats no vertex, and so depth-first search meets it
 * first. There is none if that path passes by a lesser arc that lies on a cycle, as each round then gives a lesser word.
 */
export function leastWords(subgraph: Subgraph, source: number, closing: Closing): (target: number) => string {
  const { firstOut, head, edgeNumber, schema } = subgraph.graph;
  // The source as the end of a cycle counts as one more vertex.
  const returned = schema.vertexCount;
  const [parent, lastEdge] = [new Int32Array(returned + 1).fill(-1), new Int32Array(returned + 1)];
  const [hasNone, passedCycle] = [new Uint8Array(returned + 1), new Uint8Array(returned + 1)];
  const visit = (vertex: number, tail: number, arc: number): boolean => {
    if (vertex === source || parent[vertex] >= 0) return false;
    parent[vertex] = tail;
    lastEdge[vertex] = edgeNumber[arc];
    hasNone[vertex] = passedCycle[vertex] = passedCycle[tail];
    return true;
  };
  const nextArc = firstOut.slice();
  for (let tail = source; tail >= 0;) {
    const [from, arc] = [tail, nextArc[tail]++];
    if (arc === firstOut[from + 1]) tail = parent[from];
    else {
      if (closing?.has(arc)) visit(returned, from, arc);
      if (subgraph.has(arc) && visit(head[arc], from, arc)) tail = head[arc];
      if (subgraph.isOnCycle(from, arc)) passedCycle[from] = 1;
    }
  }
  return (target) => {
    const end = closing && target === source ? returned : target;
    if (hasNone[end]) return NO_LEAST;
    const word: number[] = [];
    for (let vertex = end; vertex !== source; vertex = parent[vertex]) word.push(lastEdge[vertex]);
    return word.reverse().join(",");
  };
}

/** The position of the first of the rising arcs that is at least `arc`. */
function firstFrom(arcs: readonly number[], arc: number): number {
  let [low, high] = [0, arcs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (arcs[middle] < arc) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The words that take one arc from each layer, the last layer first. No choice is a dead end. */
function* wordsThrough({ graph }: Subgraph, layers: readonly number[][], source: number): Generator<string> {
  const { firstOut, head, edgeNumber } = graph;
  const top = layers.length - 1;
  const [tails, positions, word] = [[source], [firstFrom(layers[top], firstOut[source])], [] as number[]];
  for (let depth = 0; depth >= 0;) {
    const arc = layers[top - depth].at(positions[depth]++);
    if (arc === undefined || arc >= firstOut[tails[depth] + 1]) depth--;
    else {
      word[depth] = edgeNumber[arc];
      if (depth === top) yield word.join(",");
      else {
        tails[++depth] = head[arc];
        positions[depth] = firstFrom(layers[top - depth], firstOut[head[arc]]);
      }
    }
  }
}

/** All words to the target, those of fewer edges first and then lexicographically. They may never end. */
export function* allWords(subgraph: Subgraph, source: number, target: number, closing: Closing): Generator<string> {
  const { firstIn, tail, inArc } = subgraph.graph;
  const lastArcs = target === source ? closing : undefined;
  if (target === source && !closing) yield "";
  // Layer i holds the arcs from whose heads exactly i more lead to the target.
  const layers: number[][] = [];
  for (let heads = [target]; heads.length > 0;) {
    const [arcs, tails]: number[][] = [[], []];
    for (const vertex of heads) {
      for (let i = firstIn[vertex]; i < firstIn[vertex + 1]; i++) {
        if (!(layers.length === 0 && lastArcs ? lastArcs : subgraph).has(inArc[i])) continue;
        arcs.push(inArc[i]);
        tails.push(tail[i]);
      }
    }
    layers.push(arcs.length > 1 ? arcs.sort((a, b) => a - b) : arcs);
    heads = tails.length > 1 ? [...new Set(tails)] : tails;
    if (heads.includes(source)) yield* wordsThrough(subgraph, layers, source);
  }
}
