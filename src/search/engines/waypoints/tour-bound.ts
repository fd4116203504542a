// Held and Karp's bound on a path through the stops that are still due: a spanning tree of them, and a leg at each end.
// A tour meets each stop with two legs, so a penalty on its legs changes every tour alike, but can make the tree dearer.
import { BOUND_SLACK } from "../../../digraph/tolerances.js";
import type { LegTable } from "./leg-table.js";

const ROUNDS_PER_STOP = 8;
/** The steps of the subgradient method, as shares of the mean leg. */
const [FIRST_STEP, LAST_STEP] = [0.3, 0.003];

const lowestBit = (set: number): number => 31 - Math.clz32(set & -set);

export class TourBound {
  private readonly count: number;
  /** From each place to each stop, and to the target. */
  private readonly first: Float64Array;
  private readonly direct: Float64Array;
  /** Between two stops, the shorter way round, and from each to the target. */
  private readonly between: Float64Array;
  private readonly last: Float64Array;
  private readonly degrees: Int32Array;
  private readonly nearest: Float64Array;
  private readonly neighbours: Int32Array;
  private readonly known = new Map<number, number>();
  private penalties: Float64Array;
  private scale = 0;

  /** `stops` are distinct points of the table. A set of them has a bit for each. */
  constructor(table: LegTable, stops: readonly number[]) {
    const count = (this.count = stops.length);
    const filled = (length: number): Float64Array => new Float64Array(length).fill(Infinity);
    [this.first, this.direct] = [filled(table.nodes.length * count), filled(table.nodes.length)];
    [this.between, this.last, this.nearest] = [filled(count * count), filled(count), filled(count)];
    [this.degrees, this.neighbours] = [new Int32Array(count), new Int32Array(count)];
    this.penalties = new Float64Array(count);
    for (let place = 0; place < table.nodes.length; place++)
      if (place === 0 || table.between(0, place) < Infinity) this.measure(table, stops, place);
    this.choosePenalties();
  }

  get bytes(): number {
    return 40 * this.known.size;
  }

  /** Never above the length of a path from the place through all these stops to the target. */
  at(place: number, due: number): number {
    if (due === 0) return this.direct[place];
    let rest = this.known.get(due);
    if (rest === undefined) this.known.set(due, (rest = this.onward(due)));
    const bound = this.link(this.first, place * this.count, due) + rest;
    return bound === Infinity ? bound : Math.max(0, bound - BOUND_SLACK * (Math.abs(bound) + this.scale));
  }

  private measure(table: LegTable, stops: readonly number[], place: number): void {
    const { count, first, between, last } = this;
    const { firstPlace, points, vertices, graph } = table;
    table.expectAll(place);
    this.direct[place] = graph.ends ? table.toEnd(place, graph.ends) : 0;
    const own = stops.findIndex((point) => points[point] === vertices[place]);
    if (own >= 0) last[own] = Math.min(last[own], this.direct[place]);
    stops.forEach((point, i) => {
      let length = Infinity;
      for (let to = firstPlace[point]; to < firstPlace[point + 1]; to++)
        length = Math.min(length, table.between(place, to));
      first[place * count + i] = length;
      if (own >= 0 && length < between[own * count + i]) between[own * count + i] = between[i * count + own] = length;
    });
  }

  /** The cheapest leg of a row to one of these stops, with its penalty. */
  private link(lengths: Float64Array, row: number, stops: number): number {
    let [least, chosen] = [Infinity, 0];
    for (let left = stops; left !== 0; left &= left - 1) {
      const stop = lowestBit(left);
      const length = lengths[row + stop] + this.penalties[stop];
      if (length >= least) continue;
      least = length;
      chosen = stop;
    }
    this.degrees[chosen]++;
    return least;
  }

  /** The tree, by Prim's algorithm, and the last leg, less the penalties that any tour pays. */
  private onward(stops: number): number {
    const { count, between, penalties, nearest, neighbours, degrees } = this;
    let added = lowestBit(stops);
    let total = this.link(this.last, 0, stops) - 2 * penalties[added];
    nearest.fill(Infinity);
    for (let outside = stops & (stops - 1); outside !== 0; outside &= ~(1 << added)) {
      let next = lowestBit(outside);
      for (let left = outside; left !== 0; left &= left - 1) {
        const stop = lowestBit(left);
        const length = between[added * count + stop] + penalties[added] + penalties[stop];
        if (length < nearest[stop]) {
          nearest[stop] = length;
          neighbours[stop] = added;
        }
        if (nearest[stop] < nearest[next]) next = stop;
      }
      added = next;
      total += nearest[added] - 2 * penalties[added];
      degrees[added]++;
      degrees[neighbours[added]]++;
    }
    return total;
  }

  private choosePenalties(): void {
    const { count, degrees, penalties } = this;
    const [all, rounds] = [2 ** count - 1, ROUNDS_PER_STOP * count];
    let [best, chosen, meanLeg] = [-Infinity, penalties.slice(), 0];
    for (let round = 0; round < rounds; round++) {
      degrees.fill(0);
      const bound = this.link(this.first, 0, all) + this.onward(all);
      if (bound > best) [best, chosen] = [bound, penalties.slice()];
      if (bound === Infinity || degrees.every((degree) => degree === 2)) break;
      if (round === 0) meanLeg = bound / count;
      const step = meanLeg * FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (round / rounds);
      for (let stop = 0; stop < count; stop++) penalties[stop] += step * (degrees[stop] - 2);
    }
    this.penalties = chosen;
    this.scale = chosen.reduce((sum, penalty) => sum + Math.abs(penalty), 0);
  }
}
