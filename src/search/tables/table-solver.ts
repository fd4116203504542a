import type { EdgePosition } from "../../graph/graph.js";
import type { TableShape } from "../../plan/strategy/whole-tables.js";
import type { Answer, Query, Solver } from "../core/answers.js";

/** A vertex, or a position on an edge. */
export type Terminus = number | EdgePosition;

/** One of a source's best targets, by its place among those that were given. */
export interface Arrival {
  readonly target: number;
  readonly answer: Answer;
}

/** A search back from some targets, which goes on as sources are put to it. */
export interface Inward {
  /**
   * The nearest targets first. Undefined if this source needs a search of its own. With `isAlongArc`, a path from a
   * position must set out along that position's arc.
   */
  from(source: Terminus, isAlongArc?: boolean): Arrival[] | undefined;
  /** Every vertex from which a target may be within the most cost. Undefined if the search has given up. */
  vertices(): number[] | undefined;
}

/** A search out from one source, as far as the most cost. It lasts until its solver's next. */
export interface Outward {
  /** Every vertex that some path has come to. */
  readonly vertices: readonly number[];
  /** The least cost of a feasible path that ends at the position, along its arc; infinity if there is none. */
  costAt(position: EdgePosition): number;
}

/** A solver that also serves whole tables. Each is undefined where the spec does not allow it, or it would not pay. */
export interface TableSolver extends Solver {
  inward(query: Query, targets: readonly Terminus[], table: TableShape, hasPositions?: boolean): Inward | undefined;
  outward(query: Query): Outward | undefined;
}
