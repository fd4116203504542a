// The Lagrangian dual. With a multiplier on each excess, the lightest path bounds the objective, and is often a good one.
import { BOUND_SLACK, NEGLIGIBLE } from "../../../digraph/tolerances.js";
import { FREE } from "../../core/answers.js";
import type { Walk } from "../../core/found.js";
import { LinkPrices } from "./link-prices.js";
import { Random } from "./random.js";
import type { Sweep } from "./sweep.js";
import { ARCS_PER_STEP, type Terrain, type Work } from "./terrain.js";

/** The ascent ends when its strides are this small a part of the multipliers, or after this many rounds. */
const PRECISION = 2 ** -9;
const MAX_ROUNDS = 40;

export class Dual {
  /** Infinite if there is no feasible path. */
  bound = -Infinity;
  /** Those that gave the bound, by gauge; the objective's is 1. */
  multipliers: Float64Array;
  private value = -Infinity;
  private readonly openArcs: Int32Array;
  private linkPrices?: LinkPrices;

  constructor(
    private readonly terrain: Terrain,
    private readonly sweep: Sweep,
    private readonly scales: Float64Array,
    private readonly isWhole: boolean,
    private readonly onPath: (walk: Walk) => void,
  ) {
    const { isOpen, width } = terrain;
    this.multipliers = new Float64Array(width).fill(1, 0, 1);
    this.openArcs = new Int32Array(isOpen.reduce((count, open) => count + open, 0));
    for (let arc = 0, count = 0; arc < isOpen.length; arc++) if (isOpen[arc]) this.openArcs[count++] = arc;
  }

  /** A pattern search: the dual is concave, but its ridges need not lie along the axes. */
  *ascend(): Work {
    const { scales } = this;
    const random = new Random();
    const axes = [...scales.keys()].filter((i) => i > 0 && this.terrain.isKnown[i]);
    const strides = scales.map((scale) => scales[0] / scale);
    yield* this.attempt(this.multipliers);
    // The best multiplier is often the one at which the first weight reaches 0.
    for (const i of axes) {
      for (const extreme of [0, Infinity]) {
        const edge = this.withinRange(i, extreme);
        if (edge > 0 && edge < Infinity) yield* this.attempt(this.multipliers.with(i, edge));
      }
    }
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const before = this.multipliers;
      const isRough = (i: number): boolean => strides[i] > PRECISION * (before[i] || scales[0] / scales[i]);
      if (!axes.some(isRough)) return;
      for (const i of axes.filter(isRough)) {
        const isBetter = (yield* this.stride(i, strides[i])) || (yield* this.stride(i, -strides[i]));
        strides[i] *= isBetter ? 1.25 : 0.4;
      }
      if (axes.length < 2) continue;
      const turn = (value: number, i: number): number =>
        before === this.multipliers ? value + strides[i] * (4 * random.next() - 2) : 2 * value - before[i];
      yield* this.attempt(this.multipliers.map((value, i) => (axes.includes(i) ? Math.max(0, turn(value, i)) : value)));
    }
  }

  private *stride(gauge: number, by: number): Work<boolean> {
    const { multipliers } = this;
    const wanted = Math.max(0, multipliers[gauge] + by);
    const next = this.terrain.mode ? wanted : this.withinRange(gauge, wanted);
    return next >= 0 && next !== multipliers[gauge] && (yield* this.attempt(multipliers.with(gauge, next)));
  }

  /** The nearest multiplier under which no weight is negative, as walks need. */
  private withinRange(gauge: number, wanted: number): number {
    const { gains, width } = this.terrain;
    this.weigh(this.multipliers.with(gauge, 0));
    let [least, most] = [0, Infinity];
    for (const arc of this.openArcs) {
      const gain = gains[arc * width + gauge];
      if (gain > 0) least = Math.max(least, -this.sweep.weights[arc] / gain);
      else if (gain < 0) most = Math.min(most, -this.sweep.weights[arc] / gain);
    }
    const inward = (edge: number, by: number): number => (Number.isInteger(edge) ? edge : edge * (1 + by));
    return wanted < least ? inward(least, NEGLIGIBLE) : wanted > most ? inward(most, -NEGLIGIBLE) : wanted;
  }

  /** Gives the least and the greatest weight, or 0. */
  private weigh(multipliers: Float64Array): [number, number] {
    const { gains, width } = this.terrain;
    const { openArcs, sweep } = this;
    let [least, most] = [0, 0];
    for (let at = 0; at < openArcs.length; at++) {
      const arc = openArcs[at];
      let weight = 0;
      for (let i = 0; i < width; i++) weight += multipliers[i] * gains[arc * width + i];
      sweep.weights[arc] = weight;
      least = Math.min(least, weight);
      most = Math.max(most, weight);
    }
    return [least, most];
  }

  /** Says whether these multipliers are the best so far. */
  private *attempt(multipliers: Float64Array): Work<boolean> {
    const { terrain, sweep, openArcs } = this;
    const { start, mode } = terrain;
    const [least, most] = this.weigh(multipliers);
    yield 1 + openArcs.length / ARCS_PER_STEP;
    if (least < 0 && !mode) return false;
    const lifted = least < 0 ? (this.linkPrices ??= new LinkPrices(terrain)).lift(sweep.weights, openArcs) : 0;
    if (least < 0) yield openArcs.length / 2;
    const terms = [...terrain.basesAt(start).map((base, i) => base * multipliers[i]), -lifted, yield* this.distance()];
    const value = terms.reduce((sum, term) => sum + term);
    if (!(value > this.value)) return false;
    [this.value, this.multipliers] = [value, multipliers];
    // A limit on the objective itself cancels every weight, and nothing is rounded.
    const isExact = value === Infinity || (least === most && multipliers.every(Number.isInteger));
    const safe = isExact ? value : value - BOUND_SLACK * terms.reduce((sum, term) => sum + Math.abs(term), 0);
    if (terrain.isKnown[0] || value === Infinity)
      this.bound = Math.max(this.bound, this.isWhole ? Math.ceil(safe) : safe);
    return true;
  }

  private *distance(): Work<number> {
    const { sweep } = this;
    const { start, end, mode } = this.terrain;
    if (start === FREE || end === FREE || (start === end && mode !== "cycle")) return 0;
    const steps = sweep.run(start, true, Infinity, end);
    const distance = sweep.distances[end];
    if (distance < Infinity) this.onPath({ start, arcs: sweep.arcsBetween(start, end) });
    yield steps;
    return distance;
  }
}
