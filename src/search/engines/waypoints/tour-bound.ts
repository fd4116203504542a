// Held and Karp's bound on a path through the stops that are still due: an arborescence of them, and a leg at each end.
// A path leaves each place as often as it arrives, so a price that it pays on leaving and gets back on arriving changes
// nothing for it, but can make the arborescence dearer. That also shows the cost of arriving the wrong way round.
import { Arborescences } from "../../../digraph/arborescences.js";
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import { withRoom } from "../../../graph/arrays.js";
import type { LegTable } from "./leg-table.js";

/** The search that the prices save grows by a factor with each stop. */
const ROUNDS_GROWTH = 1.48;
const MAX_ROUNDS = 4000;
/** The steps of the subgradient method, as shares of the mean leg. */
const [FIRST_STEP, LAST_STEP] = [0.3, 0.002];

const BYTES_PER_SET = 40;

export class TourBound {
  /** Set if some stop, or pair of them, lies on no path. There is then no bound to ask for. */
  readonly isHopeless: boolean;
  private readonly count: number;
  private readonly width: number;
  /** The places between the start and the target, by stop. */
  private readonly places: number[][];
  /** From each place to each, and in a last column to the target. A missing leg is far longer than `longest`. */
  private readonly legs: Float64Array;
  /** No path through the stops is longer. */
  private readonly longest: number;
  private readonly prices: Float64Array;
  /** With the prices: the least from each stop to each, the leg that gives it, and the least from each to the target. */
  private readonly between: Float64Array;
  private readonly chosen: Int32Array;
  private readonly last: Float64Array;
  private readonly lastPlaces: Int32Array;
  private readonly trees: Arborescences;
  private readonly members: Int32Array;
  /** For each set that has been met: where `rests` holds the bound from each of its stops on. */
  private readonly known = new Map<number, number>();
  private rests = new Float64Array(0);
  private restCount = 0;
  private slack = 0;

  /** `stops` are distinct points of the table. A set of them has a bit for each. */
  constructor(table: LegTable, stops: readonly number[]) {
    const [count, width] = ([this.count, this.width] = [stops.length, table.nodes.length + 1]);
    const legs = legsOf(table);
    const leads = (from: number, to: number): boolean => legs[from * width + to] < Infinity;
    const joins = (a: number[], b: number[]): boolean =>
      a.some((from) => b.some((to) => leads(from, to) || leads(to, from)));
    this.places = stops.map((point) => table.placesOf(point).filter((place) => leads(place, width - 1)));
    this.isHopeless = !this.places.every((a) => this.places.every((b) => joins(a, b)));
    this.longest = (count + 1) * legs.reduce((most, leg) => (leg < Infinity && leg > most ? leg : most), 0);
    this.legs = legs.map((leg) => Math.min(leg, 4 * this.longest + 1));
    this.prices = new Float64Array(width);
    [this.between, this.chosen] = [new Float64Array(count * count), new Int32Array(count * count)];
    [this.last, this.lastPlaces] = [new Float64Array(count), new Int32Array(count)];
    [this.trees, this.members] = [new Arborescences(count), new Int32Array(count)];
    if (!this.isHopeless) this.choosePrices();
  }

  get bytes(): number {
    return BYTES_PER_SET * this.known.size + this.rests.byteLength;
  }

  /** Never above the length of a path from the place through all these stops to the target. */
  at(place: number, due: number): number {
    const { legs, prices, places } = this;
    const row = place * this.width;
    let bound = due === 0 ? legs[row + this.width - 1] : Infinity;
    let rest = due === 0 ? 0 : (this.known.get(due) ?? this.addRests(due));
    for (let stop = 0; due >> stop !== 0; stop++) {
      if (((due >> stop) & 1) === 0) continue;
      for (const to of places[stop]) bound = Math.min(bound, legs[row + to] - prices[to] + this.rests[rest]);
      rest++;
    }
    bound -= this.slack;
    return bound > this.longest ? Infinity : Math.max(0, bound);
  }

  private addRests(due: number): number {
    const { members, trees, restCount } = this;
    let [size, last] = [0, Infinity];
    for (let stop = 0; due >> stop !== 0; stop++) if ((due >> stop) & 1) members[size++] = stop;
    for (let i = 0; i < size; i++) last = Math.min(last, this.last[members[i]]);
    trees.solve(this.between, members, size);
    this.rests = withRoom(this.rests, (this.restCount += size));
    for (let i = 0; i < size; i++) this.rests[restCount + i] = trees.lengthFrom(i) + last;
    this.known.set(due, restCount);
    return restCount;
  }

  private applyPrices(): void {
    const { count, width, places, legs, prices, between, chosen, last, lastPlaces } = this;
    between.fill(Infinity);
    last.fill(Infinity);
    for (let stop = 0; stop < count; stop++) {
      for (const from of places[stop]) {
        const toEnd = legs[from * width + width - 1] + prices[from];
        if (toEnd < last[stop]) [last[stop], lastPlaces[stop]] = [toEnd, from];
        for (let next = 0, pair = stop * count; next < count; next++, pair++) {
          for (let i = 0, ends = places[next]; i < ends.length; i++) {
            const length = legs[from * width + ends[i]] + prices[from] - prices[ends[i]];
            if (length >= between[pair]) continue;
            between[pair] = length;
            chosen[pair] = from * width + ends[i];
          }
        }
      }
    }
  }

  /** The bound from the start through all stops. Adds to `surplus` how much more often it leaves each place than it arrives. */
  private relax(surplus: Int32Array): number {
    const { count, width, legs, prices, trees, last } = this;
    this.applyPrices();
    trees.solve(this.between, this.members, count);
    let [least, root, first, final] = [Infinity, 0, 0, 0];
    for (let stop = 0; stop < count; stop++) {
      if (last[stop] < last[final]) final = stop;
      for (const to of this.places[stop]) {
        const length = legs[to] - prices[to] + trees.lengthFrom(stop);
        if (length < least) [least, root, first] = [length, stop, to];
      }
    }
    surplus[first]--;
    surplus[this.lastPlaces[final]]++;
    trees.forEachArc(root, (from, to) => {
      const leg = this.chosen[from * count + to];
      surplus[Math.floor(leg / width)]++;
      surplus[leg % width]--;
    });
    return least + last[final];
  }

  private choosePrices(): void {
    const { count, width, prices } = this;
    const rounds = Math.min(MAX_ROUNDS, Math.ceil(ROUNDS_GROWTH ** count));
    const [surplus, bestPrices] = [new Int32Array(width), prices.slice()];
    this.members.set([...this.members.keys()]);
    for (let round = 0, best = -Infinity; round < rounds; round++) {
      const bound = this.relax(surplus.fill(0));
      if (bound > best) bestPrices.set(prices);
      best = Math.max(best, bound);
      if (bound > this.longest || surplus.every((times) => times === 0)) break;
      const step = (best / count) * FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (round / rounds);
      for (let place = 0; place < width; place++) prices[place] += step * surplus[place];
    }
    prices.set(bestPrices);
    this.applyPrices();
    this.slack = BOUND_SLACK * prices.reduce((size, price) => size + Math.abs(price), this.longest);
  }
}

/** Only the places that the start leads to have any. */
function legsOf(table: LegTable): Float64Array {
  const { nodes, graph } = table;
  const width = nodes.length + 1;
  const legs = new Float64Array(nodes.length * width).fill(Infinity);
  for (let from = 0; from < nodes.length; from++) {
    if (from > 0 && legs[from] === Infinity) continue;
    table.expectAll(from);
    for (let to = 1; to < nodes.length; to++) legs[from * width + to] = table.between(from, to);
    legs[from * width + nodes.length] = graph.ends ? table.toEnd(from, graph.ends) : 0;
  }
  return legs;
}
