// One-to-many by RPHAST (Delling, Goldberg and Werneck): one pass down the part of the hierarchy above the targets.
import type { Weights } from "../digraph/digraph.js";
import { type PathTree, TreeBuilder } from "../digraph/trees.js";
import type { Hierarchy } from "./hierarchy.js";
import { arcBetween, downArc } from "./unpack.js";
import type { DownwardPhase, UpwardSearch } from "./upward-search.js";

/** The nodes from which some target is reached by descending, packed so that each arc comes from an earlier place. */
interface RestrictedGraph {
  /** For each rank, its place plus 1, or 0 if it is not selected. */
  readonly placeAfter: Int32Array;
  readonly rankAt: Int32Array;
  readonly targetPlaces: Int32Array;
  /** The arcs into place p are `firstIn[p]` up to `firstIn[p + 1]`. The core has none: the climb searches it. */
  readonly firstIn: Int32Array;
  readonly tail: Int32Array;
  readonly weight: Weights;
}

export class Rphast implements DownwardPhase {
  private readonly restricted: RestrictedGraph;
  /** By place in the restricted graph. */
  private readonly swept: Float64Array;
  private trees?: TreeBuilder;

  constructor(
    private readonly hierarchy: Hierarchy,
    targets: Int32Array,
  ) {
    this.restricted = selectAbove(hierarchy, targets);
    this.swept = new Float64Array(this.restricted.firstIn.length - 1);
  }

  finish({ summits, distance }: UpwardSearch, distances: Float64Array): void {
    const { restricted, swept } = this;
    const { placeAfter, targetPlaces } = restricted;
    swept.fill(Infinity);
    for (const rank of summits) if (placeAfter[rank] > 0) swept[placeAfter[rank] - 1] = distance[rank];
    sweep(restricted, swept);
    for (let i = 0; i < targetPlaces.length; i++) distances[i] = swept[targetPlaces[i]];
  }

  /** The sweep notes no arcs, so they are found again by their weights. A node is a place, or else a rank of the climb. */
  tree(climb: UpwardSearch): PathTree {
    const { hierarchy, swept } = this;
    const { rankAt, targetPlaces, firstIn, tail, weight } = this.restricted;
    const places = swept.length;
    const way = {
      arc: 0,
      back(node: number): number {
        const rank = node < places ? rankAt[node] : node - places;
        for (
          let arc = node < places ? firstIn[node] : 0, end = node < places ? firstIn[node + 1] : 0;
          arc < end;
          arc++
        ) {
          if (swept[tail[arc]] + weight[arc] !== swept[node]) continue;
          way.arc = downArc(hierarchy.downFirst[rank] + arc - firstIn[node]);
          return tail[arc];
        }
        const before = climb.parent[rank];
        way.arc = before < 0 ? climb.placeAmongTerminals(rank) : arcBetween(hierarchy, before, rank);
        return before < 0 ? -1 : places + before;
      },
    };
    const lasts = targetPlaces.map((place) => (swept[place] < Infinity ? place : -1));
    return (this.trees ??= new TreeBuilder(places + hierarchy.nodeCount)).build(lasts, way);
  }
}

function sweep({ firstIn, tail, weight }: RestrictedGraph, swept: Float64Array): void {
  for (let place = 0, arc = 0; place < swept.length; place++) {
    let least = swept[place];
    for (const end = firstIn[place + 1]; arc < end; arc++) {
      const distance = swept[tail[arc]] + weight[arc];
      if (distance < least) least = distance;
    }
    swept[place] = least;
  }
}

function selectAbove(hierarchy: Hierarchy, targets: Int32Array): RestrictedGraph {
  const { rank, nodeCount, downWeight } = hierarchy;
  const placeAfter = new Int32Array(nodeCount);
  for (let i = 0; i < targets.length; i++) placeAfter[rank[targets[i]]] = 1;
  const { places, arcs } = markAbove(hierarchy, placeAfter);
  const restricted = {
    placeAfter,
    rankAt: new Int32Array(places),
    targetPlaces: new Int32Array(targets.length),
    firstIn: new Int32Array(places + 1),
    tail: new Int32Array(arcs),
    weight: downWeight instanceof Int32Array ? new Int32Array(arcs) : new Float64Array(arcs),
  };
  pack(hierarchy, restricted);
  for (let i = 0; i < targets.length; i++) restricted.targetPlaces[i] = placeAfter[rank[targets[i]]] - 1;
  return restricted;
}

function markAbove(hierarchy: Hierarchy, marks: Int32Array): { places: number; arcs: number } {
  const { nodeCount, coreStart, downFirst, downTail } = hierarchy;
  const counts = { places: 0, arcs: 0 };
  for (let node = 0; node < nodeCount; node++) {
    if (marks[node] === 0) continue;
    counts.places++;
    if (node >= coreStart) continue;
    counts.arcs += downFirst[node + 1] - downFirst[node];
    for (let arc = downFirst[node]; arc < downFirst[node + 1]; arc++) marks[downTail[arc]] = 1;
  }
  return counts;
}

/** Turns the marks into places, highest rank first. */
function pack(hierarchy: Hierarchy, { placeAfter, rankAt, firstIn, tail, weight }: RestrictedGraph): void {
  const { nodeCount, coreStart, downFirst, downTail, downWeight } = hierarchy;
  for (let node = nodeCount - 1, places = 0, arcs = 0; node >= 0; node--) {
    if (placeAfter[node] === 0) continue;
    for (let arc = downFirst[node], end = node < coreStart ? downFirst[node + 1] : arc; arc < end; arc++) {
      tail[arcs] = placeAfter[downTail[arc]] - 1;
      weight[arcs++] = downWeight[arc];
    }
    rankAt[places] = node;
    placeAfter[node] = ++places;
    firstIn[places] = arcs;
  }
}
