import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { isWayBack } from "../graph/rings.js";
import type { Walk } from "./core/format.js";

const LARGEST_SCANNED_DEGREE = 64;
const MENDING = "give the graph that the answers were computed on";

/** Turns chains of edge numbers back into paths, checking each step against the graph. */
export class PredecessorFollower {
  private byEdge?: Int32Array;

  constructor(private readonly graph: Graph) {}

  /** `reversed` is the answer's field of that name. */
  follow(start: number, end: number, predecessors: readonly unknown[], reversed?: unknown): Walk {
    const { tail, inArc, ids } = this.graph;
    const arcs = new Array<number>(predecessors.length);
    const name = (vertex: number): string => JSON.stringify(ids.id(vertex));
    let vertex = end;
    for (let step = 0; step < predecessors.length; step++) {
      const edge = predecessors[step];
      const entry = typeof edge === "number" ? this.incoming(vertex, edge) : -1;
      if (entry < 0)
        throw new OpqError(`edge ${JSON.stringify(edge)} does not lead to vertex ${name(vertex)}; ${MENDING}`);
      arcs[arcs.length - 1 - step] = inArc[entry];
      vertex = tail[entry];
    }
    if (vertex !== start)
      throw new OpqError(`the edges lead back to ${name(vertex)}, expected ${name(start)}; ${MENDING}`);
    if (reversed !== undefined) this.turnRound(arcs, reversed);
    return { start, arcs };
  }

  private turnRound(arcs: number[], steps: unknown): void {
    const isOnRing = (step: number): boolean => Number.isInteger(step) && isWayBack(this.graph, arcs[step] + 1);
    if (!Array.isArray(steps) || !steps.every(isOnRing))
      throw new OpqError(
        `reversed is ${JSON.stringify(steps)}, expected steps that go round two-way rings; ${MENDING}`,
      );
    for (const step of new Set<number>(steps)) arcs[step]++;
  }

  /** The position of the edge's first arc among those that come to the vertex, or -1. */
  private incoming(vertex: number, edge: number): number {
    const { firstIn, inArc, edgeNumber } = this.graph;
    const first = firstIn[vertex];
    const last = firstIn[vertex + 1];
    if (last - first <= LARGEST_SCANNED_DEGREE) {
      for (let entry = first; entry < last; entry++) if (edgeNumber[inArc[entry]] === edge) return entry;
      return -1;
    }
    this.byEdge ??= entriesByEdge(this.graph);
    const entries = Number.isInteger(edge) && edge > 0 ? this.byEdge.subarray(2 * edge, 2 * edge + 2) : [];
    return entries.find((entry) => entry >= first && entry < last) ?? -1;
  }
}

/** Two slots per edge number, since an undirected edge is two arcs. */
function entriesByEdge({ inArc, edgeNumber }: Graph): Int32Array {
  const entries = new Int32Array(2 * edgeNumber.reduce((most, edge) => Math.max(most, edge), 0) + 2).fill(-1);
  inArc.forEach((arc, entry) => {
    const slot = 2 * edgeNumber[arc];
    entries[entries[slot] < 0 ? slot : slot + 1] = entry;
  });
  return entries;
}
