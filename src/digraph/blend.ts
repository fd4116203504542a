// The weights that a search reads: stored ones, a mix of two, or those that are worked out for one query.
import type { Weights } from "./digraph.js";

/** The weight `first + multiplier * second`. */
export interface BlendedWeights {
  readonly first: Weights;
  readonly second: Weights;
  readonly multiplier: number;
  readonly isWhole: boolean;
  /** Set if the weights are worked out as nodes are expanded. It says where to find the two in each direction. */
  readonly onDemand?: OnDemand;
}

export const WEIGHED_BLOCK_BITS = 6;

/** The arcs of one direction, in its own order. */
export interface WeighedSide {
  readonly first: Weights;
  readonly second: Weights;
  /** By block of nodes. */
  readonly isWeighed: Uint8Array;
  weigh(block: number): void;
}

export interface OnDemand {
  sideFor(direction: Direction): WeighedSide;
  /** Few of a node's arcs weigh less. */
  light(): number;
}

export type Direction = "forward" | "backward";
