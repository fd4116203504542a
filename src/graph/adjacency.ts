// Each loop has a function to itself, so that the compiler optimizes it once and never has to back out.
import { OpqError } from "../errors.js";
import { sharedArray } from "./arrays.js";
import type { Graph } from "./graph.js";

export const MAX_COUNT = 2 ** 31 - 2;

export const [CLOSED, FORWARD, BACKWARD, BOTH_WAYS] = [0, 1, 2, 3];

export interface EdgeEnds {
  readonly vertexCount: number;
  /** The vertex indexes at the ends of each edge, in input order. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly undirected: boolean;
  /** In place of `undirected`: which ways each edge goes, from `CLOSED` to `BOTH_WAYS`. */
  readonly directions?: Uint8Array;
  /** The two ways round a loop differ only if it has a shape, so any other loop is one arc. */
  readonly shapes?: { has(edge: number): boolean };
}

type Forward = Pick<Graph, "firstOut" | "head" | "edgeNumber">;
type Backward = Pick<Graph, "firstIn" | "tail" | "inArc">;

export function forwardArcs(ends: EdgeEnds): Forward {
  const firstOut = sharedArray(Int32Array, ends.vertexCount + 1);
  if (ends.directions) forEachWay(ends, ends.directions, (tail) => firstOut[tail]++);
  else countEach(ends.from, firstOut);
  if (ends.undirected && !ends.directions) countReturns(ends, firstOut);
  const arcCount = accumulate(firstOut);
  if (arcCount > MAX_COUNT) throw new OpqError(`found ${arcCount} arcs, expected at most ${MAX_COUNT}`);
  const arcs = { firstOut, head: sharedArray(Int32Array, arcCount), edgeNumber: sharedArray(Int32Array, arcCount) };
  if (!ends.directions) placeForward(ends, arcs);
  else {
    forEachWay(ends, ends.directions, (tail, head, edge) => {
      arcs.head[--firstOut[tail]] = head;
      arcs.edgeNumber[firstOut[tail]] = edge + 1;
    });
  }
  return arcs;
}

export function backwardArcs(forward: Omit<Forward, "edgeNumber">): Backward {
  const { firstOut, head } = forward;
  const firstIn = sharedArray(Int32Array, firstOut.length);
  countEach(head, firstIn);
  accumulate(firstIn);
  const arcs = { firstIn, tail: sharedArray(Int32Array, head.length), inArc: sharedArray(Int32Array, head.length) };
  placeBackward(forward, arcs);
  return arcs;
}

/** Kahn's algorithm; undefined if there is a cycle. */
export function topologicalOrder({ firstOut, head }: Forward, { firstIn }: Backward): Int32Array | undefined {
  const order = sharedArray(Int32Array, firstOut.length - 1);
  const arrived = new Int32Array(order.length);
  let count = listSources(firstIn, order);
  for (let i = 0; i < count; i++) {
    for (let arc = firstOut[order[i]]; arc < firstOut[order[i] + 1]; arc++) {
      const v = head[arc];
      if (++arrived[v] === firstIn[v + 1] - firstIn[v]) order[count++] = v;
    }
  }
  return count === order.length ? order : undefined;
}

function listSources(firstIn: Int32Array, list: Int32Array): number {
  let count = 0;
  for (let v = 0; v < list.length; v++) if (firstIn[v] === firstIn[v + 1]) list[count++] = v;
  return count;
}

function countEach(vertices: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < vertices.length; i++) counts[vertices[i]]++;
}

function countReturns({ from, to, shapes }: EdgeEnds, counts: Int32Array): void {
  for (let edge = 0; edge < to.length; edge++) if (from[edge] !== to[edge] || shapes?.has(edge)) counts[to[edge]]++;
}

/** From the last edge to the first. */
function forEachWay(
  { from, to, shapes }: EdgeEnds,
  directions: Uint8Array,
  visit: (tail: number, head: number, edge: number) => void,
): void {
  for (let edge = from.length - 1; edge >= 0; edge--) {
    const ways = directions[edge];
    if (ways & FORWARD) visit(from[edge], to[edge], edge);
    const returns = ways === BOTH_WAYS && (from[edge] !== to[edge] || shapes?.has(edge));
    if (ways === BACKWARD || returns) visit(to[edge], from[edge], edge);
  }
}

/** Turns counts into the end of each vertex's range. Placing arcs from last to first then leaves its start. */
function accumulate(counts: Int32Array): number {
  let sum = 0;
  for (let v = 0; v < counts.length; v++) counts[v] = sum += counts[v];
  return sum;
}

function placeForward({ from, to, undirected, shapes }: EdgeEnds, { firstOut, head, edgeNumber }: Forward): void {
  for (let edge = from.length - 1; edge >= 0; edge--) {
    const arc = --firstOut[from[edge]];
    head[arc] = to[edge];
    edgeNumber[arc] = edge + 1;
    if (!undirected || (from[edge] === to[edge] && !shapes?.has(edge))) continue;
    const back = --firstOut[to[edge]];
    head[back] = from[edge];
    edgeNumber[back] = edge + 1;
  }
}

function placeBackward({ firstOut, head }: Omit<Forward, "edgeNumber">, { firstIn, tail, inArc }: Backward): void {
  for (let arc = head.length - 1, v = firstOut.length - 1; arc >= 0; arc--) {
    while (firstOut[v] > arc) v--;
    const i = --firstIn[head[arc]];
    tail[i] = v;
    inArc[i] = arc;
  }
}
