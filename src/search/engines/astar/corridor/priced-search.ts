// Shortest paths within a corridor, under a price for each column. They may meet links that weigh less than nothing.
import { type Queue, Queues } from "../../../../digraph/queues.js";
import { withRoom } from "../../../../graph/arrays.js";
import { priceOf } from "../bounds/prices.js";
import type { Corridor } from "./corridor.js";
import { ARC, EARLIER_IN, END_OUT, ENTRY_SIZE, FIRST_OUT, HEAD, LAST_IN, LINK_SIZE, TAIL } from "./records.js";

/** A search that expands each entry more often than this is taken to go round a negative cycle. */
const MOST_EXPANSIONS_PER_ENTRY = 12;
const SAMPLED_LINKS = 32;
const STEPS_PER_CALL = 64;
/** Doubled, as the arrays may be. */
const BYTES_PER_TREE_ENTRY = 24;

export interface Source {
  readonly entry: number;
  /** What a path from there starts with, by column. */
  readonly totals: readonly number[];
}

export interface PricedPath {
  readonly source: Source;
  readonly arcs: number[];
  /** By column. */
  readonly totals: number[];
}

/** By entry: the least from there to a sink, and the link that begins that way. */
export interface Tree {
  /** An infinity of either sign where that is past what was enough, or the entry was not alive. */
  distances: Float64Array;
  via: Int32Array;
}

export class PricedSearch {
  /** The entries that a good path may still pass. */
  aliveCount = 0;
  sources: readonly Source[] = [];
  private sinks: readonly number[] = [];
  /** By entry: minus infinity, which no search can improve, unless it is alive. */
  private blank = new Float64Array(0);
  private ahead = new Float64Array(0);
  private isQueued = new Uint8Array(0);
  private readonly queues = new Queues();
  private readonly trees: Tree[] = [];
  private treeCount = 0;
  private prices = new Float64Array(0);

  constructor(
    private readonly corridor: Corridor,
    private readonly watch: (bytes: number, steps: number) => void,
  ) {}

  /** Takes up the corridor as it is now. The distances that were given before are lost. */
  restart(): void {
    const { count, entries, course, expanded } = this.corridor;
    const blank = (this.blank = withRoom(this.blank, count));
    this.ahead = withRoom(this.ahead, count);
    this.isQueued = withRoom(this.isQueued, count);
    markExpanded(blank, entries, count);
    this.aliveCount = expanded;
    this.treeCount = 0;
    this.sinks = this.corridor.sinks();
    this.sources = course.origins.map(({ node, pending, totals }) => ({
      entry: this.corridor.entryAt(node, pending),
      totals,
    }));
  }

  /** Undefined if the search did not settle. */
  backward(prices: readonly number[], enough: number): Tree | undefined {
    const { count } = this.corridor;
    const tree = (this.trees[this.treeCount++] ??= { distances: new Float64Array(0), via: new Int32Array(0) });
    const distances = (tree.distances = withRoom(tree.distances, count));
    const via = (tree.via = withRoom(tree.via, count));
    const queue = this.begin(distances, prices);
    for (const sink of this.sinks) {
      via[sink] = -1;
      this.start(queue, distances, sink, 0);
    }
    return this.settles(() => this.stepBack(queue, distances, via, enough)) ? tree : undefined;
  }

  /** The best path in a tree for these prices; undefined if there is none. */
  bestPath(prices: readonly number[], tree: Tree): PricedPath | undefined {
    const { distances } = tree;
    let [source, least]: [Source | undefined, number] = [undefined, Infinity];
    for (const each of this.sources) {
      const total = priceOf(prices, each.totals) + distances[each.entry];
      if (total < least && total > -Infinity) [source, least] = [each, total];
    }
    return source && this.pathFrom(source, tree);
  }

  /** The source's distance must be finite. */
  pathFrom(source: Source, { via }: Tree): PricedPath {
    const { links, weights, columns, expanded } = this.corridor;
    const [arcs, totals]: number[][] = [[], [...source.totals]];
    // Rounding may close a cycle that weighs nothing.
    for (
      let link = via[source.entry];
      link >= 0 && arcs.length <= expanded;
      link = via[links[LINK_SIZE * link + HEAD]]
    ) {
      arcs.push(links[LINK_SIZE * link + ARC]);
      for (let column = 0; column < columns; column++) totals[column] += weights[columns * link + column];
    }
    return { source, arcs, totals };
  }

  /** Keeps alive only the entries on paths that come to no more than `room`. `behind` are the distances under these prices. */
  reduce(prices: readonly number[], behind: Float64Array, room: number): void {
    const { ahead } = this;
    const queue = this.begin(ahead, prices);
    for (const { entry, totals } of this.sources)
      if (priceOf(prices, totals) + behind[entry] <= room) this.start(queue, ahead, entry, priceOf(prices, totals));
    if (this.settles(() => this.stepOn(queue, ahead, behind, room)))
      this.aliveCount = keepReached(this.blank, ahead, this.corridor.count);
  }

  isAlive(entry: number): boolean {
    return this.blank[entry] > 0;
  }

  /** The most that a column's links weigh, of either sign, all together. */
  magnitudeOf(column: number): number {
    const { weights, columns, linkCount } = this.corridor;
    let sum = 0;
    for (let link = 0; link < linkCount; link++) sum += Math.abs(weights[columns * link + column]);
    return sum;
  }

  /** Many short calls get the loops compiled sooner than one long call would. */
  private settles(advance: () => number): boolean {
    const allowed = MOST_EXPANSIONS_PER_ENTRY * this.aliveCount;
    let steps = 0;
    for (let more = STEPS_PER_CALL; more === STEPS_PER_CALL && steps <= allowed; steps += more) more = advance();
    const { bytes, count } = this.corridor;
    this.watch(bytes + BYTES_PER_TREE_ENTRY * count * this.treeCount, steps);
    return steps <= allowed;
  }

  private stepBack(queue: Queue, distances: Float64Array, via: Int32Array, enough: number): number {
    const { entries, links, weights, columns } = this.corridor;
    const { isQueued, prices } = this;
    let steps = 0;
    while (steps < STEPS_PER_CALL) {
      const entry = queue.pop();
      if (entry < 0) break;
      if (isQueued[entry] === 0) continue;
      isQueued[entry] = 0;
      steps++;
      const { floor } = queue;
      const distance = distances[entry];
      for (let link = entries[ENTRY_SIZE * entry + LAST_IN]; link >= 0; link = links[LINK_SIZE * link + EARLIER_IN]) {
        const tail = links[LINK_SIZE * link + TAIL];
        let further = distance;
        for (let column = 0; column < columns; column++) further += prices[column] * weights[columns * link + column];
        if (!(further < distances[tail]) || further > enough) continue;
        distances[tail] = further;
        via[tail] = link;
        isQueued[tail] = 1;
        queue.push(Math.max(floor, further), tail);
      }
    }
    return steps;
  }

  private stepOn(queue: Queue, ahead: Float64Array, behind: Float64Array, room: number): number {
    const { entries, links, weights, columns } = this.corridor;
    const { isQueued, prices } = this;
    let steps = 0;
    while (steps < STEPS_PER_CALL) {
      const entry = queue.pop();
      if (entry < 0) break;
      if (isQueued[entry] === 0) continue;
      isQueued[entry] = 0;
      steps++;
      const { floor } = queue;
      const distance = ahead[entry];
      for (
        let link = entries[ENTRY_SIZE * entry + FIRST_OUT], end = entries[ENTRY_SIZE * entry + END_OUT];
        link < end;
        link++
      ) {
        const head = links[LINK_SIZE * link + HEAD];
        let further = distance;
        for (let column = 0; column < columns; column++) further += prices[column] * weights[columns * link + column];
        if (!(further < ahead[head] && further + behind[head] <= room)) continue;
        ahead[head] = further;
        isQueued[head] = 1;
        queue.push(Math.max(floor, further), head);
      }
    }
    return steps;
  }

  private begin(distances: Float64Array, prices: readonly number[]): Queue {
    const { count, weights, columns, linkCount } = this.corridor;
    this.prices = Float64Array.from(prices);
    distances.set(this.blank.subarray(0, count));
    this.isQueued.fill(0, 0, count);
    const samples = new Float64Array(Math.min(SAMPLED_LINKS, linkCount));
    for (let i = 0; i < samples.length; i++) {
      const at = columns * Math.floor((i * linkCount) / samples.length);
      for (let column = 0; column < columns; column++) samples[i] += prices[column] * weights[at + column];
    }
    // Links that weigh nothing are followed in one round, whatever the width.
    const positive = samples.filter((weight) => weight > 0).sort();
    return this.queues.forLight(positive[positive.length >> 2] ?? 1, false);
  }

  private start(queue: Queue, distances: Float64Array, entry: number, distance: number): void {
    if (!(distance < distances[entry])) return;
    distances[entry] = distance;
    this.isQueued[entry] = 1;
    queue.push(distance, entry);
  }
}

function markExpanded(blank: Float64Array, entries: Int32Array, count: number): void {
  blank[0] = -Infinity;
  for (let entry = 1; entry < count; entry++)
    blank[entry] = entries[ENTRY_SIZE * entry + FIRST_OUT] < 0 ? -Infinity : Infinity;
}

/** Gives how many stay alive. */
function keepReached(blank: Float64Array, distances: Float64Array, count: number): number {
  let alive = 0;
  for (let entry = 1; entry < count; entry++) {
    if (distances[entry] === Infinity) blank[entry] = -Infinity;
    alive += +(blank[entry] > 0);
  }
  return alive;
}
