import type { Graph } from "../graph/graph.js";
import { tailOf } from "../graph/lookup.js";
import type { Trail } from "./trail.js";

/** Slots are cleared in blocks of 2 to this power, and only where the last search has been. */
export const BLOCK_BITS = 10;

/** The best path so far for every position and state, in dense arrays. A slot is `position * states + state`. */
export class SlotStore implements Trail {
  /** NaN where no path has arrived, since infinity can be a cost. */
  readonly cost: Float64Array;
  readonly lastArc: Int32Array;
  /** Empty if a slot is a vertex, since the last arc then names the parent. */
  readonly parents: Int32Array;
  readonly isBlockDirty: Uint8Array;

  constructor(
    private readonly graph: Graph,
    positions: number,
    private readonly states: number,
  ) {
    const slots = positions * states;
    this.cost = new Float64Array(slots);
    this.lastArc = new Int32Array(slots);
    this.parents = new Int32Array(slots === graph.schema.vertexCount ? 0 : slots);
    this.isBlockDirty = new Uint8Array((slots >> BLOCK_BITS) + 1).fill(1);
  }

  clear(): void {
    const { cost, isBlockDirty } = this;
    for (let first = isBlockDirty.indexOf(1); first >= 0; first = isBlockDirty.indexOf(1, first)) {
      const start = first;
      while (first < isBlockDirty.length && isBlockDirty[first] === 1) isBlockDirty[first++] = 0;
      cost.fill(NaN, start * 2 ** BLOCK_BITS, first * 2 ** BLOCK_BITS);
    }
  }

  vertex(slot: number): number {
    const position = Math.floor(slot / this.states);
    const { vertexCount } = this.graph.schema;
    return position < vertexCount ? position : this.graph.head[position - vertexCount];
  }

  arc(slot: number): number {
    return this.lastArc[slot];
  }

  parent(slot: number): number {
    return this.parents.length > 0 ? this.parents[slot] : tailOf(this.graph, this.lastArc[slot]);
  }
}
