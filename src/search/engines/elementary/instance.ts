import type { Graph } from "../../../graph/graph.js";
import type { Program } from "../../../spec/core/core.js";
import type { Found } from "../../core/found.js";
import { DEAD, type ProductAutomaton } from "../../product/automaton.js";

export type Mode = NonNullable<Program["mode"]>;
export type Route = ReturnType<Found["path"]>;

/** Said by a method that leaves the query to the next one. */
export const GAVE_UP = Symbol("gave up");
export type Outcome = Found | undefined | typeof GAVE_UP;

/** One query, as the methods that work on an automaton see it. The automaton is bound to the query's parameters. */
export interface Task {
  readonly graph: Graph;
  readonly mode: Mode;
  readonly automaton: ProductAutomaton;
  readonly start: number;
  readonly end: number;
}

export function foundOn({ head }: Graph, route: Route, cost: number): Found {
  const { start, arcs } = route;
  return { cost, start, end: arcs.length > 0 ? head[arcs[arcs.length - 1]] : start, path: () => route };
}

/** The vertices, or edge numbers, that a route uses more than once. */
export function repeatsIn({ head, edgeNumber }: Graph, mode: Mode, { start, arcs }: Route): number[] {
  const used = new Set(mode === "simple" ? [start] : []);
  const repeats = new Set<number>();
  for (const arc of arcs) {
    const item = mode === "simple" ? head[arc] : edgeNumber[arc];
    (used.has(item) ? repeats : used).add(item);
  }
  return [...repeats];
}

/** A simple path with the same ends, which is a trail too. */
export function withoutCycles({ head }: Graph, { start, arcs }: Route): Route {
  const lastVisit = new Map(arcs.map((arc, i) => [head[arc], i + 1]));
  const kept: number[] = [];
  for (let i = lastVisit.get(start) ?? 0; i < arcs.length; i = lastVisit.get(head[arcs[i]]) as number)
    kept.push(arcs[i]);
  return { start, arcs: kept };
}

/** The route's objective; NaN if it breaks the constraint. Grammars are not checked. */
export function objectiveOf({ graph, automaton }: Task, { start, arcs }: Route): number {
  const first = automaton.start(start);
  let costs = new Map(first === DEAD ? [] : [[first, automaton.cost]]);
  let vertex = start;
  for (const arc of arcs) {
    const next = new Map<number, number>();
    for (const [state, cost] of costs) {
      for (let choice = 0; choice < automaton.choices; choice++) {
        const after = automaton.step(state, cost, vertex, arc, choice);
        if (after !== DEAD) next.set(after, Math.min(automaton.cost, next.get(after) ?? Infinity));
      }
    }
    [costs, vertex] = [next, graph.head[arc]];
  }
  const objectives = [...costs].map(([state, cost]) => automaton.objective(state, cost, vertex));
  return objectives.reduce((least, other) => (Number.isNaN(least) || other < least ? other : least), NaN);
}

/** The vertices where a path may start. */
export function* startsOf({ graph, start }: Task): Generator<number> {
  if (start >= 0) yield start;
  else for (let vertex = 0; vertex < graph.schema.vertexCount; vertex++) yield vertex;
}
