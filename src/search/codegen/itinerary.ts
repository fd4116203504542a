// A query's list of stops, as the operators of op-visits.ts read it.
import { MAX_UNORDERED_STOPS } from "../../spec/core/op-visits.js";
import { itemsOfList } from "../../spec/core/vertex-list.js";
import { QueryFault } from "../core/limits.js";

/** The vertex of an id that the graph lacks. Unlike `FREE`, no path starts or ends there. */
export const NOWHERE = -2;

abstract class Itinerary {
  constructor(
    protected readonly stops: readonly number[],
    readonly full: number,
  ) {}

  stopAt(position: number): number {
    return this.stops[position] ?? this.stops.at(-1) ?? NOWHERE;
  }

  abstract after(progress: number, vertex: number): number;
}

class InOrder extends Itinerary {
  after(progress: number, vertex: number): number {
    return progress < this.full && this.stops[progress] === vertex ? progress + 1 : progress;
  }
}

class InAnyOrder extends Itinerary {
  after(progress: number, vertex: number): number {
    const position = this.stops.indexOf(vertex);
    return position < 0 ? progress : progress | (1 << position);
  }
}

export function itineraryOf(list: ReadonlySet<number>, isOrdered: boolean): Itinerary {
  if (isOrdered) {
    // One call serves a stop that is listed twice in a row.
    const stops = itemsOfList(list).filter((stop, i, all) => stop !== all[i - 1]);
    return new InOrder(stops, stops.length);
  }
  if (list.size <= MAX_UNORDERED_STOPS) return new InAnyOrder([...list], 2 ** list.size - 1);
  const advice = "split the round, or fix the order with visitsInOrder";
  throw new QueryFault("limit", `visits takes at most ${MAX_UNORDERED_STOPS} stops, not ${list.size}; ${advice}`);
}
