// The part of the product graph that a good path can pass: A* goes on past the target, and keeps the arcs that it meets.
import { Heap } from "../../../../digraph/queues.js";
import { firstLength, withRoom } from "../../../../graph/arrays.js";
import type { QueryWalker } from "../../../codegen/query-code.js";
import type { TimeWarp } from "../../../product/time-warp.js";
import type { Stop } from "../bounds/bound.js";
import type { Origin } from "../bounds/heuristic.js";
import { priceOf } from "../bounds/prices.js";
import { StageTable } from "../bounds/stage-table.js";
import {
  ARC,
  EARLIER_IN,
  END_OUT,
  ENTRY_SIZE,
  EXPANDED_AT,
  FIRST_OUT,
  HEAD,
  LAST_IN,
  LINK_SIZE,
  NODE,
  PENDING,
  REALS,
  REST,
  SPENT,
  TAIL,
} from "./records.js";

const USUAL = { linksPerEntry: 2, columns: 2 };
const STEPS_BETWEEN_WATCHES = 4096;

/** The metric in whose order the corridor grows. No cycle in it is negative. */
export interface Lead {
  /** By column. */
  readonly prices: readonly number[];
  /** Set if it is a clock, and no other column has a price. */
  readonly isClock: boolean;
  /** At most what is left from a node: in the weights of `warp`, if there is one. */
  rest(node: number, pending: number): number;
  readonly warp?: TimeWarp;
}

export interface Course {
  readonly walker: QueryWalker;
  readonly lead: Lead;
  readonly origins: readonly Origin[];
  readonly targets: readonly number[];
  readonly stops: readonly Stop[];
  /** A bit for each stop that never comes due again. No other tells entries apart. */
  readonly staged: number;
}

export class Corridor {
  /** Entries are numbered from 1. */
  count = 1;
  expanded = 0;
  entries: Int32Array;
  links: Int32Array;
  /** For each link, a row with one for each column. */
  weights: Float64Array;
  columns = 0;
  course!: Course;
  linkCount = 0;
  private reals: Float64Array;
  private readonly numbers: StageTable;
  private readonly queue = new Heap();
  private row = new Float64Array(0);
  private prices = new Float64Array(0);
  /** The entry that is being expanded. */
  private tail = 0;

  constructor(
    nodeCount: number,
    private readonly head: Int32Array,
    private readonly watch: (bytes: number, steps: number) => void,
  ) {
    const entries = firstLength(nodeCount);
    this.entries = new Int32Array(ENTRY_SIZE * entries);
    this.reals = new Float64Array(REALS * entries);
    this.links = new Int32Array(LINK_SIZE * USUAL.linksPerEntry * entries);
    this.weights = new Float64Array(USUAL.columns * USUAL.linksPerEntry * entries);
    this.numbers = new StageTable(nodeCount);
  }

  /** Every path that comes to less than this under the leading metric keeps to expanded entries. */
  get floor(): number {
    return this.queue.size > 0 ? this.queue.peek() : Infinity;
  }

  /** Counts what is in use, doubled as the arrays may be, so that a limit does not depend on earlier queries. */
  get bytes(): number {
    return 2 * (this.count * (4 * ENTRY_SIZE + 8 * REALS) + this.linkCount * (4 * LINK_SIZE + 8 * this.columns));
  }

  restart(course: Course): void {
    const { lead, origins, staged } = (this.course = course);
    this.columns = lead.prices.length;
    this.row = new Float64Array(this.columns);
    this.prices = Float64Array.from(lead.prices);
    this.numbers.clear();
    this.queue.clear();
    this.count = 1;
    this.expanded = this.linkCount = 0;
    for (const { node, pending, totals } of origins) {
      const spent = priceOf(lead.prices, totals);
      this.reach(this.entryFor(node, pending & staged), spent);
    }
  }

  /** 0 if there is none. */
  entryAt(node: number, pending: number): number {
    return this.numbers.get(node, pending & this.course.staged);
  }

  /** The expanded entries at which a path may end. */
  sinks(): number[] {
    const { targets, stops } = this.course;
    const sinks: number[] = [];
    for (const node of targets) {
      const here = stops.reduce((bits, { nodes }, i) => (nodes.includes(node) ? bits | (1 << i) : bits), 0);
      for (let pending = here; pending >= 0; pending = pending === 0 ? -1 : (pending - 1) & here) {
        const entry = this.entryAt(node, pending);
        if (entry > 0 && this.entries[ENTRY_SIZE * entry + FIRST_OUT] >= 0) sinks.push(entry);
      }
    }
    return sinks;
  }

  /** Expands entries until there are so many, or the floor is past `enough`. */
  grow(most: number, enough: number): void {
    const { queue } = this;
    while (this.expanded < most && queue.size > 0 && queue.peek() <= enough) {
      const entry = queue.pop();
      const spent = this.reals[REALS * entry + SPENT];
      if (spent >= this.reals[REALS * entry + EXPANDED_AT]) continue;
      this.reals[REALS * entry + EXPANDED_AT] = spent;
      if (this.entries[ENTRY_SIZE * entry + FIRST_OUT] < 0) this.expand(entry);
      this.follow(entry, spent);
    }
  }

  /** Weighs the clock's column for the times at which each link can be taken by a path that ends no later than this. */
  narrowWindows(column: number, latest: number): void {
    const { entries, links, reals, weights, columns } = this;
    const { walker, lead } = this.course;
    for (let link = 0; link < this.linkCount; link++) {
      const tail = links[LINK_SIZE * link + TAIL];
      const rest = reals[REALS * links[LINK_SIZE * link + HEAD] + REST];
      const until = lead.warp ? lead.warp.after(latest, -rest) : latest - rest;
      const [node, arc] = [entries[ENTRY_SIZE * tail + NODE], links[LINK_SIZE * link + ARC]];
      weights[columns * link + column] = walker.gainWithin(node, arc, reals[REALS * tail + SPENT], until);
    }
  }

  private expand(entry: number): void {
    this.tail = entry;
    this.entries[ENTRY_SIZE * entry + FIRST_OUT] = this.linkCount;
    this.course.walker.forEachArc(this.entries[ENTRY_SIZE * entry + NODE], this.row, this.addLinks);
    this.entries[ENTRY_SIZE * entry + END_OUT] = this.linkCount;
    if (++this.expanded % STEPS_BETWEEN_WATCHES === 0) this.watch(this.bytes, STEPS_BETWEEN_WATCHES);
  }

  /** A path that comes to a stop may or may not be done with it. */
  private readonly addLinks = (next: number, arc: number): void => {
    const pending = this.entries[ENTRY_SIZE * this.tail + PENDING];
    this.addLink(next, pending, arc);
    if (pending === 0) return;
    const { stops } = this.course;
    let here = 0;
    for (let i = 0; i < stops.length; i++) if (stops[i].vertex === this.head[arc]) here |= pending & (1 << i);
    for (let met = here; met > 0; met = (met - 1) & here) this.addLink(next, pending ^ met, arc);
  };

  private addLink(node: number, pending: number, arc: number): void {
    const { row, columns, tail, linkCount: link } = this;
    for (let column = 0; column < columns; column++) if (row[column] === Infinity) return;
    const head = this.numbers.get(node, pending) || this.entryFor(node, pending);
    if (LINK_SIZE * link === this.links.length) this.links = withRoom(this.links, LINK_SIZE * (link + 1));
    if (columns * (link + 1) > this.weights.length) this.weights = withRoom(this.weights, columns * (link + 1));
    const { links, entries, weights } = this;
    links[LINK_SIZE * link + HEAD] = head;
    links[LINK_SIZE * link + TAIL] = tail;
    links[LINK_SIZE * link + EARLIER_IN] = entries[ENTRY_SIZE * head + LAST_IN];
    links[LINK_SIZE * link + ARC] = arc;
    entries[ENTRY_SIZE * head + LAST_IN] = link;
    for (let column = 0; column < columns; column++) weights[columns * link + column] = row[column];
    this.linkCount++;
  }

  private entryFor(node: number, pending: number): number {
    const known = this.numbers.get(node, pending);
    if (known > 0) return known;
    const entry = this.count++;
    if (ENTRY_SIZE * entry === this.entries.length) {
      this.entries = withRoom(this.entries, ENTRY_SIZE * this.count);
      this.reals = withRoom(this.reals, REALS * this.count);
    }
    const { entries, reals } = this;
    entries[ENTRY_SIZE * entry + NODE] = node;
    entries[ENTRY_SIZE * entry + PENDING] = pending;
    entries[ENTRY_SIZE * entry + FIRST_OUT] = entries[ENTRY_SIZE * entry + LAST_IN] = -1;
    reals[REALS * entry + SPENT] = reals[REALS * entry + EXPANDED_AT] = Infinity;
    reals[REALS * entry + REST] = this.course.lead.rest(node, pending);
    this.numbers.set(node, pending, entry);
    return entry;
  }

  private follow(entry: number, spent: number): void {
    const { entries, links, weights, columns, prices, reals } = this;
    const { lead, walker } = this.course;
    for (let link = entries[ENTRY_SIZE * entry + FIRST_OUT]; link < entries[ENTRY_SIZE * entry + END_OUT]; link++) {
      const head = links[LINK_SIZE * link + HEAD];
      if (lead.isClock && reals[REALS * head + SPENT] <= spent) continue;
      let further = spent;
      if (lead.isClock)
        further = walker.timeAfter(entries[ENTRY_SIZE * entry + NODE], links[LINK_SIZE * link + ARC], spent);
      else
        for (let column = 0; column < columns; column++) further += prices[column] * weights[columns * link + column];
      this.reach(head, further);
    }
  }

  private reach(entry: number, spent: number): void {
    const { reals } = this;
    if (!(spent < reals[REALS * entry + SPENT])) return;
    reals[REALS * entry + SPENT] = spent;
    const { warp } = this.course.lead;
    const rest = reals[REALS * entry + REST];
    if (rest < Infinity) this.queue.push(warp ? warp.after(spent, rest) : spent + rest, entry);
  }
}
