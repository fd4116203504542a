// Whether the stops that a chain's legs pass by chance can spoil it.
import type { StopMachine } from "../../codegen/stop-code.js";
import type { Chain } from "./chain-search.js";
import type { LegTable } from "./leg-table.js";

/** Past this many visits, it is quicker to find the path and replay it. */
const MAX_TRIED_VISITS = 2048;

/** True if the chain is feasible whichever stops come between its own, however often; false if that is not known. */
export function survivesAnyVisits(chain: Chain, table: LegTable, machine: StopMachine, flags: number): boolean {
  const { graph, points, vertices } = table;
  const { places, ends } = chain;
  let states = new Set([flags]);
  let tried = 0;
  for (const [i, place] of places.entries()) {
    if (i > 0) states = new Set(Array.from(states, (state) => machine.visit(state, vertices[place])));
    for (const state of states) {
      if (state < 0 || (tried += points.length) > MAX_TRIED_VISITS) return false;
      for (const point of points) states.add(machine.visit(state, point));
    }
  }
  const isAccepted = (state: number): boolean =>
    ends ? ends.every((node) => graph.accepts(node, state)) : machine.accepts(state, graph.start.vertex);
  return [...states].every(isAccepted);
}
