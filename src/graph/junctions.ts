// The rules of the road as an automaton that has states only at the junctions where a rule can bind.

/** The state of a path that no rule will hinder, whatever its vertex. Every other state belongs to one vertex. */
export const UNHINDERED = -1;
export const FORBIDDEN = -2;

/** The rules that an automaton keeps. */
export interface JunctionRules {
  /** The position of the turn table's column of bans. */
  readonly bannedColumn?: number;
  /** Whether it forbids a U-turn in mid-street after the arcs that it remembers. */
  readonly uTurns: boolean;
  readonly bannedPaths: boolean;
  readonly noThrough: boolean;
}

export interface Junctions {
  readonly rules: JunctionRules;
  /** By state. */
  readonly vertexOf: Int32Array;
  /** The state after an arc is `next[rows[state + 1] + arc]`, or else that is `FORBIDDEN`. */
  readonly rows: Int32Array;
  readonly next: Int32Array;
  statesAt(vertex: number): readonly number[];
  /** The arc that may not follow this one since it would be a U-turn in mid-street; -1 if there is none. */
  uTurnAfter(arc: number): number;
}

/** Those of a graph that is not split, with what splitting it needs. */
export interface WholeJunctions extends Junctions {
  /** The most states that one vertex has. */
  readonly mostStates: number;
  /** The state after `twin`, for a path that turns back into it from within `arc`, after which it would be in `state`. */
  afterTurningBack(arc: number, state: number, twin: number): number;
}

export function stateAfter({ rows, next }: Junctions, state: number, arc: number): number {
  return next[rows[state + 1] + arc];
}
