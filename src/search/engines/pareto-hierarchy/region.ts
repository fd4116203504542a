// The part of a hierarchy that a good path can pass. A* climbs from the source, crosses the core and descends to the
// target. It goes on past that, and keeps the arcs that it meets.
import type { Potential } from "../../../digraph/digraph.js";
import { Heap } from "../../../digraph/queues.js";
import { withRoom } from "../../../graph/arrays.js";
import type { ParetoHierarchy } from "../../../hierarchy/pareto-hierarchy.js";
import type { Terms } from "./terms.js";

/** Entries are the nodes of the region. Every path ends with a link to this one, which is no node of the graph. */
export const END = 1;
const FIRST_ENTRIES = 1 << 14;
const FIRST_LINKS = 1 << 18;

/** An arc that the hierarchy lacks. Nodes within edges take the ranks past its last. */
export interface Extra {
  readonly tail: number;
  /** -1 at the end of a path. */
  readonly head: number;
  readonly row: readonly number[];
}

export interface Course {
  readonly terms: Terms;
  readonly source: number;
  readonly extras: readonly Extra[];
  /** At most the cost from a node to the end. */
  readonly potential: Potential;
  nodeOf(rank: number): number;
}

export class Region {
  count = END + 1;
  linkCount = 0;
  source = 0;
  /** By entry: the least cost to reach it, the link that gives that, and at most the cost from there on. */
  spent = new Float64Array(FIRST_ENTRIES);
  via = new Int32Array(FIRST_ENTRIES);
  rest = new Float64Array(FIRST_ENTRIES);
  /** -1 until the entry is expanded. */
  firstOut = new Int32Array(FIRST_ENTRIES);
  private endOut = new Int32Array(FIRST_ENTRIES);
  private rank = new Int32Array(FIRST_ENTRIES);
  private firstDescent = new Int32Array(FIRST_ENTRIES);
  /** By link. An arc is the hierarchy's, or `~i` for an extra one. */
  tail = new Int32Array(FIRST_LINKS);
  head = new Int32Array(FIRST_LINKS);
  arc = new Int32Array(FIRST_LINKS);
  rows = new Float64Array(4 * FIRST_LINKS);
  stride = 1;
  course!: Course;
  /** The arcs that are kept at their heads and lead toward the end: each has its arc, its head and the next at its tail. */
  private descents = new Int32Array(3 * FIRST_ENTRIES);
  private descentEnd = 0;
  private entryOf: Int32Array;
  private extraRows = new Float64Array(0);
  private readonly queue = new Heap();

  constructor(private readonly hierarchy: ParetoHierarchy) {
    this.entryOf = new Int32Array(hierarchy.rank.length + FIRST_ENTRIES);
  }

  /** Every path that costs less keeps to expanded entries. */
  get floor(): number {
    return this.queue.size > 0 ? this.queue.peek() : Infinity;
  }

  /** Counts what a search of it has in use, doubled as the arrays may be. */
  get bytes(): number {
    return 2 * (this.count * 160 + this.linkCount * (32 + 8 * this.stride));
  }

  restart(course: Course): void {
    const { terms, source, extras } = (this.course = course);
    for (let entry = END + 1; entry < this.count; entry++) this.entryOf[this.rank[entry]] = 0;
    this.entryOf = withRoom(this.entryOf, this.hierarchy.rank.length + 2 * extras.length + 1);
    this.extraRows = Float64Array.from(extras.flatMap(({ row }) => row));
    this.stride = 1 + terms.sources.length;
    this.count = END + 1;
    this.linkCount = this.descentEnd = 0;
    this.queue.clear();
    this.spent[END] = Infinity;
    this.rest[END] = this.firstOut[END] = this.endOut[END] = 0;
    extras.forEach(({ tail, head }, i) => this.addDescent(tail, ~i, head < 0 ? END : this.entryAt(head)));
    for (let entry = END + 1; entry < this.count; entry++) this.listDescentsTo(entry);
    this.source = this.entryAt(source);
    this.reach(this.source, 0, -1);
  }

  /** Expands entries until there are so many links, or the floor is past `enough`, or, if it is to, past the end. */
  grow(mostLinks: number, enough: number, stopsAtEnd = false): void {
    const { queue } = this;
    while (this.linkCount < mostLinks && queue.size > 0 && queue.peek() <= enough) {
      if (stopsAtEnd && queue.peek() >= this.spent[END]) return;
      const entry = queue.pop();
      if (queue.key > this.spent[entry] + this.rest[entry]) continue;
      if (this.firstOut[entry] < 0) this.expand(entry);
      this.follow(entry);
    }
  }

  /** The links of the cheapest path to the end, which must have been reached. */
  cheapest(): number[] {
    const links: number[] = [];
    for (let link = this.via[END]; link >= 0; link = this.via[this.tail[link]]) links.push(link);
    return links.reverse();
  }

  private listDescentsTo(entry: number): void {
    const { coreStart, first, other } = this.hierarchy;
    const rank = this.rank[entry];
    if (rank >= coreStart) return;
    for (let arc = first[2 * rank + 1], end = first[2 * rank + 2]; arc < end; arc++)
      this.addDescent(other[arc], arc, entry);
  }

  private addDescent(tailRank: number, arc: number, head: number): void {
    const tail = this.entryAt(tailRank);
    const at = this.descentEnd;
    if (at === this.descents.length) this.descents = withRoom(this.descents, at + 3);
    this.descents[at] = arc;
    this.descents[at + 1] = head;
    this.descents[at + 2] = this.firstDescent[tail];
    this.firstDescent[tail] = at;
    this.descentEnd += 3;
  }

  private expand(entry: number): void {
    const { first, other, rows, width, node } = this.hierarchy;
    const { descents } = this;
    const rank = this.rank[entry];
    this.firstOut[entry] = this.linkCount;
    if (rank < node.length)
      for (let arc = first[2 * rank], end = first[2 * rank + 1]; arc < end; arc++)
        this.addLink(entry, this.entryAt(other[arc]), arc, rows, width * arc);
    for (let at = this.firstDescent[entry]; at >= 0; at = descents[at + 2]) {
      const arc = descents[at];
      if (arc >= 0) this.addLink(entry, descents[at + 1], arc, rows, width * arc);
      else this.addLink(entry, descents[at + 1], arc, this.extraRows, width * ~arc);
    }
    this.endOut[entry] = this.linkCount;
  }

  private addLink(tail: number, head: number, arc: number, given: Float32Array | Float64Array, at: number): void {
    const { prices, filters, sources } = this.course.terms;
    const firstFilter = at + this.hierarchy.width - filters.length;
    for (let k = 0; k < filters.length; k++) if (given[firstFilter + k] > filters[k]) return;
    const link = this.linkCount++;
    const row = this.stride * link;
    if (link === this.tail.length || row + this.stride > this.rows.length) this.addRoomForLinks();
    const { rows } = this;
    let cost = 0;
    for (let k = 0; k < prices.length; k++) cost += prices[k] * given[at + k];
    rows[row] = cost;
    for (let k = 0; k < sources.length; k++) rows[row + 1 + k] = given[at + sources[k]];
    this.tail[link] = tail;
    this.head[link] = head;
    this.arc[link] = arc;
  }

  private follow(entry: number): void {
    const { head, rows, stride, spent } = this;
    const base = spent[entry];
    for (let link = this.firstOut[entry], end = this.endOut[entry]; link < end; link++) {
      const further = base + rows[stride * link];
      if (further < spent[head[link]]) this.reach(head[link], further, link);
    }
  }

  private reach(entry: number, spent: number, link: number): void {
    const { course, rest } = this;
    this.spent[entry] = spent;
    this.via[entry] = link;
    if (entry === END) return;
    if (rest[entry] < 0) rest[entry] = course.potential.at(course.nodeOf(this.rank[entry]), Infinity);
    if (rest[entry] < Infinity) this.queue.push(spent + rest[entry], entry);
  }

  private entryAt(rank: number): number {
    return this.entryOf[rank] || this.addEntry(rank);
  }

  private addEntry(rank: number): number {
    const entry = (this.entryOf[rank] = this.count++);
    if (entry === this.rank.length) this.addRoomForEntries();
    this.rank[entry] = rank;
    this.spent[entry] = Infinity;
    this.rest[entry] = this.firstOut[entry] = this.firstDescent[entry] = -1;
    return entry;
  }

  private addRoomForEntries(): void {
    for (const name of ["spent", "rest"] as const) this[name] = withRoom(this[name], this.count);
    for (const name of ["via", "firstOut", "endOut", "rank", "firstDescent"] as const)
      this[name] = withRoom(this[name], this.count);
  }

  private addRoomForLinks(): void {
    for (const name of ["tail", "head", "arc"] as const) this[name] = withRoom(this[name], this.linkCount);
    this.rows = withRoom(this.rows, this.stride * this.linkCount);
  }
}
