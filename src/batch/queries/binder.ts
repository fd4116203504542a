import { didYouMean, OpqError, UsageError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import type { Location } from "../../places/location.js";
import { Locator, type SnapOptions } from "../../places/locator.js";
import { findPlace } from "../../places/places.js";
import { rejoin } from "../../places/rejoin.js";
import type { Roads } from "../../places/roads.js";
import type { Plan } from "../../plan/plan.js";
import { bindArea } from "../../search/bind-area.js";
import { bindParameter } from "../../search/bind.js";
import type { ParameterValue } from "../../search/core/answers.js";
import { isFileCopy, type Literal, parseLiteral, type Parameter } from "../../spec/core/parameters.js";
import { FIRST_VALUE, type QueryRow } from "./rows.js";
import { stopParameters } from "./stop-parameters.js";
import { ANYWHERE, type Trip, type Values } from "./trip.js";
import { usableRoads } from "./usable-roads.js";
import { vertexList } from "../../spec/core/vertex-list.js";

const NO_CELLS: QueryRow = [undefined, undefined, undefined, undefined, undefined];

export interface BindOptions extends SnapOptions {
  readonly defines?: ReadonlyMap<string, string>;
}

interface BoundPlaces {
  readonly value: ParameterValue;
  readonly places: readonly Location[];
  readonly hasPoints: boolean;
  /** Those that positions were put on, if any were. */
  readonly roads?: Roads;
}

const holdsPlaces = ({ type }: Parameter): boolean => type === "vertex" || type === "vertices";

/** Turns rows into trips. A parameter's value comes from its cell, else from `-D`, else from the plan. */
export class Binder {
  readonly locator: Locator;
  private readonly parameters: readonly Parameter[];
  private readonly placeParameters: readonly number[];
  private readonly fallbacks: readonly (Literal | undefined)[];
  private readonly fallbackValues: ParameterValue[] = [];
  private readonly fallbackPlaces: (BoundPlaces | undefined)[] = [];
  private roadsOf?: (values: readonly ParameterValue[]) => Roads;
  private stops?: readonly number[];

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    { defines = new Map(), snap, maxSnap }: BindOptions = {},
  ) {
    const { parameters } = plan;
    checkParameterNames(defines.keys(), parameters);
    this.locator = new Locator(graph, { snap, maxSnap });
    this.parameters = parameters;
    this.placeParameters = parameters.flatMap((parameter, i) => (holdsPlaces(parameter) ? i : []));
    this.fallbacks = parameters.map((parameter, i) => {
      const text = defines.get(parameter.name);
      if (text === undefined) return parameter.default;
      const literal = parseLiteral(parameter, text);
      // A bad -D is refused at once. Which edges a position may lie on is known only with a query's other values.
      if (holdsPlaces(parameter)) this.bindPlaces(parameter, literal, () => this.locator.roads());
      else this.fallbackValues[i] = bindParameter(graph, parameter, literal);
      return literal;
    });
  }

  trip(row: QueryRow): Trip {
    const [, , , fromCell, toCell] = row;
    const values = this.values(row);
    const from = fromCell === undefined ? ANYWHERE : this.locate(fromCell, "from", values);
    const to = toCell === undefined ? ANYWHERE : this.locate(toCell, "to", values);
    return { from, to, parameters: values.parameters, places: values.places, hasPoints: values.hasPoints };
  }

  /** By default, those for a query that gives none. */
  values(row: QueryRow = NO_CELLS): Values {
    const parameters = this.parameters.map((parameter, i): ParameterValue => {
      const cell = row[FIRST_VALUE + i];
      if (holdsPlaces(parameter)) return 0;
      if (isFileCopy(cell)) return bindArea(this.graph, parameter.name, cell);
      if (cell !== undefined) return bindParameter(this.graph, parameter, parseLiteral(parameter, cell));
      return (this.fallbackValues[i] ??= bindParameter(this.graph, parameter, this.fallback(i)));
    });
    const places: (readonly Location[])[] = [];
    let hasPoints = false;
    for (const i of this.placeParameters) {
      const bound = this.placesOf(i, row[FIRST_VALUE + i], parameters);
      [parameters[i], places[i]] = [bound.value, bound.places];
      hasPoints ||= bound.hasPoints;
    }
    return { parameters, places, hasPoints };
  }

  locate(given: unknown, name: string, { parameters }: Values): Location {
    return this.locator.locate(given, name, () => this.roads(parameters));
  }

  /** For a trip with no path: the same with its positions moved, if their nearest edges are cut off from each other. */
  rejoined(trip: Trip): Trip | undefined {
    const { from, to, parameters, places, hasPoints } = trip;
    if (!this.locator.isOnEdges || !(from.point || to.point || hasPoints)) return undefined;
    const stops = (this.stops ??= stopParameters(this.plan));
    const moved = rejoin(this.roads(parameters), { from, to, stops: stops.map((i) => places[i]!) });
    if (!moved) return undefined;
    const [newValues, newPlaces] = [[...parameters], [...places]];
    stops.forEach((i, at) => {
      newPlaces[i] = moved.stops[at];
      newValues[i] = valueOf(this.parameters[i], moved.stops[at]);
    });
    return { from: moved.from, to: moved.to, parameters: newValues, places: newPlaces, hasPoints };
  }

  /** Places with the same number are not cut off from each other, unless it is negative. */
  coreOf(place: Location, { parameters }: Values): number {
    return this.roads(parameters).connections.coreOf(place);
  }

  /** Warnings on the ends that lie far from their points. */
  doubtsOnEnds({ from, to }: Trip): string[] {
    return [this.locator.doubtOn(from, "from"), this.locator.doubtOn(to, "to")].filter((doubt) => doubt !== undefined);
  }

  /** The same for the places in parameters. */
  doubtsOn({ places, hasPoints }: Values): string[] {
    if (!hasPoints) return [];
    return places.flatMap(
      (list, i) => list?.flatMap((place) => this.locator.doubtOn(place, `$${this.parameters[i].name}`) ?? []) ?? [],
    );
  }

  private roads(values: readonly ParameterValue[]): Roads {
    return (this.roadsOf ??= usableRoads(this.graph, this.plan, this.locator))(values);
  }

  private placesOf(i: number, cell: unknown, values: readonly ParameterValue[]): BoundPlaces {
    const [parameter, roads] = [this.parameters[i], (): Roads => this.roads(values)];
    if (cell !== undefined) return this.bindPlaces(parameter, parseLiteral(parameter, cell), roads);
    const known = this.fallbackPlaces[i];
    if (known && (!known.roads || known.roads === roads())) return known;
    return (this.fallbackPlaces[i] = this.bindPlaces(parameter, this.fallback(i), roads));
  }

  private bindPlaces(parameter: Parameter, literal: Literal, roads: () => Roads): BoundPlaces {
    let used: Roads | undefined;
    const places = [literal]
      .flat()
      .map((given) => this.locator.locate(given, `$${parameter.name}`, () => (used ??= roads())));
    return { value: valueOf(parameter, places), places, hasPoints: places.some(({ point }) => point), roads: used };
  }

  private fallback(i: number): Literal {
    const [literal, { name }] = [this.fallbacks[i], this.parameters[i]];
    if (literal !== undefined) return literal;
    throw new OpqError(`$${name} has no value; give -D ${name}=VALUE, or a column "${name}" in the queries`);
  }
}

function valueOf({ type }: Parameter, places: readonly Location[]): ParameterValue {
  return type === "vertex" ? places[0].vertex : vertexList(places.map(({ vertex }) => vertex));
}

/** The vertex with this id, or at this place. `role` names it in messages. */
export function vertexOf(graph: Graph, id: unknown, role: string): number {
  return findPlace(graph, id, role).vertex;
}

export function checkParameterNames(given: Iterable<string>, parameters: readonly Parameter[]): void {
  const names = parameters.map(({ name }) => name);
  for (const name of given) {
    if (names.includes(name)) continue;
    const hint = ["from", "to"].includes(name) ? `; use --${name}` : didYouMean(name, names);
    const known = `; it has ${names.join(", ") || "none"}`;
    throw new UsageError(`the spec has no parameter ${JSON.stringify(name)}${hint || known}`);
  }
}
