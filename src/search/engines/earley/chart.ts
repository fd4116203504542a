import { Heap } from "../../../digraph/queues.js";
import { withRoom } from "../../../graph/arrays.js";
import { EMPTY, Ropes } from "./ropes.js";
import { InternTable } from "../../core/intern-table.js";

/** Ends a list, and stands for no label. */
export const NONE = -1;

const INITIAL_SIZE = 1024;

/**
 * The memory of a search under a grammar.
 * A call is an attempt to derive a nonterminal. An item is a call, a dotted rule, a vertex and a state.
 * A label is a path to an item. Labels never change: a cheaper path makes a new one, which is extended in its turn.
 * So any order of the queue gives the right costs in the end, and cheapest first merely gives them soonest.
 */
export class Chart {
  readonly calls = new InternTable();
  readonly items = new InternTable();
  readonly ropes = new Ropes();
  readonly queue = new Heap(INITIAL_SIZE);
  labelCount = 0;
  /** By call: what its labels' costs leave out, and its lists of waiters and of finished labels. */
  offset = new Float64Array(INITIAL_SIZE);
  firstWaiter = new Int32Array(INITIAL_SIZE);
  firstResult = new Int32Array(INITIAL_SIZE);
  /** By item: its cheapest label. */
  best = new Int32Array(INITIAL_SIZE);
  /** By label. */
  item = new Int32Array(INITIAL_SIZE);
  cost = new Float64Array(INITIAL_SIZE);
  rope = new Int32Array(INITIAL_SIZE);
  /** Entries of the lists, three numbers each: a label, the dot where it goes on, and the next entry. */
  entries = new Int32Array(3 * INITIAL_SIZE);
  private entriesEnd = 0;

  get bytes(): number {
    const { calls, items, ropes, queue } = this;
    const records = 16 * calls.count + 4 * items.count + 16 * this.labelCount + 4 * this.entriesEnd;
    // Arrays that double are two thirds full on average.
    return calls.bytes + items.bytes + 1.5 * (records + ropes.bytes + queue.bytes);
  }

  clear(): void {
    for (const part of [this.calls, this.items, this.ropes, this.queue]) part.clear();
    this.labelCount = this.entriesEnd = 0;
  }

  /** The call with this key. `offset` is used only if it is new. */
  call(a: number, b: number, c: number, d: number, offset: number): number {
    const known = this.calls.count;
    const call = this.calls.numberOf(a, b, c, d);
    if (call < known) return call;
    if (call === this.offset.length) {
      this.offset = withRoom(this.offset, this.offset.length + 1);
      this.firstWaiter = withRoom(this.firstWaiter, this.firstWaiter.length + 1);
      this.firstResult = withRoom(this.firstResult, this.firstResult.length + 1);
    }
    this.offset[call] = offset;
    this.firstWaiter[call] = this.firstResult[call] = NONE;
    return call;
  }

  itemAt(call: number, dot: number, vertex: number, state: number): number {
    const known = this.items.count;
    const item = this.items.numberOf(call, dot, vertex, state);
    if (item < known) return item;
    if (item === this.best.length) this.best = withRoom(this.best, this.best.length + 1);
    this.best[item] = NONE;
    return item;
  }

  /** Queues, as the item's best, the path of the label `before` and then the rope `right`. */
  push(item: number, cost: number, before: number, right: number, key: number): number {
    const label = this.labelCount++;
    if (label === this.item.length) {
      this.item = withRoom(this.item, this.item.length + 1);
      this.cost = withRoom(this.cost, this.cost.length + 1);
      this.rope = withRoom(this.rope, this.rope.length + 1);
    }
    this.best[item] = label;
    this.item[label] = item;
    this.cost[label] = cost;
    this.rope[label] = this.ropes.join(before === NONE ? EMPTY : this.rope[before], right);
    this.queue.push(key, label);
    return label;
  }

  /** Gives the new first entry of the list that began with `first`. */
  prepend(first: number, label: number, dot: number): number {
    const entry = this.entriesEnd;
    if (entry === this.entries.length) this.entries = withRoom(this.entries, this.entries.length + 1);
    this.entries[entry] = label;
    this.entries[entry + 1] = dot;
    this.entries[entry + 2] = first;
    this.entriesEnd += 3;
    return entry;
  }

  isBest(label: number): boolean {
    return this.best[this.item[label]] === label;
  }

  vertexOf(label: number): number {
    return this.items.parts[4 * this.item[label] + 2];
  }
}
