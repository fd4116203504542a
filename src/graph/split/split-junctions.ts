// A path on a part has a state of its own, which stands for the part and for the state at the end of the whole arc.
import type { Part } from "../graph.js";
import {
  FORBIDDEN,
  type JunctionRules,
  type Junctions,
  stateAfter,
  UNHINDERED,
  type WholeJunctions,
} from "../junctions.js";
import { ARCS_PER_POSITION } from "./split-schema.js";
import type { Workbench } from "./workbench.js";

/** Beside one for each state at an arc's tail, a part may have one for unhindered paths, and two for those that turn back. */
const MORE_STATES_PER_PART = 3;

export function spareStates({ mostStates }: WholeJunctions, capacity: number): number {
  return ARCS_PER_POSITION * capacity * (mostStates + MORE_STATES_PER_PART);
}

export class SplitJunctions implements Junctions {
  readonly rules: JunctionRules;
  readonly vertexOf: Int32Array;
  readonly rows: Int32Array;
  readonly next: Int32Array;
  private states: { readonly part: Part; readonly pending: number }[] = [];
  /** Entries of `next` and their values, in turn. */
  private steps: number[] = [];
  private readonly firstState: number;
  private readonly firstEntry: number;

  constructor(
    private readonly split: Workbench,
    private readonly whole: WholeJunctions,
  ) {
    const { patches, capacity } = split;
    const spare = spareStates(whole, capacity);
    this.rules = whole.rules;
    this.firstState = whole.vertexOf.length;
    this.firstEntry = whole.next.length + ARCS_PER_POSITION * capacity;
    this.vertexOf = patches.copyOf(
      () => whole.vertexOf,
      spare,
      (write) => this.states.forEach(({ part }, i) => write(this.firstState + i, part.head)),
    )();
    this.rows = patches.copyOf(
      () => whole.rows,
      spare,
      (write) => this.states.forEach((_, i) => write(this.firstState + i + 1, this.rowOf(i))),
    )();
    this.next = patches.copyOf(
      () => whole.next,
      ARCS_PER_POSITION * (capacity + spare),
      (write) => {
        for (let i = 0; i < this.steps.length; i += 2) write(this.steps[i], this.steps[i + 1]);
      },
    )();
  }

  /** Takes up new cuts, before the patches are refreshed. */
  update(): void {
    const { whole, split } = this;
    this.states = [];
    this.steps = [];
    for (const part of split.parts) this.enter(UNHINDERED, part);
    for (const part of split.cuts.firstParts) for (const state of whole.statesAt(part.tail)) this.enter(state, part);
    for (let i = 0; i < this.states.length; i++) {
      const { part, pending } = this.states[i];
      const { next: onward, opposite: back } = part as Required<Part>;
      const row = this.rowOf(i);
      this.steps.push(row + onward.arc, this.stateOn(onward, pending));
      if (!back) continue;
      const turned = whole.rules.uTurns ? FORBIDDEN : whole.afterTurningBack(part.whole, pending, back.whole);
      this.steps.push(row + back.arc, this.stateOn(back, turned));
    }
  }

  statesAt(vertex: number): readonly number[] {
    if (!this.split.isNew(vertex)) return this.whole.statesAt(vertex);
    const states: number[] = [];
    for (let i = 0; i < this.states.length; i++)
      if (this.states[i].part.head === vertex) states.push(this.firstState + i);
    return states;
  }

  uTurnAfter(arc: number): number {
    const { split, whole } = this;
    const part = split.partOf(arc);
    if (!part?.next) return whole.uTurnAfter(part?.whole ?? arc);
    return whole.rules.uTurns && part.opposite ? part.opposite.arc : -1;
  }

  private enter(state: number, part: Part): void {
    const { whole } = this;
    this.steps.push(whole.rows[state + 1] + part.arc, this.stateOn(part, stateAfter(whole, state, part.whole)));
  }

  private rowOf(i: number): number {
    const { next, opposite } = this.states[i].part;
    return this.firstEntry + ARCS_PER_POSITION * i - Math.min((next as Part).arc, opposite?.arc ?? Infinity);
  }

  private stateOn(part: Part, pending: number): number {
    if (pending === FORBIDDEN || !part.next) return pending;
    const { states } = this;
    let i = 0;
    while (i < states.length && (states[i].part !== part || states[i].pending !== pending)) i++;
    states[i] ??= { part, pending };
    return this.firstState + i;
  }
}
