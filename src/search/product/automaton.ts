import { withRoom } from "../../graph/arrays.js";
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

/** Said of a path that the spec rules out, with all its extensions. */
export const DEAD = -1;

const INITIAL_STATES = 64;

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
  stateCount = 0;
  private readonly create: TransitionFactory;
  private readonly width: number;
  private readonly out: Float64Array;
  private readonly outHalves: Int32Array;
  private transition!: TransitionFunction;
  private values: Float64Array;
  private hashes = new Int32Array(INITIAL_STATES);
  /** States plus one, by hash, with linear probing. */
  private table = new Int32Array(2 * INITIAL_STATES);

  constructor(graph: Graph, derivation: Derivation) {
    const source = generateTransition(derivation);
    this.create = evaluate(source, graph);
    this.choices = source.choices;
    this.isAdditive = addsUp(derivation);
    this.width = source.fieldCount;
    this.out = new Float64Array(FIRST_FIELD + this.width);
    this.outHalves = new Int32Array(this.out.buffer);
    this.values = new Float64Array(INITIAL_STATES * this.width);
  }

  /** The memory that the states take. */
  get bytes(): number {
    return 2 * this.stateCount * (12 + 8 * this.width);
  }

  /** Takes up a query's parameters, and forgets all states. */
  bind(query: Query): void {
    this.transition = this.create(query);
    this.stateCount = 0;
    this.table = new Int32Array(2 * INITIAL_STATES);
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
    const { out, outHalves, width } = this;
    this.cost = out[0];
    this.symbol = out[1];
    let hash = 0;
    for (let i = 2 * FIRST_FIELD; i < outHalves.length; i++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ outHalves[i], 0x85ebca6b);
    hash ^= hash >>> 16;
    const mask = this.table.length - 1;
    let cell = hash & mask;
    for (let state = this.table[cell] - 1; state >= 0; state = this.table[(cell = (cell + 1) & mask)] - 1) {
      let i = 0;
      while (i < width && this.values[state * width + i] === out[FIRST_FIELD + i]) i++;
      if (i === width) return state;
    }
    return this.add(hash, cell);
  }

  private add(hash: number, cell: number): number {
    const state = this.stateCount++;
    if (state === this.hashes.length)
      [this.hashes, this.values] = [
        withRoom(this.hashes, this.hashes.length + 1),
        withRoom(this.values, this.values.length + 1),
      ];
    this.values.set(this.out.subarray(FIRST_FIELD), state * this.width);
    this.hashes[state] = hash;
    this.table[cell] = state + 1;
    if (2 * this.stateCount > this.table.length) this.rehash();
    return state;
  }

  private rehash(): void {
    const table = (this.table = new Int32Array(2 * this.table.length));
    for (let state = 0; state < this.stateCount; state++) {
      let cell = this.hashes[state] & (table.length - 1);
      while (table[cell] !== 0) cell = (cell + 1) & (table.length - 1);
      table[cell] = state + 1;
    }
  }
}
