import type { Weights } from "../../digraph/digraph.js";

/** One hierarchy of an index. */
export interface IndexMetric {
  readonly name: string;
  /** They are made only when they are needed. */
  weights(): Weights;
  /** Set if it is so like the first that it can be contracted in the same order. */
  readonly isRung?: boolean;
}
