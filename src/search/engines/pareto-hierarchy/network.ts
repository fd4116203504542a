// The links of a region that a good path may still take, and shortest paths over them. Links may weigh less than nothing.
import { Heap } from "../../../digraph/queues.js";
import { withRoom } from "../../../graph/arrays.js";
import { FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import { END, type Region } from "./region.js";

/** A search that expands each entry more often than this is taken to go round a negative cycle. */
const MOST_EXPANSIONS_PER_ENTRY = 16;

/** The links at each entry, as a list that ends at -1. */
class Lists {
  first = new Int32Array(0);
  next = new Int32Array(0);
}

export class Network {
  /** The links that are left, in the order of the region, which has those from one entry in a row. */
  live = new Int32Array(0);
  liveCount = 0;
  readonly out = new Lists();
  /** A running count of the entries expanded. */
  steps = 0;
  readonly into = new Lists();
  /** By link, under the last prices. */
  private weights = new Float64Array(0);
  private via = new Int32Array(0);
  private ahead = new Float64Array(0);
  /** What a unit of the opposite distances counts for. */
  private scale = NaN;
  private readonly spare: Float64Array[] = [];
  private lent = 0;
  private readonly queue = new Heap();

  constructor(private readonly region: Region) {}

  /** Takes the links of the paths that come to at most `cap` under the lead. The distances that were given before are lost. */
  restart(cap: number): void {
    const { count, tail, spent } = this.region;
    // As long as the region's own arrays, so that they are seldom replaced.
    const [entries, links] = [spent.length, tail.length];
    for (const lists of [this.out, this.into]) {
      lists.first = withRoom(lists.first, entries);
      lists.next = withRoom(lists.next, links);
    }
    this.live = withRoom(this.live, links);
    this.weights = withRoom(this.weights, links);
    this.via = withRoom(this.via, entries);
    this.ahead = withRoom(this.ahead, entries);
    this.lent = 0;
    this.relink(this.takeWithin(cap), count);
  }

  private takeWithin(cap: number): number {
    const { count, head, weights, spent, rest, firstOut, endOut } = this.region;
    const { live } = this;
    let kept = 0;
    for (let entry = END + 1; entry < count; entry++) {
      const base = spent[entry];
      if (firstOut[entry] < 0 || base === Infinity || base + rest[entry] > cap) continue;
      for (let link = firstOut[entry], end = endOut[entry]; link < end; link++) {
        const to = head[link];
        live[kept] = link;
        kept += +(firstOut[to] >= 0) & +(base + weights[link] + rest[to] <= cap);
      }
    }
    return kept;
  }

  /** By entry: the least from there to the end, where that is at most `enough`. Undefined if the search did not settle. */
  distances(prices: readonly number[], enough: number): Float64Array | undefined {
    const { tail, spent, lead } = this.region;
    const distances = this.borrow();
    this.weigh(prices);
    // What the lead has spent bounds any priced total so far, in the least proportion of their prices.
    this.scale = Math.min(...lead.prices.map((price, k) => (price > 0 ? prices[k] / price : Infinity)));
    return this.search(END, this.into, tail, distances, spent, enough) ? distances : undefined;
  }

  /** By entry: the first link to the end in the last of those searches. */
  tree(): Int32Array {
    return this.via.slice(0, this.region.count);
  }

  /** The links of a tree from an entry to the end, which it must reach. */
  linksFrom(start: number, tree: Int32Array = this.via): number[] | undefined {
    const { head, count } = this.region;
    const links: number[] = [];
    for (let entry = start; entry !== END; entry = head[tree[entry]])
      // Rounding may close a cycle that weighs nothing.
      if (links.push(tree[entry]) > count) return undefined;
    return links;
  }

  /** Keeps the links of the paths that come to at most `room` under the last prices, for which `behind` are the distances. */
  reduce(behind: Float64Array, room: number): void {
    const { source, head, count } = this.region;
    this.scale = 1;
    if (this.search(source, this.out, head, this.ahead, behind, room))
      this.relink(this.keepWithin(behind, room), count);
  }

  /** By entry: the negative of the highest level from which the end can be reached. Undefined if the search did not settle. */
  headroom(column: number, mostRead: number, mostAtEnd: number): Float64Array | undefined {
    const { tail, rows, stride, count } = this.region;
    const { first, next } = this.into;
    const needs = this.borrow();
    const queue = this.begin(END, needs, -mostAtEnd);
    for (let left = MOST_EXPANSIONS_PER_ENTRY * count; queue.size > 0;) {
      const entry = queue.pop();
      const need = needs[entry];
      if (queue.key > need) continue;
      if (--left < 0) return undefined;
      for (let link = first[entry]; link >= 0; link = next[link]) {
        const at = stride * link + column;
        const before = Math.max(need + rows[at], rows[at + READ_GAIN] - mostRead);
        if (!(before < needs[tail[link]]) || need + rows[at + FLOOR] > 0) continue;
        needs[tail[link]] = before;
        queue.push(before, tail[link]);
      }
    }
    return needs;
  }

  /** What the links weigh in a column, of either sign, all together. */
  magnitudeOf(column: number): number {
    const { rows, stride } = this.region;
    let sum = 0;
    for (let i = 0; i < this.liveCount; i++) sum += Math.abs(rows[stride * this.live[i] + column]);
    return sum;
  }

  private borrow(): Float64Array {
    const at = this.lent++;
    return (this.spare[at] = withRoom(this.spare[at] ?? new Float64Array(0), this.region.spent.length));
  }

  private weigh(prices: readonly number[]): void {
    let isFirst = true;
    prices.forEach((price, column) => {
      // What has no price may be infinite.
      if (price === 0) return;
      this.addColumn(column, price, isFirst);
      isFirst = false;
    });
  }

  private addColumn(column: number, price: number, isFirst: boolean): void {
    const { rows, stride } = this.region;
    const { live, liveCount, weights } = this;
    for (let i = 0; i < liveCount; i++) {
      const link = live[i];
      weights[link] = (isFirst ? 0 : weights[link]) + price * rows[stride * link + column];
    }
  }

  private begin(start: number, distances: Float64Array, distance: number): Heap {
    distances.fill(Infinity, 0, this.region.count);
    distances[start] = distance;
    this.queue.clear();
    this.queue.push(distance, start);
    return this.queue;
  }

  /** Leaves out the entries whose distance, together with `opposite`, is past `enough`. */
  private search(
    start: number,
    lists: Lists,
    ends: Int32Array,
    distances: Float64Array,
    opposite: Float64Array,
    enough: number,
  ): boolean {
    const queue = this.begin(start, distances, 0);
    const last = this.steps + MOST_EXPANSIONS_PER_ENTRY * this.region.count;
    while (queue.size > 0 && this.steps < last) {
      const entry = queue.pop();
      if (queue.key === distances[entry]) this.expand(entry, lists, ends, distances, opposite, enough);
    }
    return queue.size === 0;
  }

  private expand(
    entry: number,
    { first, next }: Lists,
    ends: Int32Array,
    distances: Float64Array,
    opposite: Float64Array,
    enough: number,
  ): void {
    const { weights, via, queue, scale } = this;
    const distance = distances[entry];
    this.steps++;
    for (let link = first[entry]; link >= 0; link = next[link]) {
      const end = ends[link];
      const further = distance + weights[link];
      if (!(further < distances[end] && further + scale * opposite[end] <= enough)) continue;
      distances[end] = further;
      via[end] = link;
      queue.push(further, end);
    }
  }

  private keepWithin(behind: Float64Array, room: number): number {
    const { tail, head } = this.region;
    const { live, liveCount, weights, ahead } = this;
    let kept = 0;
    for (let i = 0; i < liveCount; i++) {
      const link = live[i];
      live[kept] = link;
      kept += +(ahead[tail[link]] + weights[link] + behind[head[link]] <= room);
    }
    return kept;
  }

  private relink(liveCount: number, entryCount: number): void {
    const { tail, head } = this.region;
    const { live, out, into } = this;
    const { first: firstOut, next: nextOut } = out;
    const { first: firstIn, next: nextIn } = into;
    this.liveCount = liveCount;
    firstOut.fill(-1, 0, entryCount);
    firstIn.fill(-1, 0, entryCount);
    for (let i = liveCount - 1; i >= 0; i--) {
      const link = live[i];
      nextOut[link] = firstOut[tail[link]];
      nextIn[link] = firstIn[head[link]];
      firstOut[tail[link]] = firstIn[head[link]] = link;
    }
  }
}
