import { loadsOn, type PathTree, sumsToEnds } from "../../digraph/trees.js";
import type { Split } from "../../graph/graph.js";
import type { ArcFlows } from "./arc-flows.js";
import type { Summand } from "./summands.js";

/** Carries numbers along the best paths to many targets, none of which is written out. */
export interface Carrier {
  /** By target, in the summand's counts. */
  sums(summand: Summand): Float64Array;
  load(demand: Float64Array, flows: ArcFlows): void;
}

/** The tree is in a graph that may be split, and is asked for at most once. */
export function treeCarrier(split: Split | undefined, makeTree: () => PathTree): Carrier {
  let known: PathTree | undefined;
  return {
    sums(summand) {
      const tree = (known ??= makeTree());
      return sumsToEnds(tree, (node) => (tree.parent[node] < 0 ? 0 : summand.on(split, tree.arc[node])));
    },
    load(demand, flows) {
      const tree = (known ??= makeTree());
      const [{ parent, arc }, loads, byArc] = [tree, loadsOn(tree, demand), flows.loadsIn()];
      for (let node = 0; node < parent.length; node++) {
        const before = parent[node];
        if (before < 0) continue;
        const part = split?.partOf(arc[node]);
        const goesOn = part && parent[before] >= 0 && split?.partOf(arc[before])?.next === part;
        if (!goesOn) byArc[part?.whole ?? arc[node]] += loads[node];
      }
    },
  };
}
