import { checkParameterNames } from "../batch/queries/binder.js";
import { fieldOf } from "../batch/queries/rows.js";
import { parseLiteral, type Literal, type Parameter } from "../spec/core/parameters.js";
import type { ParameterValues } from "./requests.js";

function spelled(endpoint: unknown): unknown {
  const isPosition = Array.isArray(endpoint) && endpoint.length === 2 && endpoint.every(Number.isFinite);
  return isPosition ? `@${endpoint.join()}` : endpoint;
}

function literalOf(parameter: Parameter, value: unknown): Literal {
  if (parameter.type === "vertices" && Array.isArray(value)) return parseLiteral(parameter, value.map(spelled));
  return parseLiteral(parameter, parameter.type === "vertex" ? spelled(value) : value);
}

/** The values that are given, each checked against its parameter's type. */
export function literalsOf(declared: readonly Parameter[], values: ParameterValues = {}): [string, Literal][] {
  checkParameterNames(Object.keys(values), declared);
  return declared.flatMap((parameter): [string, Literal][] => {
    const value = fieldOf(values, parameter.name);
    return value === undefined ? [] : [[parameter.name, literalOf(parameter, value)]];
  });
}

/** The same as text, which is how plans and batches hold them. */
export function definesOf(declared: readonly Parameter[], values?: ParameterValues): Map<string, string> {
  const asText = (literal: Literal): string => (typeof literal === "string" ? literal : JSON.stringify(literal));
  return new Map(literalsOf(declared, values).map(([name, literal]) => [name, asText(literal)]));
}
