import type { Digraph, Weights } from "../digraph/digraph.js";
import { withRoom } from "../graph/arrays.js";

/** The arcs that removed ranks have kept, in one direction. */
export interface KeptLists {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly weight: Float64Array;
}

/** Room for shortcuts that each list starts with. */
const SPARE = 1;

/**
 * The arcs out of each rank, or into it, while ranks are removed from the lowest up. Arcs to removed ranks stay in a
 * list until it next gets shortcuts.
 */
export class RankedLists {
  /** A running count of the entries read. */
  work = 0;
  used = 0;
  /** Rank r has the entries `span[2r]` up to `span[2r + 1]`. */
  readonly span: Int32Array;
  other: Int32Array;
  weight: Float64Array;
  /** The rank that a shortcut skips, or `~arc` for an arc of the digraph. */
  via: Int32Array;
  touched: Int32Array = new Int32Array(1024);
  private readonly roomEnd: Int32Array;
  /** Where each rank stands in the list at hand. Only an entry that the list confirms is valid. */
  private readonly entryOf: Int32Array;

  constructor(digraph: Digraph, weights: Weights, rank: Int32Array, node: Int32Array, side: "out" | "in") {
    const { nodeCount, head } = digraph;
    // Pages that are never written cost nothing, whereas growing holds two copies.
    const capacity = 5 * head.length + SPARE * nodeCount;
    this.span = new Int32Array(2 * nodeCount);
    this.roomEnd = new Int32Array(nodeCount);
    this.entryOf = new Int32Array(nodeCount).fill(-1);
    this.other = new Int32Array(capacity);
    this.weight = new Float64Array(capacity);
    this.via = new Int32Array(capacity);
    this.copy(digraph, weights, rank, node, side === "out");
  }

  isCrowded(rank: number, most: number): boolean {
    const { span } = this;
    if (span[2 * rank + 1] - span[2 * rank] <= most) return false;
    return (span[2 * rank + 1] = this.tidy(rank, rank)) - span[2 * rank] > most;
  }

  /** Leaves in the list only the arcs to higher ranks, lightest first. Gives its end. */
  sortAbove(rank: number): number {
    const { span, other, weight, via } = this;
    const start = span[2 * rank];
    let end = start;
    for (let i = start, stop = span[2 * rank + 1]; i < stop; i++) {
      const to = other[i];
      if (to < rank) continue;
      const own = weight[i];
      const skipped = via[i];
      let at = end++;
      for (; at > start && weight[at - 1] > own; at--) {
        other[at] = other[at - 1];
        weight[at] = weight[at - 1];
        via[at] = via[at - 1];
      }
      other[at] = to;
      weight[at] = own;
      via[at] = skipped;
    }
    return (span[2 * rank + 1] = end);
  }

  /** Gives each rank that `near` lists for the removed one a shortcut to each that `far` lists, unless it has a better arc. */
  join(removed: number, near: KeptLists, far: KeptLists): void {
    const { span, entryOf } = this;
    const { other: farOther, weight: farWeight } = far;
    const farStart = far.first[removed];
    const farEnd = far.first[removed + 1];
    for (let i = near.first[removed], nearEnd = near.first[removed + 1]; i < nearEnd; i++) {
      const owner = near.other[i];
      if (farEnd - farStart === 1 && farOther[farStart] === owner) continue;
      const base = near.weight[i];
      let end = this.tidy(owner, removed);
      let start = span[2 * owner];
      let { other, weight, via } = this;
      for (let j = farStart; j < farEnd; j++) {
        const to = farOther[j];
        if (to === owner) continue;
        const total = base + farWeight[j];
        let entry = entryOf[to];
        if (entry < start || entry >= end || other[entry] !== to) {
          if (end === this.roomEnd[owner]) {
            end = this.relocate(owner, end, farEnd - j);
            start = span[2 * owner];
            ({ other, weight, via } = this);
          }
          other[(entry = end++)] = to;
        } else if (weight[entry] <= total) continue;
        weight[entry] = total;
        via[entry] = removed;
      }
      span[2 * owner + 1] = end;
      this.work += end - start;
    }
  }

  /** Drops the arcs to removed ranks, and notes where the others stand. Gives the list's end. */
  private tidy(owner: number, removed: number): number {
    const { span, other, weight, via, entryOf } = this;
    let end = span[2 * owner + 1];
    for (let i = span[2 * owner]; i < end;) {
      if (other[i] > removed) entryOf[other[i]] = i++;
      else {
        other[i] = other[--end];
        weight[i] = weight[end];
        via[i] = via[end];
      }
    }
    return end;
  }

  private relocate(owner: number, end: number, more: number): number {
    const start = this.span[2 * owner];
    let to = (this.span[2 * owner] = this.used);
    this.roomEnd[owner] = this.used += 2 * (end - start) + more;
    const other = (this.other = withRoom(this.other, this.used));
    const weight = (this.weight = withRoom(this.weight, this.used));
    const via = (this.via = withRoom(this.via, this.used));
    for (let from = start; from < end; from++, to++) {
      this.entryOf[(other[to] = other[from])] = to;
      weight[to] = weight[from];
      via[to] = via[from];
    }
    return to;
  }

  /** Leaves out loops, closed arcs, and all but the lightest of parallel arcs. */
  private copy(digraph: Digraph, weights: Weights, rank: Int32Array, node: Int32Array, isOut: boolean): void {
    const { span, roomEnd, entryOf, other, weight, via } = this;
    const [first, ends] = isOut ? [digraph.firstOut, digraph.head] : [digraph.firstIn, digraph.tail];
    const { inArc } = digraph;
    let used = 0;
    for (let r = 0; r < node.length; r++) {
      const start = (span[2 * r] = used);
      for (let i = first[node[r]], end = first[node[r] + 1]; i < end; i++) {
        const to = rank[ends[i]];
        const arc = isOut ? i : inArc[i];
        if (to === r || weights[arc] === Infinity) continue;
        if (entryOf[to] < start) entryOf[to] = used++;
        else if (weight[entryOf[to]] <= weights[arc]) continue;
        other[entryOf[to]] = to;
        weight[entryOf[to]] = weights[arc];
        via[entryOf[to]] = ~arc;
      }
      span[2 * r + 1] = used;
      roomEnd[r] = used += SPARE;
    }
    this.used = used;
  }
}
