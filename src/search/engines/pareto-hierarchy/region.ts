// The part of a hierarchy that a good path can pass. A* climbs from the source, crosses the core and descends to the
// target. It goes on past that, and keeps the arcs that it meets.
import { Heap } from "../../../digraph/queues.js";
import { BOUND_SLACK, widened } from "../../../digraph/tolerances.js";
import { withRoom } from "../../../graph/arrays.js";
import type { ParetoHierarchy } from "../../../hierarchy/pareto-hierarchy.js";
import { priceOf } from "../astar/bounds/prices.js";
import type { Lead } from "./leads.js";
import { LinkRows } from "./link-rows.js";
import type { Extra, Ranks } from "./ranks.js";
import type { Terms } from "./terms.js";

/** Entries are the nodes of the region. Every path ends with a link to this one, which is no node of the graph. */
export const END = 1;
const FIRST_ENTRIES = 1 << 14;
const FIRST_LINKS = 1 << 18;

export interface Course {
  readonly terms: Terms;
  readonly ranks: Ranks;
  readonly source: number;
  readonly extras: readonly Extra[];
}

export class Region {
  count = END + 1;
  linkCount = 0;
  /** How many links the lead has followed. */
  work = 0;
  source = 0;
  /** By entry: the least to reach it under the lead, the link that gives that, and at most what is left from there. */
  spent = new Float64Array(FIRST_ENTRIES);
  via = new Int32Array(FIRST_ENTRIES);
  rest = new Float64Array(FIRST_ENTRIES);
  /** -1 until the entry is expanded. */
  firstOut = new Int32Array(FIRST_ENTRIES);
  endOut = new Int32Array(FIRST_ENTRIES);
  private rank = new Int32Array(FIRST_ENTRIES);
  private height = new Float64Array(FIRST_ENTRIES);
  /** The price of all that the limits allow. */
  private allowance = NaN;
  private prices = new Float64Array(0);
  private firstDescent = new Int32Array(FIRST_ENTRIES);
  /** By link. An arc is the hierarchy's, or `~i` for an extra one. */
  tail = new Int32Array(FIRST_LINKS);
  head = new Int32Array(FIRST_LINKS);
  arc = new Int32Array(FIRST_LINKS);
  rows = new Float64Array(4 * FIRST_LINKS);
  /** Under the lead, for the links from an entry that it has taken. */
  weights = new Float64Array(FIRST_LINKS);
  stride = 1;
  lead!: Lead;
  terms!: Terms;
  private ranks!: Ranks;
  private readonly linkRows: LinkRows;
  /** The arcs that are kept at their heads and lead toward the end: each has its arc, its head and the next at its tail. */
  private descents = new Int32Array(3 * FIRST_ENTRIES);
  private descentEnd = 0;
  private entryOf: Int32Array;
  private extraRows = new Float64Array(0);
  private readonly queue = new Heap();

  constructor(private readonly hierarchy: ParetoHierarchy) {
    this.entryOf = new Int32Array(hierarchy.rank.length + FIRST_ENTRIES);
    this.linkRows = new LinkRows(hierarchy.width);
  }

  /** Every path that comes to less under the lead keeps to expanded entries. */
  get floor(): number {
    return this.queue.size > 0 ? this.queue.peek() : Infinity;
  }

  /** A feasible path of this cost comes to no more under the lead. */
  weightFor(cost: number): number {
    return cost + this.allowance + 2 * BOUND_SLACK * (Math.abs(cost) + Math.abs(this.allowance));
  }

  /** A feasible path that comes to this much under the lead costs no less. */
  costFor(weight: number): number {
    return weight * (1 - BOUND_SLACK) - widened(this.allowance, BOUND_SLACK);
  }

  /** Counts what a search of it has in use, doubled as the arrays may be. */
  get bytes(): number {
    return 2 * (this.count * 160 + this.linkCount * (40 + 8 * this.stride));
  }

  restart({ terms, ranks, source, extras }: Course): void {
    this.terms = terms;
    this.ranks = ranks;
    this.linkRows.restart(terms);
    for (let entry = END + 1; entry < this.count; entry++) this.entryOf[this.rank[entry]] = 0;
    this.entryOf = withRoom(this.entryOf, this.hierarchy.rank.length + 2 * extras.length + 1);
    this.extraRows = Float64Array.from(extras.flatMap(({ row }) => row));
    this.stride = this.linkRows.stride;
    this.count = END + 1;
    this.linkCount = this.descentEnd = 0;
    this.firstOut[END] = this.endOut[END] = 0;
    this.height[END] = terms.shift?.atEnd ?? 0;
    extras.forEach(({ tail, head }, i) => this.addDescent(tail, ~i, head < 0 ? END : this.entryAt(head)));
    for (let entry = END + 1; entry < this.count; entry++) this.listDescentsTo(entry);
    this.source = this.entryAt(source);
  }

  /** Starts from the source, and keeps the links that are known. */
  leadBy(lead: Lead): void {
    const { starts, most } = this.terms;
    this.lead = lead;
    this.work = 0;
    this.allowance = priceOf(
      lead.prices.with(0, 0),
      most.map((each, k) => each - starts[k]),
    );
    this.prices = Float64Array.from(lead.prices);
    this.queue.clear();
    this.spent.fill(Infinity, 0, this.count);
    this.rest.fill(-1, 0, this.count)[END] = 0;
    this.reach(this.source, 0, -1);
  }

  /** Expands entries until the lead has followed so many links, or the floor is past `enough`, or, if it is to, past the end. */
  grow(mostLinks: number, enough: number, stopsAtEnd = false): void {
    const { queue } = this;
    while (this.work < mostLinks && queue.size > 0 && queue.peek() <= enough) {
      if (stopsAtEnd && queue.peek() >= this.spent[END]) return;
      const entry = queue.pop();
      if (queue.key > this.spent[entry] + this.rest[entry]) continue;
      if (this.firstOut[entry] < 0) this.expand(entry);
      this.follow(entry);
    }
  }

  /** The links of the lead's best path to the end, which must have been reached. */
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
    const { first, other, node } = this.hierarchy;
    const { descents } = this;
    const rank = this.rank[entry];
    let link = (this.firstOut[entry] = this.linkCount);
    if (rank < node.length)
      for (let arc = first[2 * rank], end = first[2 * rank + 1]; arc < end; arc++)
        this.list(link++, this.entryAt(other[arc]), arc);
    for (let at = this.firstDescent[entry]; at >= 0; at = descents[at + 2])
      this.list(link++, descents[at + 1], descents[at]);
    this.keepLinks(entry, link);
  }

  private list(link: number, head: number, arc: number): void {
    if (link === this.head.length) this.addRoomForLinks(link + 1);
    this.head[link] = head;
    this.arc[link] = arc;
  }

  /** Of those that are listed, it keeps the ones that the query may take. */
  private keepLinks(entry: number, listed: number): void {
    if (this.stride * listed > this.rows.length) this.addRoomForLinks(listed);
    const { tail, head, arc, rows, height, linkRows, extraRows } = this;
    const given = this.hierarchy.rows;
    const from = height[entry];
    let link = this.linkCount;
    for (let i = link; i < listed; i++) {
      const to = head[i];
      const each = arc[i];
      tail[link] = entry;
      head[link] = to;
      arc[link] = each;
      if (linkRows.write(rows, link, each < 0 ? extraRows : given, each < 0 ? ~each : each, from, height[to])) link++;
    }
    this.endOut[entry] = this.linkCount = link;
  }

  private follow(entry: number): void {
    const { head, rows, stride, spent, prices, weights } = this;
    const base = spent[entry];
    this.work += this.endOut[entry] - this.firstOut[entry];
    for (let link = this.firstOut[entry], end = this.endOut[entry]; link < end; link++) {
      let weight = rows[stride * link];
      for (let k = 1; k < prices.length; k++) if (prices[k] > 0) weight += prices[k] * rows[stride * link + k];
      weights[link] = weight;
      if (base + weight < spent[head[link]]) this.reach(head[link], base + weight, link);
    }
  }

  private reach(entry: number, spent: number, link: number): void {
    const { rest } = this;
    this.spent[entry] = spent;
    this.via[entry] = link;
    if (entry === END) return;
    if (rest[entry] < 0) rest[entry] = this.lead.rest(this.ranks.nodeOf(this.rank[entry]));
    if (rest[entry] < Infinity) this.queue.push(spent + rest[entry], entry);
  }

  private entryAt(rank: number): number {
    return this.entryOf[rank] || this.addEntry(rank);
  }

  private addEntry(rank: number): number {
    const entry = (this.entryOf[rank] = this.count++);
    if (entry === this.rank.length) this.addRoomForEntries();
    this.rank[entry] = rank;
    const { heights } = this.linkRows;
    this.height[entry] = heights.length > 0 ? heights[this.hierarchy.node[rank]] : 0;
    this.spent[entry] = Infinity;
    this.rest[entry] = this.firstOut[entry] = this.firstDescent[entry] = -1;
    return entry;
  }

  private addRoomForEntries(): void {
    for (const name of ["spent", "rest", "height"] as const) this[name] = withRoom(this[name], this.count);
    for (const name of ["via", "firstOut", "endOut", "rank", "firstDescent"] as const)
      this[name] = withRoom(this[name], this.count);
  }

  private addRoomForLinks(count: number): void {
    for (const name of ["tail", "head", "arc"] as const) this[name] = withRoom(this[name], count);
    this.weights = withRoom(this.weights, count);
    this.rows = withRoom(this.rows, this.stride * count);
  }
}
