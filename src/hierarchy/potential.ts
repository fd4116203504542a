import type { Potential, Terminals } from "../digraph/digraph.js";
import { Heap } from "../digraph/queues.js";
import type { Hierarchy } from "./hierarchy.js";

const LAST_STAMP = 254;

/**
 * CH-Potentials (Strasser and Zeitz). Aiming finds the distance of every node that descends to a target. A node's true
 * distance is then the least of that and of the true distances over its upward arcs, worked out on demand and kept.
 * The core is searched backward, only as far as is asked.
 */
export class HierarchyPotential implements Potential {
  private readonly distance: Float64Array;
  /** `bounded` where `distance` holds that of some path, `bounded + 1` where it is exact; less where it holds nothing. */
  private readonly stamp: Uint8Array;
  private bounded = 0;
  // As long as they could ever need to be: pages that are never written cost nothing.
  private readonly stack: Int32Array;
  private readonly descending: Int32Array;
  private readonly core = new Heap();
  /** Ranks and their earlier distances, for results that rest on a core search that was cut short. */
  private readonly undo: number[] = [];
  private isCutShort = false;

  constructor(private readonly hierarchy: Hierarchy) {
    this.distance = new Float64Array(hierarchy.nodeCount);
    this.stamp = new Uint8Array(hierarchy.nodeCount);
    this.stack = new Int32Array(2 * hierarchy.nodeCount);
    this.descending = new Int32Array(hierarchy.nodeCount);
  }

  aim({ nodes, offsets }: Terminals): void {
    const { distance } = this;
    const { rank } = this.hierarchy;
    if (this.bounded === LAST_STAMP) this.stamp.fill((this.bounded = 0));
    this.bounded += 2;
    this.core.clear();
    let count = 0;
    for (let i = 0; i < nodes.length; i++) count = this.listAbove(rank[nodes[i]], count);
    for (let i = 0; i < nodes.length; i++) distance[rank[nodes[i]]] = offsets[i];
    this.descend(count);
  }

  private descend(listed: number): void {
    const { distance, descending } = this;
    const { coreStart, downFirst, downTail, downWeight } = this.hierarchy;
    for (let count = listed; count > 0;) {
      const to = descending[--count];
      const base = distance[to];
      if (to >= coreStart) this.core.push(base, to);
      else {
        for (let arc = downFirst[to], end = downFirst[to + 1]; arc < end; arc++) {
          const reach = base + downWeight[arc];
          if (reach < distance[downTail[arc]]) distance[downTail[arc]] = reach;
        }
      }
    }
  }

  at(node: number, enough: number): number {
    const rank = this.hierarchy.rank[node];
    if (this.stamp[rank] > this.bounded) return this.distance[rank];
    const result = rank < this.hierarchy.coreStart ? this.resolve(rank, enough) : this.searchCore(rank, enough);
    if (this.isCutShort) this.retract();
    return result;
  }

  /** Appends to `descending` the new ranks that descend to this one, each after all that descend to it. */
  private listAbove(start: number, listed: number): number {
    const { stamp, stack, distance, descending, bounded } = this;
    const { coreStart, downFirst, downTail } = this.hierarchy;
    if (stamp[start] === bounded) return listed;
    let count = listed;
    let depth = 0;
    let rank = start;
    let arc = downFirst[rank];
    for (;;) {
      const end = rank < coreStart ? downFirst[rank + 1] : 0;
      while (arc < end && stamp[downTail[arc]] === bounded) arc++;
      if (arc < end) {
        stack[depth++] = rank;
        stack[depth++] = arc + 1;
        rank = downTail[arc];
        arc = downFirst[rank];
        continue;
      }
      stamp[rank] = bounded;
      distance[rank] = Infinity;
      descending[count++] = rank;
      if (depth === 0) return count;
      arc = stack[--depth];
      rank = stack[--depth];
    }
  }

  private resolve(start: number, enough: number): number {
    const { stamp, stack, distance, bounded } = this;
    const { coreStart, upFirst, upHead, upWeight } = this.hierarchy;
    let depth = 0;
    let rank = start;
    let arc = upFirst[rank];
    for (;;) {
      const end = upFirst[rank + 1];
      let best = stamp[rank] === bounded ? distance[rank] : Infinity;
      for (; arc < end; arc++) {
        const head = upHead[arc];
        let reach = upWeight[arc];
        if (stamp[head] > bounded) reach += distance[head];
        else if (head >= coreStart) reach += this.searchCore(head, enough);
        else break;
        if (reach < best) best = reach;
      }
      if (this.isCutShort) this.undo.push(rank, stamp[rank] === bounded ? distance[rank] : Infinity);
      distance[rank] = best;
      if (arc < end) {
        stamp[rank] = bounded;
        stack[depth++] = rank;
        stack[depth++] = arc;
        rank = upHead[arc];
        arc = upFirst[rank];
        continue;
      }
      stamp[rank] = bounded + 1;
      if (depth === 0) return best;
      arc = stack[--depth];
      rank = stack[--depth];
    }
  }

  /** The distance of a rank in the core, or a lower bound on it that is above `enough`. */
  private searchCore(wanted: number, enough: number): number {
    const { stamp, distance, core, bounded } = this;
    const { downFirst, downTail, downWeight } = this.hierarchy;
    while (stamp[wanted] <= bounded) {
      if (core.size === 0) return Infinity;
      if (core.peek() > enough) {
        this.isCutShort = true;
        return core.peek();
      }
      const to = core.pop();
      if (stamp[to] > bounded) continue;
      stamp[to] = bounded + 1;
      for (let arc = downFirst[to], end = downFirst[to + 1]; arc < end; arc++) {
        const tail = downTail[arc];
        const reach = distance[to] + downWeight[arc];
        if (stamp[tail] >= bounded && reach >= distance[tail]) continue;
        stamp[tail] = bounded;
        distance[tail] = reach;
        core.push(reach, tail);
      }
    }
    return distance[wanted];
  }

  private retract(): void {
    const { undo } = this;
    for (let i = undo.length - 2; i >= 0; i -= 2) {
      this.stamp[undo[i]] = this.bounded;
      this.distance[undo[i]] = undo[i + 1];
    }
    undo.length = 0;
    this.isCutShort = false;
  }
}
