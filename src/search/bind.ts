import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Literal, Parameter } from "../spec/core/parameters.js";
import { bindArea } from "./bind-area.js";
import type { ParameterValue } from "./core/answers.js";
import { findPlace } from "../places/places.js";
import { vertexList } from "../spec/core/vertex-list.js";

/** Turns a checked literal into the value that engines read. */
export function bindParameter(graph: Graph, { name, type }: Parameter, literal: Literal): ParameterValue {
  const { schema } = graph;
  const vertex = (id: unknown): number => findPlace(graph, id, `$${name}`).vertex;
  const edge = (number: string | number): number => {
    if (typeof number === "number" && number >= 1 && number <= schema.edgeCount) return number;
    throw new OpqError(`found ${number} in $${name}, expected edge numbers from 1 to ${schema.edgeCount}`);
  };
  if (type === "area") return bindArea(graph, name, String(literal));
  if (typeof literal === "object")
    return type === "edges" ? new Set(literal.map(edge)) : vertexList(literal.map(vertex));
  return type === "vertex" ? vertex(literal) : literal;
}
