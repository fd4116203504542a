// Moves places whose nearest edges are cut off from each other, such as a car park behind a barrier, as little as will do.
import type { Location } from "./location.js";
import type { Choice, Roads } from "./roads.js";

/** The places of a query. Its path may be asked to call at some or all of each list of stops. */
export interface Places {
  readonly from: Location;
  readonly to: Location;
  readonly stops: readonly (readonly Location[])[];
}

/** Most moves are short, and the edges that lie further off then need not be looked at. */
const EXTRA_METRES = [30, 120, Infinity];

function areJoined({ connections }: Roads, { from, to, stops }: Places): boolean {
  return connections.leads(from, to) && stops.flat().every((stop) => connections.liesBetween(from, stop, to));
}

/** Undefined if nothing is cut off, or no edge that is near enough would help. */
export function rejoin(roads: Roads, places: Places): Places | undefined {
  if (areJoined(roads, places)) return undefined;
  const { from, to, stops } = places;
  const moved = leastMove(roads, places) ?? (stops.length > 0 ? leastMove(roads, { from, to, stops: [] }) : undefined);
  if (!moved) return undefined;
  const hasMoved =
    moved.from !== from ||
    moved.to !== to ||
    moved.stops.some((list, i) => list.some((stop, j) => stop !== stops[i][j]));
  return hasMoved ? { ...moved, stops: moved.stops.length > 0 ? moved.stops : stops } : undefined;
}

function leastMove(roads: Roads, places: Places): Places | undefined {
  for (let bound of EXTRA_METRES) {
    let best: Places | undefined;
    for (let i = 0, from: Choice | undefined; (from = roads.choice(places.from, i, bound)); i++) {
      for (let j = 0, to: Choice | undefined; (to = roads.choice(places.to, j, bound - from.extra)); j++) {
        // Both ends could nearly always meet at some vertex of a one-way street, for a trip of no length.
        if (i > 0 && j > 0 && !(from.isOnCircuit && to.isOnCircuit)) continue;
        if (!roads.connections.leads(from.location, to.location)) continue;
        const [start, end] = [from.location, to.location];
        const lists = places.stops.map((list) => list.map((stop) => choiceBetween(roads, start, stop, end)));
        if (lists.some((list) => list.length > 0 && !list.some(Boolean))) continue;
        const extra = lists.flat().reduce((sum, stop) => sum + (stop?.extra ?? 0), from.extra + to.extra);
        if (best ? extra >= bound : extra > bound) continue;
        const stops = lists.map((list, k) => list.map((stop, at) => stop?.location ?? places.stops[k][at]));
        [best, bound] = [{ from: start, to: end, stops }, extra];
      }
    }
    if (best) return best;
  }
  return undefined;
}

function choiceBetween(roads: Roads, from: Location, stop: Location, to: Location): Choice | undefined {
  for (let i = 0; ; i++) {
    const choice = roads.choice(stop, i, Infinity);
    if (!choice || roads.connections.liesBetween(from, choice.location, to)) return choice;
  }
}
