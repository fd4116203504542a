// A query whose places have been found, and the numbers by which the solver knows them.
import type { EdgePosition } from "../../graph/positions.js";
import type { Location } from "../../places/location.js";
import { FREE, type ParameterValue, type Query } from "../../search/core/answers.js";
import { vertexList } from "../../spec/core/vertex-list.js";

export const ANYWHERE: Location = { vertex: FREE };

export interface Values {
  /** One for each parameter. A place on an edge stands here as a vertex of that edge. */
  readonly parameters: readonly ParameterValue[];
  /** At the position of each parameter that holds places, those places. */
  readonly places: readonly (readonly Location[] | undefined)[];
  /** Whether any of them was given as a position. */
  readonly hasPoints: boolean;
}

export interface Trip extends Values {
  readonly from: Location;
  readonly to: Location;
}

/** Gives each place on an edge a number past the graph's vertices. */
export class Numbering {
  readonly positions: EdgePosition[] = [];

  constructor(private readonly vertexCount: number) {}

  of({ vertex, position }: Location): number {
    return position ? this.vertexCount + this.positions.push(position) - 1 : vertex;
  }

  ofValues({ parameters, places, hasPoints }: Values): readonly ParameterValue[] {
    if (!hasPoints) return parameters;
    return parameters.map((value, i) => {
      if (!places[i]?.some(({ position }) => position)) return value;
      const numbers = places[i].map((place) => this.of(place));
      return typeof value === "number" ? numbers[0] : vertexList(numbers);
    });
  }

  /** Undefined while there are none. */
  get listed(): Query["positions"] {
    return this.positions.length > 0 ? this.positions : undefined;
  }
}

export function queryOf(trip: Trip, vertexCount: number): Query {
  const numbering = new Numbering(vertexCount);
  const parameters = numbering.ofValues(trip);
  return { from: numbering.of(trip.from), to: numbering.of(trip.to), parameters, positions: numbering.listed };
}

export function cutsEdges({ from, to, places, hasPoints }: Trip): boolean {
  return (
    !!(from.position ?? to.position) || (hasPoints && places.some((list) => list?.some(({ position }) => position)))
  );
}
