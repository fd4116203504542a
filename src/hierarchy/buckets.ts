// Many-to-many by buckets (Knopp, Sanders, Schultes, Schulz and Wagner): each target leaves its distance at the nodes
// that it climbs to, where the climb from a source finds it.
import { withRoom } from "../graph/arrays.js";
import type { Hierarchy } from "./hierarchy.js";
import { UpwardSearch, type DownwardPhase } from "./upward-search.js";

/** Roads need about 100 for each target. Graphs that need far more are swept instead. */
const ENTRIES_PER_TARGET = 400;

/** Target t climbs to `ranks[i]` at `distances[i]`, for i from `first[t]` up to `first[t + 1]`. */
interface SearchSpaces {
  readonly first: Int32Array;
  readonly ranks: Int32Array;
  readonly distances: Float64Array;
}

/** Undefined if the buckets would be too large. */
export function bucketsFor(hierarchy: Hierarchy, targets: Int32Array): DownwardPhase | undefined {
  const spaces = searchFromEach(hierarchy, targets);
  return spaces && new Buckets(hierarchy.nodeCount, spaces);
}

function searchFromEach(hierarchy: Hierarchy, targets: Int32Array): SearchSpaces | undefined {
  const upward = new UpwardSearch(hierarchy, "targets");
  const first = new Int32Array(targets.length + 1);
  let ranks = new Int32Array(0);
  let distances = new Float64Array(0);
  let count = 0;
  for (let t = 0; t < targets.length; t++) {
    upward.search({ nodes: [targets[t]], offsets: [0] });
    first[t + 1] = count + upward.summits.length;
    if (first[t + 1] > ENTRIES_PER_TARGET * targets.length) return undefined;
    ranks = withRoom(ranks, first[t + 1]);
    distances = withRoom(distances, first[t + 1]);
    for (const rank of upward.summits) {
      ranks[count] = rank;
      distances[count++] = upward.distance[rank];
    }
  }
  return { first, ranks: ranks.subarray(0, count), distances };
}

class Buckets implements DownwardPhase {
  /** The bucket of rank r is the entries `first[r]` up to `first[r + 1]`. */
  private readonly first: Int32Array;
  private readonly target: Int32Array;
  private readonly remaining: Float64Array;

  constructor(nodeCount: number, { first: firstOfTarget, ranks, distances }: SearchSpaces) {
    const first = (this.first = bucketEnds(nodeCount, ranks));
    this.target = new Int32Array(ranks.length);
    this.remaining = new Float64Array(ranks.length);
    for (let i = ranks.length - 1, t = firstOfTarget.length - 2; i >= 0; i--) {
      while (i < firstOfTarget[t]) t--;
      const entry = --first[ranks[i]];
      this.target[entry] = t;
      this.remaining[entry] = distances[i];
    }
  }

  finish({ summits, distance }: UpwardSearch, distances: Float64Array): void {
    const { first, target, remaining } = this;
    distances.fill(Infinity);
    for (let i = 0; i < summits.length; i++) {
      const base = distance[summits[i]];
      for (let entry = first[summits[i]], end = first[summits[i] + 1]; entry < end; entry++) {
        const total = base + remaining[entry];
        if (total < distances[target[entry]]) distances[target[entry]] = total;
      }
    }
  }
}

function bucketEnds(nodeCount: number, ranks: Int32Array): Int32Array {
  const ends = new Int32Array(nodeCount + 1);
  for (let i = 0; i < ranks.length; i++) ends[ranks[i]]++;
  for (let rank = 0; rank < nodeCount; rank++) ends[rank + 1] += ends[rank];
  return ends;
}
