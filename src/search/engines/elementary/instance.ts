import type { Graph } from "../../../graph/graph.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import type { Mode } from "../../../spec/core/core.js";
import type { SearchTask } from "../../core/engine.js";
import type { Walk } from "../../core/found.js";
import { ProductAutomaton } from "../../product/automaton.js";

export type { Mode };

/** One query, as the engines that work on an automaton see it. The automaton is bound to the query's parameters. */
export interface Instance extends SearchTask {
  readonly graph: Graph;
  readonly mode: Mode;
  readonly automaton: ProductAutomaton;
}

export const modeOf = ({ program }: Derivation): Mode => program.mode as Mode;

/** Gives a way to set up each query for a derivation. */
export function instancesOf(graph: Graph, derivation: Derivation): (task: SearchTask) => Instance {
  const automaton = new ProductAutomaton(graph, derivation);
  return (task) => {
    automaton.bind(task.query);
    return { ...task, graph, mode: modeOf(derivation), automaton };
  };
}

/** The vertices, or edge numbers, that a route uses more than once. A cycle uses its start only as it ends. */
export function repeatsIn({ head, edgeNumber }: Graph, mode: Mode, { start, arcs }: Walk): number[] {
  const used = new Set(mode === "simple" ? [start] : []);
  const repeats = new Set<number>();
  for (const arc of arcs) {
    const item = mode === "trail" ? edgeNumber[arc] : head[arc];
    (used.has(item) ? repeats : used).add(item);
  }
  return [...repeats];
}

export function obeysMode(graph: Graph, mode: Mode, walk: Walk): boolean {
  const { start, arcs } = walk;
  const isClosed = arcs.length > 0 && graph.head[arcs[arcs.length - 1]] === start;
  return (mode !== "cycle" || isClosed) && repeatsIn(graph, mode, walk).length === 0;
}

/** A walk with the same ends that obeys the mode. For a cycle, the given one must be closed. */
export function withoutRepeats(graph: Graph, mode: Mode, walk: Walk): Walk {
  if (mode !== "cycle") return withoutCycles(graph, walk);
  const [first, ...rest] = walk.arcs;
  return { start: walk.start, arcs: [first, ...withoutCycles(graph, { start: graph.head[first], arcs: rest }).arcs] };
}

/** A simple path with the same ends, which is a trail too. */
export function withoutCycles({ head }: Graph, { start, arcs }: Walk): Walk {
  const lastVisit = new Map(arcs.map((arc, i) => [head[arc], i + 1]));
  const kept: number[] = [];
  for (let i = lastVisit.get(start) ?? 0; i < arcs.length; i = lastVisit.get(head[arcs[i]]) as number)
    kept.push(arcs[i]);
  return { start, arcs: kept };
}

/** The vertices where a path may start. */
export function* startsOf({ graph, start }: Instance): Generator<number> {
  if (start >= 0) yield start;
  else for (let vertex = 0; vertex < graph.schema.vertexCount; vertex++) yield vertex;
}
