import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Query } from "../core/answers.js";
import { DEAD, ProductAutomaton } from "./automaton.js";

interface Walk {
  readonly start: number;
  readonly arcs: readonly number[];
}

/** Evaluates a spec along a given path, from its start to its end. */
export class Replay {
  private readonly automaton: ProductAutomaton;

  constructor(
    private readonly graph: Graph,
    derivation: Derivation,
  ) {
    this.automaton = new ProductAutomaton(graph, derivation);
  }

  bind(query: Query): this {
    this.automaton.bind(query);
    return this;
  }

  /** With `reset`, the cost is replaced by the given one after so many arcs. NaN if the spec rules the path out. */
  costOf(walk: Walk, reset?: { after: number; cost: number }): number {
    return this.follow(walk, reset).cost;
  }

  /** NaN if the path is not feasible. */
  objectiveOf(walk: Walk): number {
    const { states, cost, vertex } = this.follow(walk);
    return (
      [...states].map((state) => this.automaton.objective(state, cost, vertex)).find((value) => !Number.isNaN(value)) ??
      NaN
    );
  }

  /** Guesses lead to several states, but never change the cost. */
  private follow(
    { start, arcs }: Walk,
    reset?: { after: number; cost: number },
  ): { states: Set<number>; cost: number; vertex: number } {
    const { automaton } = this;
    let [vertex, states, cost] = [start, new Set([automaton.start(start)]), automaton.cost];
    states.delete(DEAD);
    arcs.forEach((arc, i) => {
      const before = i === reset?.after ? reset.cost : cost;
      const next = new Set<number>();
      for (const state of states)
        for (let choice = 0; choice < automaton.choices; choice++)
          next.add(automaton.step(state, before, vertex, arc, choice));
      next.delete(DEAD);
      [vertex, states, cost] = [this.graph.head[arc], next, automaton.cost];
    });
    return { states, cost: states.size > 0 ? cost : NaN, vertex };
  }
}
