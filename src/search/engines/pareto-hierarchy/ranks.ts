import type { ParetoHierarchy } from "../../../hierarchy/pareto-hierarchy.js";
import type { Overlay } from "../../product/overlay.js";

/** An arc that the hierarchy lacks. Nodes within edges take the ranks past its last. */
export interface Extra {
  readonly tail: number;
  /** -1 at the end of a path. */
  readonly head: number;
  readonly row: readonly number[];
}

/** The ranks of one query's nodes. Those within edges come after all of the hierarchy's. */
export class Ranks {
  private readonly inner: number[] = [];

  constructor(
    private readonly hierarchy: ParetoHierarchy,
    private readonly overlay?: Overlay,
  ) {}

  of(node: number): number {
    const { inner, hierarchy, overlay } = this;
    const whole = overlay ? overlay.nodes.inWhole(node) : node;
    if (whole >= 0) return hierarchy.rank[whole];
    if (!inner.includes(node)) inner.push(node);
    return hierarchy.rank.length + inner.indexOf(node);
  }

  nodeOf(rank: number): number {
    const { node } = this.hierarchy;
    if (rank >= node.length) return this.inner[rank - node.length];
    return this.overlay ? this.overlay.nodes.inSplit(node[rank]) : node[rank];
  }

  /** The overlay's links, in their order. */
  parts(): Extra[] {
    return (this.overlay?.links ?? []).map(({ from, to, weights }) => ({
      tail: this.of(from),
      head: this.of(to),
      row: weights,
    }));
  }
}
