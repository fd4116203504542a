import type { Graph } from "../../graph/graph.js";
import { addsUp, type Derivation } from "../../plan/derivation/derive.js";
import { evaluate } from "../codegen/module.js";
import {
  FIRST_FIELD,
  generateTransition,
  type TransitionFactory,
  type TransitionFunction,
} from "../codegen/transition.js";
import type { Query } from "../core/answers.js";
import { InternTable } from "../core/intern-table.js";

/** Said of a path that the spec rules out, with all its extensions. */
export const DEAD = -1;

/**
 * A spec as an automaton that reads a path arc by arc, for engines that piece paths together in their own way.
 * States are numbered from 0 as they are met. Two paths to one vertex with the same state have the same futures,
 * and the cheaper one stays no dearer. Faults in the spec's arithmetic are thrown.
 */
export class ProductAutomaton {
  /** How many ways there are to take an arc. A path is feasible if some series of choices makes it so. */
  readonly choices: number;
  /** Whether a step adds an amount that does not depend on the cost so far, which can then be given as 0. */
  readonly isAdditive: boolean;
  /** The cost of the path that `start` or `step` made last. */
  cost = NaN;
  /** The label class that they added to the path's word; -1 if none, or if there is no grammar. */
  symbol = -1;
  private readonly create: TransitionFactory;
  private readonly width: number;
  private readonly out: Float64Array;
  /** The fields in `out`, each as two integers. The transition writes no -0, so equal values have equal bits. */
  private readonly fields: Int32Array;
  private readonly states: InternTable;
  private transition!: TransitionFunction;
  /** The table's tuples, as doubles again. */
  private values: Float64Array;

  constructor(graph: Graph, derivation: Derivation) {
    const source = generateTransition(derivation);
    this.create = evaluate(source, graph);
    this.choices = source.choices;
    this.isAdditive = addsUp(derivation);
    this.width = source.fieldCount;
    this.out = new Float64Array(FIRST_FIELD + this.width);
    this.fields = new Int32Array(this.out.buffer, FIRST_FIELD * Float64Array.BYTES_PER_ELEMENT);
    this.states = new InternTable(this.fields.length);
    this.values = new Float64Array(this.states.parts.buffer);
  }

  get stateCount(): number {
    return this.states.count;
  }

  /** The memory that the states take. */
  get bytes(): number {
    return this.states.bytes;
  }

  /** Takes up a query's parameters, and forgets all states. */
  bind(query: Query): void {
    this.transition = this.create(query);
    this.states.clear();
  }

  /** The state of the empty path at a vertex, or `DEAD`. */
  start(vertex: number): number {
    return this.transition.start(vertex, this.out) ? this.intern() : DEAD;
  }

  /** The state after an arc that leaves `tail`, or `DEAD`. */
  step(state: number, cost: number, tail: number, arc: number, choice = 0): number {
    return this.transition.step(this.values, state * this.width, cost, tail, arc, choice, this.out)
      ? this.intern()
      : DEAD;
  }

  /** The objective of a path that ends here; NaN if it breaks the constraint. It never falls as `cost` rises. */
  objective(state: number, cost: number, vertex: number): number {
    return this.transition.objective(this.values, state * this.width, cost, vertex);
  }

  /** The least objective that a path of this cost can be extended to; minus infinity if the cost can fall. */
  promise(cost: number): number {
    return this.transition.promise(cost);
  }

  private intern(): number {
    const { out, states } = this;
    this.cost = out[0];
    this.symbol = out[1];
    const { parts } = states;
    const state = states.numberOfTuple(this.fields);
    if (states.parts !== parts) this.values = new Float64Array(states.parts.buffer);
    return state;
  }
}
