import type { Graph } from "../../../graph/graph.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import { evaluate } from "../../codegen/module.js";
import {
  FIRST_FIELD,
  generateTransition,
  type TransitionFactory,
  type TransitionFunction,
} from "../../codegen/transition.js";
import type { Query } from "../../core/answers.js";
import type { Course } from "./course.js";

export interface Verdict {
  /** How often the path breaks a condition. */
  readonly breaches: number;
  /** The number of arcs before one of those places; -1 if none is known. */
  readonly position: number;
  /** NaN if there is a breach. */
  readonly objective: number;
}

/** Replays a path, and starts afresh after each arc that is ruled out, so that breaches can be mended one by one. */
export class Inspector {
  private readonly transition: TransitionFunction;
  private readonly state: Float64Array;

  constructor(
    private readonly graph: Graph,
    derivation: Derivation,
    query: Query,
  ) {
    const source = generateTransition(derivation);
    this.transition = evaluate<TransitionFactory>(source, graph)(query);
    this.state = new Float64Array(FIRST_FIELD + source.fieldCount);
  }

  inspect({ start, arcs, length }: Course): Verdict {
    const { transition, state } = this;
    const { head } = this.graph;
    let [breaches, position, vertex] = [0, -1, start];
    let isAlive = transition.start(start, state);
    for (let i = 0; i < length; vertex = head[arcs[i++]]) {
      if (isAlive && transition.step(state, FIRST_FIELD, state[0], vertex, arcs[i], 0, state)) continue;
      breaches++;
      position = i;
      isAlive = transition.start(head[arcs[i]], state);
    }
    const objective = isAlive ? transition.objective(state, FIRST_FIELD, state[0], vertex) : NaN;
    if (Number.isNaN(objective)) breaches++;
    return { breaches, position, objective: breaches > 0 ? NaN : objective };
  }
}
