import { followTrail, type Trail } from "./trail.js";

/** An optimal path that a search has found. Its arcs can be had until the next search. */
export interface Found {
  readonly cost: number;
  readonly end: number;
  path(): { start: number; arcs: number[] };
}

export function foundAt(trail: Trail, node: number, cost: number): Found | undefined {
  return node < 0 ? undefined : { cost, end: trail.vertex(node), path: () => followTrail(trail, node) };
}
