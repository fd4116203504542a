// Closes the arcs that no feasible path can take.
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import { FREE } from "../../core/answers.js";
import type { Sweep } from "./sweep.js";
import { ARCS_PER_STEP, type Terrain, type Work } from "./terrain.js";

function closeUnless({ graph, isOpen }: Terrain, keeps: (u: number, v: number, arc: number) => boolean): void {
  const { firstOut, head, schema } = graph;
  for (let u = 0; u < schema.vertexCount; u++) {
    for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++)
      if (isOpen[arc] && !keeps(u, head[arc], arc)) isOpen[arc] = 0;
  }
}

/** An excess that never falls is a budget, which the way to an arc and the way on from it must fit into. */
function* keepWithinBudget(terrain: Terrain, gauge: number, sweep: Sweep): Work {
  const { start, end, width, gains, isOpen } = terrain;
  const { weights, distances } = sweep;
  for (let arc = 0; arc < isOpen.length; arc++)
    if ((weights[arc] = gains[arc * width + gauge]) < 0 && isOpen[arc]) return;
  const budget = -terrain.basesAt(start)[gauge];
  const most = budget + BOUND_SLACK * Math.abs(budget);
  const stepsFrom = (vertex: number, isForward: boolean): number => {
    if (vertex !== FREE) return sweep.run(vertex, isForward, most);
    distances.fill(0);
    return 0;
  };
  yield stepsFrom(start, true);
  const before = distances.slice();
  yield stepsFrom(end, false);
  closeUnless(terrain, (u, v, arc) => before[u] + weights[arc] + distances[v] <= most);
}

/**
 * With no regard to direction, a simple path stays in the biconnected component of an edge between its ends, and a
 * cycle in those of its start. They are told by Hopcroft and Tarjan's low points.
 */
function keepWithinBlock(terrain: Terrain): number {
  const { graph, isOpen, start, end } = terrain;
  const { firstOut, head, firstIn, tail, inArc, schema } = graph;
  const [number, low, parent, scanned] = Array.from({ length: 4 }, () => new Int32Array(schema.vertexCount));
  const order: number[] = [];
  const discover = (v: number, from: number): number => {
    number[v] = low[v] = order.push(v);
    parent[v] = from;
    return v;
  };
  discover(start, FREE);
  for (let u = start === end ? start : discover(end, start); u !== FREE;) {
    const out = firstOut[u] + scanned[u]++;
    const into = firstIn[u] + out - firstOut[u + 1];
    const isOut = out < firstOut[u + 1];
    if (!isOut && into >= firstIn[u + 1]) {
      if (u === end) break;
      low[parent[u]] = Math.min(low[parent[u]], low[u]);
      u = parent[u];
    } else if (isOpen[isOut ? out : inArc[into]]) {
      const v = isOut ? head[out] : tail[into];
      if (number[v]) low[u] = Math.min(low[u], number[v]);
      else u = discover(v, u);
    }
  }
  const isInside = new Uint8Array(schema.vertexCount);
  for (const v of order)
    isInside[v] = +(v === start || parent[v] === start || (isInside[parent[v]] && low[v] < number[parent[v]]));
  closeUnless(terrain, (u, v) => isInside[u] + isInside[v] === 2);
  return order.length;
}

export function* reduce(terrain: Terrain, sweep: Sweep): Work {
  const { mode, start, end, width, isKnown, isOpen } = terrain;
  if (mode === "simple") closeUnless(terrain, (u, v) => u !== v && v !== start && u !== end);
  for (let gauge = 1; gauge < width; gauge++) {
    if (isKnown[gauge]) yield* keepWithinBudget(terrain, gauge, sweep);
    yield isOpen.length / ARCS_PER_STEP;
  }
  if (mode && mode !== "trail" && start !== FREE && end !== FREE) yield keepWithinBlock(terrain);
}
