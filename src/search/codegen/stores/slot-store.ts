import { DirtyBlocks } from "../../../digraph/dirty-blocks.js";
import type { Graph } from "../../../graph/graph.js";
import { tailOf } from "../../../graph/lookup.js";
import type { Layout } from "../../../plan/derivation/layout.js";
import type { PredecessorTree } from "../../core/predecessors.js";

/** The best path so far for every position and state, in dense arrays. A slot is `position * states + state`. */
export class SlotStore implements PredecessorTree {
  /** NaN where no path has arrived, since infinity can be a cost. */
  readonly cost: Float64Array;
  readonly lastArc: Int32Array;
  /** Empty if a slot is a vertex, since the last arc then names the parent. */
  readonly parents: Int32Array;
  readonly dirty: DirtyBlocks;

  private readonly states: number;
  /** By position, from the first that is not a vertex. */
  private readonly vertexOf: Int32Array;

  constructor(
    private readonly graph: Graph,
    { positions, states, junction }: Layout,
  ) {
    const slots = positions * states;
    this.states = states;
    this.vertexOf = junction ? graph.junctions!.vertexOf : graph.head;
    this.cost = new Float64Array(slots);
    this.lastArc = new Int32Array(slots);
    this.parents = new Int32Array(slots === graph.schema.vertexCount && !junction ? 0 : slots);
    this.dirty = new DirtyBlocks(slots);
  }

  clear(): void {
    this.dirty.clear(this.cost, NaN);
  }

  vertex(slot: number): number {
    const position = Math.floor(slot / this.states);
    const { vertexCount } = this.graph.schema;
    return position < vertexCount ? position : this.vertexOf[position - vertexCount];
  }

  arc(slot: number): number {
    return this.lastArc[slot];
  }

  parent(slot: number): number {
    return this.parents.length > 0 ? this.parents[slot] : tailOf(this.graph, this.lastArc[slot]);
  }
}
