import { didYouMean, OpqError, UsageError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import { FREE, type ParameterValue, type Query } from "../../search/core/answers.js";
import { bindArea } from "../../search/bind-area.js";
import { bindParameter } from "../../search/bind.js";
import { findPlace, type Location } from "../../places/places.js";
import { isFileCopy, parseLiteral, type Parameter } from "../../spec/core/parameters.js";
import { FIRST_VALUE, type QueryRow } from "./rows.js";

const ANYWHERE: Location = { vertex: FREE };

/** A query with how far its ends were moved from the positions that were given for them. */
export interface BoundQuery extends Query {
  readonly fromDistance?: number;
  readonly toDistance?: number;
}

/** Turns rows into queries. A parameter's value comes from its cell, else from `-D`, else from the plan. */
export class Binder {
  private readonly fallbacks: (ParameterValue | undefined)[];

  constructor(
    private readonly graph: Graph,
    private readonly parameters: readonly Parameter[],
    defines: ReadonlyMap<string, string> = new Map(),
  ) {
    checkParameterNames(defines.keys(), parameters);
    this.fallbacks = parameters.map((parameter) => {
      const text = defines.get(parameter.name);
      return text === undefined ? undefined : this.value(parameter, text);
    });
  }

  query(row: QueryRow): BoundQuery {
    const [, problem, , fromCell, toCell] = row;
    if (problem !== undefined) throw new OpqError(problem);
    const from = fromCell === undefined ? ANYWHERE : findPlace(this.graph, fromCell, "from");
    const to = toCell === undefined ? ANYWHERE : findPlace(this.graph, toCell, "to");
    const parameters = this.parameters.map((parameter, i) => {
      const cell = row[FIRST_VALUE + i];
      return cell === undefined ? this.fallback(i) : this.value(parameter, cell);
    });
    return { from: from.vertex, to: to.vertex, parameters, fromDistance: from.distance, toDistance: to.distance };
  }

  /** The values for a query that gives none. */
  defaults(): ParameterValue[] {
    return this.parameters.map((_, i) => this.fallback(i));
  }

  private fallback(i: number): ParameterValue {
    return (this.fallbacks[i] ??= this.planned(this.parameters[i]));
  }

  private planned(parameter: Parameter): ParameterValue {
    if (parameter.default !== undefined) return bindParameter(this.graph, parameter, parameter.default);
    const { name } = parameter;
    throw new OpqError(`$${name} has no value; give -D ${name}=VALUE, or a column "${name}" in the queries`);
  }

  private value(parameter: Parameter, raw: unknown): ParameterValue {
    if (isFileCopy(raw)) return bindArea(this.graph, parameter.name, raw);
    return bindParameter(this.graph, parameter, parseLiteral(parameter, raw));
  }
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
