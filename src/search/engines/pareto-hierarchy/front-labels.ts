// The biobjective Dijkstra of Sedeño-Noda and Colebrook, as A*. An entry has one path in the queue at a time, and finds
// the next among those settled at its predecessors. Shortcuts are many to a node, so most paths never reach the queue.
import { Heap } from "../../../digraph/queues.js";
import { withAmpleRoom } from "../../../graph/arrays.js";
import { STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import type { Network } from "./network.js";
import { END, type Region } from "./region.js";
import type { Route } from "./route.js";

/** The numbers of a label. Those of one entry form a list, by rising cost, which ends at 0. */
const COST = 0;
const USAGE = 1;
const LINK = 2;
const PARENT = 3;
const NEXT = 4;
const SIZE = 5;

/** The numbers of a link. Its offer is the first path over it that may still be of use; infinite if there is none. */
const OFFER_KEY = 0;
const OFFER_USAGE = 1;
const OWN_COST = 2;
const OWN_USAGE = 3;
const LINK_SIZE = 4;

/** Past this, a double has no room for a fraction that breaks ties. */
const MOST_COST_WITH_TIES = 2 ** 40;

/** Label `e` heads the list of entry `e`. It describes the path that the entry has in the queue, with its key for a cost. */
export class FrontLabels {
  /** A running count of the labels settled. */
  steps = 0;
  private labels = new Float64Array(SIZE << 16);
  private end = 0;
  /** A key is a cost, plus this much for each unit of usage, which stays under a half. */
  private tie = NaN;
  /** By entry: its last label, the most that a further one may use, and what is left to the end in each objective. */
  private last = new Int32Array(0);
  private bar = new Float64Array(0);
  private rest: Float64Array = new Float64Array(0);
  private need: Float64Array = new Float64Array(0);
  /** Links go by their places, in order of their heads. */
  private firstIn = new Int32Array(0);
  private links = new Float64Array(0);
  private linkAt = new Int32Array(0);
  private placeOf = new Int32Array(0);
  /** By place: the label that its offer extends. */
  private cursor = new Int32Array(0);
  /** The head and place of each link, in order of their tails. */
  private firstOut = new Int32Array(0);
  private outs = new Int32Array(0);
  private readonly queue = new Heap();

  constructor(
    private readonly region: Region,
    private readonly network: Network,
    private readonly watch: (bytes: number) => void,
  ) {}

  /** Paths of the network that include its front, up to a cost of `cap`. None uses more than `most`. */
  search(rest: Float64Array, need: Float64Array, cap: number, most: number): Route[] {
    this.tie = Math.min(cap, this.network.magnitudeOf(0)) < MOST_COST_WITH_TIES ? 1 / (2 * most + 2) : 0;
    this.restart(rest, need, most);
    while (this.advance(Math.floor(cap) + (this.tie > 0 ? 3 / 4 : 0)))
      this.watch(2 * this.end * Float64Array.BYTES_PER_ELEMENT);
    const { labels } = this;
    const routes: Route[] = [];
    for (let at = labels[SIZE * END + NEXT]; at > 0; at = labels[at + NEXT]) {
      const links: number[] = [];
      for (let step = at; labels[step + LINK] >= 0; step = labels[step + PARENT]) links.push(labels[step + LINK]);
      routes.push({ links: links.reverse(), totals: [labels[at + COST], labels[at + USAGE]], isFeasible: true });
    }
    return routes;
  }

  private restart(rest: Float64Array, need: Float64Array, most: number): void {
    const { count, source } = this.region;
    [this.rest, this.need] = [rest, need];
    this.end = SIZE * count;
    this.labels = withAmpleRoom(this.labels, this.end + SIZE).fill(0, 0, this.end);
    this.last = withAmpleRoom(this.last, count);
    this.bar = withAmpleRoom(this.bar, count).fill(most, 0, count);
    for (let entry = END; entry < count; entry++) this.labels[(this.last[entry] = SIZE * entry) + COST] = Infinity;
    this.layOut();
    this.queue.clear();
    this.propose(source, 0, 0, -1, 0);
  }

  private layOut(): void {
    const { count, linkCount } = this.region;
    const { liveCount } = this.network;
    for (const name of ["firstIn", "firstOut"] as const) this[name] = withAmpleRoom(this[name], count + 1);
    for (const name of ["linkAt", "cursor"] as const) this[name] = withAmpleRoom(this[name], liveCount);
    this.links = withAmpleRoom(this.links, LINK_SIZE * liveCount);
    this.outs = withAmpleRoom(this.outs, 2 * liveCount);
    this.placeOf = withAmpleRoom(this.placeOf, linkCount);
    this.firstIn[END] = this.firstOut[END] = 0;
    for (let entry = END; entry < count; entry++) this.placeLinksInto(entry);
    for (let entry = END; entry < count; entry++) this.listLinksFrom(entry);
  }

  private placeLinksInto(entry: number): void {
    const { rows } = this.region;
    const { first, next } = this.network.into;
    const { links } = this;
    let place = this.firstIn[entry];
    for (let link = first[entry]; link >= 0; link = next[link], place++) {
      const at = LINK_SIZE * place;
      links[at + OFFER_KEY] = Infinity;
      links[at + OFFER_USAGE] = -Infinity;
      links[at + OWN_COST] = rows[2 * link];
      links[at + OWN_USAGE] = rows[2 * link + 1];
      this.linkAt[place] = link;
      this.placeOf[link] = place;
    }
    this.firstIn[entry + 1] = place;
  }

  private listLinksFrom(entry: number): void {
    const { head } = this.region;
    const { first, next } = this.network.out;
    let at = this.firstOut[entry];
    for (let link = first[entry]; link >= 0; link = next[link]) {
      if (head[link] === entry || this.rest[head[link]] === Infinity) continue;
      this.outs[at++] = head[link];
      this.outs[at++] = this.placeOf[link];
    }
    this.firstOut[entry + 1] = at;
  }

  /** False once the search is over. */
  private advance(cap: number): boolean {
    const { queue } = this;
    for (let left = STEPS_BETWEEN_CHECKS; left > 0; left--) {
      if (queue.size === 0 || queue.peek() > cap) return false;
      const entry = queue.pop();
      const at = SIZE * entry;
      if (queue.key !== this.estimate(entry)) continue;
      if (this.labels[at + USAGE] <= this.barAt(entry)) this.extend(this.settle(entry), entry);
      this.findNext(entry);
    }
    return true;
  }

  private estimate(entry: number): number {
    return this.labels[SIZE * entry + COST] + this.rest[entry] + this.tie * this.need[entry];
  }

  private barAt(entry: number): number {
    return Math.min(this.bar[entry], this.bar[END] - this.need[entry]);
  }

  private settle(entry: number): number {
    const at = this.end;
    this.end += SIZE;
    if (this.end > this.labels.length) this.labels = withAmpleRoom(this.labels, this.end);
    const { labels, last } = this;
    for (let k = 0; k < NEXT; k++) labels[at + k] = labels[SIZE * entry + k];
    const link = labels[at + LINK];
    labels[at + COST] = link < 0 ? 0 : labels[labels[at + PARENT] + COST] + this.region.rows[2 * link];
    labels[at + NEXT] = 0;
    labels[last[entry] + NEXT] = at;
    last[entry] = at;
    this.bar[entry] = labels[at + USAGE] - 1;
    this.steps++;
    return at;
  }

  private extend(label: number, entry: number): void {
    const { labels, links, outs } = this;
    for (let i = this.firstOut[entry], end = this.firstOut[entry + 1]; i < end; i += 2) {
      const to = outs[i];
      const place = outs[i + 1];
      const at = LINK_SIZE * place;
      const usage = labels[label + USAGE] + links[at + OWN_USAGE];
      if (links[at + OFFER_KEY] < Infinity || usage > this.barAt(to)) continue;
      const key = labels[label + COST] + links[at + OWN_COST] + this.tie * usage;
      links[at + OFFER_KEY] = key;
      links[at + OFFER_USAGE] = usage;
      this.cursor[place] = label;
      if (key < labels[SIZE * to + COST]) this.propose(to, key, usage, this.linkAt[place], label);
    }
  }

  private findNext(entry: number): void {
    const { links } = this;
    const bar = this.barAt(entry);
    let least = Infinity;
    let best = -1;
    for (let place = this.firstIn[entry], end = this.firstIn[entry + 1]; place < end; place++) {
      if (links[LINK_SIZE * place + OFFER_USAGE] > bar) this.renew(place, bar);
      if (links[LINK_SIZE * place + OFFER_KEY] >= least) continue;
      least = links[LINK_SIZE * place + OFFER_KEY];
      best = place;
    }
    if (best < 0) this.labels[SIZE * entry + COST] = Infinity;
    else this.propose(entry, least, links[LINK_SIZE * best + OFFER_USAGE], this.linkAt[best], this.cursor[best]);
  }

  private renew(place: number, bar: number): void {
    const { labels, links } = this;
    const at = LINK_SIZE * place;
    const most = bar - links[at + OWN_USAGE];
    let label = this.cursor[place];
    do label = labels[label + NEXT] | 0;
    while (label > 0 && labels[label + USAGE] > most);
    this.cursor[place] = label;
    const usage = (links[at + OFFER_USAGE] = label > 0 ? labels[label + USAGE] + links[at + OWN_USAGE] : -Infinity);
    links[at + OFFER_KEY] = label > 0 ? labels[label + COST] + links[at + OWN_COST] + this.tie * usage : Infinity;
  }

  private propose(entry: number, key: number, usage: number, link: number, parent: number): void {
    const { labels } = this;
    const at = SIZE * entry;
    labels[at + COST] = key;
    labels[at + USAGE] = usage;
    labels[at + LINK] = link;
    labels[at + PARENT] = parent;
    if (this.rest[entry] < Infinity) this.queue.push(this.estimate(entry), entry);
  }
}
