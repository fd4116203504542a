// New weights on a known order: contraction with nothing left to choose.
import type { Digraph, Weights } from "../digraph/digraph.js";
import { sharedArray, sharedCopy, withRoom } from "../graph/arrays.js";
import type { Hierarchy, Order } from "./hierarchy.js";
import { RankedLists } from "./ranked-lists.js";
import { twinArcs } from "./twin-arcs.js";

/** An order that needs more entries read than this, for each arc, does not suit the weights. */
const WORK_PER_ARC = 1000;
/** Nor does one that needs room for more entries than this for each arc, or leaves a node more arcs than this. */
const ENTRIES_PER_ARC = 30;
const MAX_DEGREE = 1000;
/** Small digraphs get the allowance of one with this many arcs. */
const LEAST_ARCS = 50_000;

/**
 * The hierarchy for these weights in the order of an earlier one with as many nodes. It is right whatever the weights
 * and arcs, and quick if they resemble the earlier ones. Undefined if they suit the order so badly that building is better.
 */
export function customizeHierarchy(
  { rank, coreStart }: Order,
  digraph: Digraph,
  weights: Weights,
): Hierarchy | undefined {
  const { nodeCount } = digraph;
  const node = nodesByRank(rank, nodeCount);
  if (!node) return undefined;
  // Where each arc has an equal in reverse, one set of lists serves both ways.
  const twins = twinArcs(digraph, weights);
  const out = new RankedLists(digraph, weights, rank, node, "out");
  const into = twins ? out : new RankedLists(digraph, weights, rank, node, "in");
  const up = new KeptArcs(nodeCount, digraph.head.length);
  const down = twins ? up : new KeptArcs(nodeCount, digraph.head.length);
  const distance = new Float64Array(nodeCount).fill(Infinity);
  const allowance = Math.max(digraph.head.length, nodeCount, LEAST_ARCS);
  for (let r = 0; r < coreStart; r++) {
    if (out.isCrowded(r, MAX_DEGREE) || into.isCrowded(r, MAX_DEGREE)) return undefined;
    up.keepUnwitnessed(r, out, into, distance);
    if (!twins) down.keepUnwitnessed(r, into, out, distance);
    out.join(r, down, up);
    if (!twins) into.join(r, up, down);
    if (out.work > WORK_PER_ARC * allowance || out.used > ENTRIES_PER_ARC * allowance) return undefined;
  }
  for (let r = coreStart; r < nodeCount; r++) {
    up.keepCore(r, out, coreStart);
    if (!twins) down.keepCore(r, into, coreStart);
  }
  const heaviest = Math.max(up.heaviest, down.heaviest);
  const fits = up.isWhole && down.isWhole && heaviest < 2 ** 31;
  const [upFirst, upHead, upWeight] = up.arrays(fits);
  const [downFirst, downTail, downWeight] = twins ? [upFirst, upHead, upWeight] : down.arrays(fits);
  const [upVia, downVia] = [up.vias(digraph.graphArc), down.vias(digraph.graphArc, twins)];
  const arcs = { upFirst, upHead, upWeight, upVia, downFirst, downTail, downWeight, downVia };
  return { nodeCount, coreStart, heaviest, rank: sharedCopy(rank), ...arcs };
}

/** Undefined unless each node has a rank of its own. */
function nodesByRank(rank: Int32Array, nodeCount: number): Int32Array | undefined {
  const node = new Int32Array(nodeCount).fill(-1);
  for (let i = 0; i < rank.length; i++) node[rank[i]] = i;
  return rank.length === nodeCount && !node.includes(-1) ? node : undefined;
}

/** One direction of the hierarchy, as it grows rank by rank. */
class KeptArcs {
  readonly first: Int32Array;
  other: Int32Array;
  weight: Float64Array;
  heaviest = 0;
  isWhole = true;
  private via: Int32Array;
  private count = 0;

  constructor(nodeCount: number, arcCount: number) {
    this.first = sharedArray(Int32Array, nodeCount + 1);
    this.other = new Int32Array(2 * arcCount);
    this.weight = new Float64Array(2 * arcCount);
    this.via = new Int32Array(2 * arcCount);
  }

  /**
   * Shortcuts are added unchecked, and witnesses sought only when their lower end is removed: one short search for a
   * node, instead of one for each of its neighbours. It takes the arcs lightest first, so a witness begins with an
   * arc that is kept, or that has a witness itself.
   */
  keepUnwitnessed(rank: number, along: RankedLists, against: RankedLists, distance: Float64Array): void {
    const start = along.span[2 * rank];
    const end = along.sortAbove(rank);
    const { other, weight, span } = along;
    const { other: backOther, weight: backWeight, span: backSpan } = against;
    let { touched } = along;
    let touchedCount = 0;
    const radius = end > start ? weight[end - 1] : 0;
    this.reserve(end - start);
    for (let i = start; i < end; i++) {
      const to = other[i];
      let best = distance[to];
      if (i > start && best > weight[i]) {
        for (let j = backSpan[2 * to], stop = backSpan[2 * to + 1]; j < stop; j++) {
          const reach = distance[backOther[j]] + backWeight[j];
          if (reach < best) best = reach;
        }
      }
      if (weight[i] < best) this.keep(to, (best = weight[i]), along.via[i]);
      if (i === end - 1) break;
      const stop = span[2 * to + 1];
      along.work += stop - span[2 * to];
      if (touchedCount + stop - span[2 * to] >= touched.length)
        touched = along.touched = withRoom(touched, touchedCount + stop - span[2 * to] + 1);
      distance[to] = best;
      touched[touchedCount++] = to;
      for (let j = span[2 * to]; j < stop; j++) {
        const reach = best + weight[j];
        if (reach > radius) continue;
        const next = other[j];
        if (next <= rank || reach >= distance[next]) continue;
        distance[next] = reach;
        touched[touchedCount++] = next;
      }
    }
    for (let i = 0; i < touchedCount; i++) distance[touched[i]] = Infinity;
    this.first[rank + 1] = this.count;
  }

  keepCore(rank: number, { span, other, weight, via }: RankedLists, coreStart: number): void {
    this.reserve(span[2 * rank + 1] - span[2 * rank]);
    for (let i = span[2 * rank]; i < span[2 * rank + 1]; i++)
      if (other[i] >= coreStart) this.keep(other[i], weight[i], via[i]);
    this.first[rank + 1] = this.count;
  }

  arrays(fits: boolean): [first: Int32Array, other: Int32Array, weight: Weights] {
    const weight = fits ? sharedArray(Int32Array, this.count) : sharedArray(Float64Array, this.count);
    weight.set(this.weight.subarray(0, this.count));
    return [this.first, sharedCopy(this.other.subarray(0, this.count)), weight];
  }

  /** In terms of the graph's arcs. With `twins`, for the arcs in reverse. */
  vias(graphArc?: Int32Array, twins?: Int32Array): Int32Array {
    const vias = sharedCopy(this.via.subarray(0, this.count));
    if (twins) renumber(vias, twins);
    if (graphArc) renumber(vias, graphArc);
    return vias;
  }

  private keep(other: number, weight: number, via: number): void {
    this.other[this.count] = other;
    this.weight[this.count] = weight;
    this.via[this.count++] = via;
    if (weight > this.heaviest) this.heaviest = weight;
    if (weight !== Math.floor(weight)) this.isWhole = false;
  }

  private reserve(more: number): void {
    if (this.count + more <= this.other.length) return;
    this.other = withRoom(this.other, this.count + more);
    this.weight = withRoom(this.weight, this.count + more);
    this.via = withRoom(this.via, this.count + more);
  }
}

function renumber(vias: Int32Array, numbers: Int32Array): void {
  for (let i = 0; i < vias.length; i++) if (vias[i] < 0) vias[i] = ~numbers[~vias[i]];
}
