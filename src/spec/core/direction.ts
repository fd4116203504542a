import type { Interval } from "./interval.js";

/** Directions, as bits. For a bool, up is towards true. */
export const UP = 1;
export const DOWN = 2;
export const BOTH = UP | DOWN;

export function flipped(direction: number): number {
  return ((direction & UP) << 1) | ((direction & DOWN) >> 1);
}

/** How a result moves when an operand does, if it goes in `direction` as that operand rises. */
export function composed(direction: number, movement: number): number {
  return (direction & UP ? movement : 0) | (direction & DOWN ? flipped(movement) : 0);
}

/** The directions in which adding one of these values can move a number. */
export function signOf({ lo, hi }: Interval): number {
  return (hi > 0 ? UP : 0) | (lo < 0 ? DOWN : 0);
}
