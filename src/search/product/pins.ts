import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { generateConstants } from "../codegen/generate.js";
import { NOWHERE } from "../codegen/itinerary.js";
import { evaluate } from "../codegen/module.js";
import { FREE, type Query } from "../core/answers.js";
import type { SearchTask } from "../core/engine.js";

function agreedVertex(pins: readonly number[], first: number, end: number): number {
  let agreed = FREE;
  for (let i = first; i < end; i++) {
    if (pins[i] !== FREE) agreed = agreed === FREE || agreed === pins[i] ? pins[i] : NOWHERE;
  }
  return agreed;
}

/** Gives a task the ends that the spec pins; undefined if no vertex meets what is asked of an end. */
export function pinner(graph: Graph, derivation: Derivation): (task: SearchTask) => SearchTask | undefined {
  const { startsAt, endsAt } = derivation.model;
  const pins: (query: Query) => number[] = evaluate(generateConstants(derivation, [...startsAt, ...endsAt]), graph);
  return ({ query, maxCost, walk }) => {
    const vertices = pins(query);
    const split = startsAt.length;
    const [start, end] = [agreedVertex(vertices, 0, split), agreedVertex(vertices, split, vertices.length)];
    return start === NOWHERE || end === NOWHERE ? undefined : { query, start, end, maxCost, walk };
  };
}
