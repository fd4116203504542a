import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { evaluate } from "../codegen/module.js";
import {
  FIRST_FIELD,
  generateTransition,
  type TransitionFactory,
  type TransitionFunction,
} from "../codegen/transition.js";
import type { Query } from "../core/answers.js";
import type { Walk } from "../core/found.js";

/** Evaluates a spec along a given path, from its start to its end. Grammars and path modes are not checked. */
export class Replay {
  private readonly create: TransitionFactory;
  private readonly choices: number;
  private readonly width: number;
  private transition!: TransitionFunction;

  constructor(
    private readonly graph: Graph,
    derivation: Derivation,
  ) {
    const source = generateTransition(derivation);
    this.create = evaluate(source, graph);
    this.choices = source.choices;
    this.width = FIRST_FIELD + source.fieldCount;
  }

  bind(query: Query): this {
    this.transition = this.create(query);
    return this;
  }

  /** With `reset`, the cost is replaced by the given one after so many arcs. NaN if the spec rules the path out. */
  costOf(walk: Walk, reset?: Reset): number {
    return this.follow(walk, reset)[0]?.[0] ?? NaN;
  }

  /** NaN if the path is not feasible. The labels of its word are added to `symbols`. */
  objectiveOf(walk: Walk, symbols?: number[]): number {
    const end = walk.arcs.length > 0 ? this.graph.head[walk.arcs[walk.arcs.length - 1]] : walk.start;
    const objectives = this.follow(walk, undefined, symbols).map((path) =>
      this.transition.objective(path, FIRST_FIELD, path[0], end),
    );
    return objectives.find((value) => !Number.isNaN(value)) ?? NaN;
  }

  /** The least objective that a path of this cost can be extended to. */
  promiseOf(cost: number): number {
    return this.transition.promise(cost);
  }

  /** The path as the transition function writes it, once for each state that guesses lead to. They never change the cost. */
  private follow({ start, arcs }: Walk, reset?: Reset, symbols?: number[]): Float64Array[] {
    const { transition, graph } = this;
    const path = new Float64Array(this.width);
    let paths: Float64Array[] = transition.start(start, path) ? [path] : [];
    for (let i = 0, vertex = start; i < arcs.length && paths.length > 0; vertex = graph.head[arcs[i++]]) {
      symbols?.push(paths[0][1]);
      const cost = i === reset?.after ? reset.cost : paths[0][0];
      if (this.choices > 1) paths = this.guess(paths, cost, vertex, arcs[i]);
      else if (!transition.step(path, FIRST_FIELD, cost, vertex, arcs[i], 0, path)) return [];
    }
    if (paths.length > 0) symbols?.push(paths[0][1]);
    return paths;
  }

  private guess(paths: readonly Float64Array[], cost: number, tail: number, arc: number): Float64Array[] {
    const next = new Map<string, Float64Array>();
    const out = new Float64Array(this.width);
    for (const path of paths) {
      for (let choice = 0; choice < this.choices; choice++)
        if (this.transition.step(path, FIRST_FIELD, cost, tail, arc, choice, out)) next.set(out.join(), out.slice());
    }
    return [...next.values()];
  }
}

interface Reset {
  readonly after: number;
  readonly cost: number;
}

const replays = new WeakMap<Derivation, Replay>();

/** A derivation belongs to one solver, and its engines share a replay. */
export function replayOf(graph: Graph, derivation: Derivation, query: Query): Replay {
  if (!replays.has(derivation)) replays.set(derivation, new Replay(graph, derivation));
  return (replays.get(derivation) as Replay).bind(query);
}
