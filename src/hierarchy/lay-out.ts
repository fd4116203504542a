import type { Weights } from "../digraph/digraph.js";
import { sharedArray } from "../graph/arrays.js";
import { type ContractionGraph, IN, OUT } from "./contraction-graph.js";
import type { Hierarchy } from "./hierarchy.js";

const TOP_TIER = 128;
/** Tiers double the number ranked so far until they hold one node in this many. The rest are one tier. */
const TIERED_ONE_IN = 9;
const UNRANKED = -1;

interface Arcs {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly weight: Weights;
  readonly via: Int32Array;
}

/** The hierarchy of a contraction graph from which the nodes in `removed` were removed, in that order. */
export function layOut(graph: ContractionGraph, removed: Int32Array, nodeCount: number): Hierarchy {
  const rank = rankNodes(graph, removed, nodeCount);
  const { heaviest, isWhole } = surveyWeights(graph, nodeCount);
  const fits = isWhole && heaviest < 2 ** 31;
  const up = gatherArcs(graph, OUT, rank, fits);
  const down = gatherArcs(graph, IN, rank, fits);
  return {
    nodeCount,
    coreStart: removed.length,
    heaviest,
    rank,
    upFirst: up.first,
    upHead: up.other,
    upWeight: up.weight,
    upVia: up.via,
    downFirst: down.first,
    downTail: down.other,
    downWeight: down.weight,
    downVia: down.via,
  };
}

/**
 * Tiers keep the few nodes that every search visits together, and make the highest 2^k ranks the most important nodes.
 * Within one, ranking depth first keeps neighbours close.
 */
export function rankNodes(graph: ContractionGraph, removed: Int32Array, nodeCount: number): Int32Array {
  const rank = sharedArray(Int32Array, nodeCount);
  for (let i = 0; i < removed.length; i++) rank[removed[i]] = UNRANKED;
  let next = nodeCount;
  for (let node = nodeCount - 1; node >= 0; node--) if (rank[node] !== UNRANKED) rank[node] = --next;
  const stack: number[] = [];
  for (let top = TOP_TIER; next > 0; top *= 2) {
    const isLast = top > TOP_TIER && (top / 2) * TIERED_ONE_IN >= nodeCount;
    const tier = removed.slice(isLast ? 0 : Math.max(0, nodeCount - top), next).sort();
    for (let i = tier.length - 1; i >= 0; i--) {
      if (rank[tier[i]] === UNRANKED) stack.push(tier[i]);
      while (stack.length > 0) {
        const node = stack[stack.length - 1];
        if (rank[node] === UNRANKED && pushUnranked(graph, node, rank, stack)) continue;
        if (rank[node] === UNRANKED) rank[node] = --next;
        stack.pop();
      }
    }
  }
  return rank;
}

/** Whether the node has higher neighbours that must be ranked first. */
function pushUnranked({ span, other }: ContractionGraph, node: number, rank: Int32Array, stack: number[]): boolean {
  const depth = stack.length;
  for (let list = 2 * node + OUT; list <= 2 * node + IN; list++) {
    for (let i = span[2 * list]; i < span[2 * list + 1]; i++) if (rank[other[i]] === UNRANKED) stack.push(other[i]);
  }
  return stack.length > depth;
}

function surveyWeights({ span, weight }: ContractionGraph, nodeCount: number): { heaviest: number; isWhole: boolean } {
  let heaviest = 0;
  let isWhole = true;
  for (let list = 0; list < 2 * nodeCount; list++) {
    for (let i = span[2 * list]; i < span[2 * list + 1]; i++) {
      if (weight[i] > heaviest) heaviest = weight[i];
      if (!Number.isInteger(weight[i])) isWhole = false;
    }
  }
  return { heaviest, isWhole };
}

function gatherArcs(graph: ContractionGraph, side: number, rank: Int32Array, fits: boolean): Arcs {
  const first = sharedArray(Int32Array, rank.length + 1);
  for (let node = 0; node < rank.length; node++) first[rank[node] + 1] = graph.size(2 * node + side);
  for (let r = 0; r < rank.length; r++) first[r + 1] += first[r];
  const count = first[rank.length];
  const arcs = {
    first,
    other: sharedArray(Int32Array, count),
    weight: fits ? sharedArray(Int32Array, count) : sharedArray(Float64Array, count),
    via: sharedArray(Int32Array, count),
  };
  for (let node = 0; node < rank.length; node++) copyList(graph, 2 * node + side, rank, arcs);
  return arcs;
}

function copyList({ span, other, weight, via }: ContractionGraph, list: number, rank: Int32Array, arcs: Arcs): void {
  for (let i = span[2 * list], arc = arcs.first[rank[list >> 1]]; i < span[2 * list + 1]; i++, arc++) {
    arcs.other[arc] = rank[other[i]];
    arcs.weight[arc] = weight[i];
    arcs.via[arc] = via[i] < 0 ? via[i] : rank[via[i]];
  }
}
