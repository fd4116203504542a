import type { Graph } from "./graph.js";

type Digraph = Pick<Graph, "firstOut" | "head" | "firstIn" | "tail" | "inArc"> & { readonly nodeCount: number };
/** By arc; infinite where it is closed. */
type Weights = ArrayLike<number>;

export interface Components {
  /** The nodes, grouped by strongly connected component. No arc leads to an earlier group. */
  readonly nodes: Int32Array;
  /** Each node's component, named by the position of its group in `nodes`. */
  readonly componentOf: Int32Array;
}

function finishingOrder({ nodeCount, firstOut, head }: Digraph, weights: Weights): Int32Array {
  const [order, stack] = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
  const nextArc = new Int32Array(nodeCount).fill(-1);
  let finished = 0;
  for (let root = 0; root < nodeCount; root++) {
    if (nextArc[root] >= 0) continue;
    nextArc[(stack[0] = root)] = firstOut[root];
    for (let depth = 0; depth >= 0;) {
      const node = stack[depth];
      const arc = nextArc[node]++;
      if (arc === firstOut[node + 1]) order[finished++] = stack[depth--];
      else if (weights[arc] < Infinity && nextArc[head[arc]] < 0)
        nextArc[(stack[++depth] = head[arc])] = firstOut[head[arc]];
    }
  }
  return order;
}

/** Kosaraju's algorithm, over the arcs that are open. */
export function strongComponents(digraph: Digraph, weights: Weights): Components {
  const { nodeCount, firstIn, tail, inArc } = digraph;
  const nodes = new Int32Array(nodeCount);
  const componentOf = new Int32Array(nodeCount).fill(-1);
  let count = 0;
  for (const root of finishingOrder(digraph, weights).reverse()) {
    if (componentOf[root] >= 0) continue;
    const component = (componentOf[root] = count);
    nodes[count++] = root;
    for (let at = component; at < count; at++) {
      for (let i = firstIn[nodes[at]]; i < firstIn[nodes[at] + 1]; i++) {
        if (weights[inArc[i]] < Infinity && componentOf[tail[i]] < 0)
          componentOf[(nodes[count++] = tail[i])] = component;
      }
    }
  }
  return { nodes, componentOf };
}
