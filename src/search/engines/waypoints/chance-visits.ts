// Whether the stops that a chain's legs pass by chance can spoil it.
import type { StopMachine } from "../../codegen/stop-code.js";
import type { Chain } from "./chain-search.js";
import type { LegTable } from "./leg-table.js";

/** Past this many visits, it is quicker to find the path and replay it. */
const MAX_TRIED_VISITS = 2048;

function addTo(states: number[], state: number): void {
  if (!states.includes(state)) states.push(state);
}

/** True if the chain is feasible whichever stops come between its own, however often; false if that is not known. */
export function survivesAnyVisits(chain: Chain, table: LegTable, machine: StopMachine, flags: number): boolean {
  const { graph, points, vertices } = table;
  const { places, ends } = chain;
  let states = [flags];
  let tried = 0;
  for (let i = 0; i < places.length; i++) {
    const before = states;
    states = [];
    for (let k = 0; k < before.length; k++)
      addTo(states, i === 0 ? flags : machine.visit(before[k], vertices[places[i]]));
    for (let k = 0; k < states.length; k++) {
      if (states[k] < 0 || (tried += points.length) > MAX_TRIED_VISITS) return false;
      for (let point = 0; point < points.length; point++) addTo(states, machine.visit(states[k], points[point]));
    }
  }
  const isAccepted = (state: number): boolean =>
    ends ? ends.every((node) => graph.accepts(node, state)) : machine.accepts(state, graph.start.vertex);
  return states.every(isAccepted);
}
