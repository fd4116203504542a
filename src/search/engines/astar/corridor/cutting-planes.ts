// Kelley's cutting planes on the Lagrangian dual. Any prices give a true bound; these are the best that the paths so far allow.
import { solve } from "yalps";
import { priceOf } from "../bounds/prices.js";

/** Of prices that do equally well, the lowest are taken. */
const PRICE_PENALTY = 1e-4;
/** Prices aim at a bound this many times as far above the cheapest path as the cap is, so as to pass it in few rounds. */
const OVERSHOOT = 1.5;

/** A path gets prices of its own if they might close this share of its gap to the cap. */
const WORTH_A_BOUND = 0.02;

/** Prices are good enough once better ones could add only this share to what prices have added to the bound. */
export const CLOSE_ENOUGH = 0.02;
export const ROUNDS = { first: 4, perLimit: 6 };
/** Each is read for every label. The last are the best, and the others serve paths that stray from the best. */
export const KEPT_BOUNDS = { first: 1, perLimit: 2 };

export const onlyColumn = (most: readonly number[], column: number): number[] => most.map((_, k) => +(k === column));

export interface Proposal {
  /** By column; that of the cost is 1. */
  readonly prices: number[];
  /** No prices give a higher bound, unless this is the level that was asked for. */
  readonly hope: number;
}

export class CuttingPlanes {
  /** For each path: its cost, and by how much it exceeds each limit. */
  private readonly cuts: number[][] = [];

  /** By column; infinite for a limit that gets no price. */
  constructor(private readonly most: readonly number[]) {}

  get cheapest(): number {
    return Math.min(...this.cuts.map(([cost]) => cost));
  }

  /** The bound to aim at next, when `best` is known and no cost past `cap` is wanted. With no cap, it rises step by step. */
  levelAbove(best: number, cap: number): number {
    const { cheapest, cuts } = this;
    const spread = Math.max(...cuts.map(([cost]) => cost)) - cheapest;
    const rise =
      cap < Infinity ? OVERSHOOT * (cap - cheapest) : Math.max(4 * (best - cheapest), spread, Math.abs(cheapest) / 4);
    return cheapest + (Math.max(rise, 1e-3 * Math.abs(cheapest)) || 1);
  }

  /** Takes a path's totals, by column. */
  add(totals: readonly number[]): void {
    this.cuts.push(totals.map((total, k) => (k === 0 ? total : this.most[k] < Infinity ? total - this.most[k] : 0)));
  }

  /** The prices that raise the bound most, or else to `level`, which must be above the cheapest cost. */
  propose(level: number): Proposal | undefined {
    const { cuts, cheapest } = this;
    const unit = level - cheapest;
    if (!cuts.flat().every(Number.isFinite)) return undefined;
    const scales = this.most.map((_, k) => Math.max(...cuts.map((cut) => Math.abs(cut[k]))) || 1);
    type Entry = [number, number];
    const LEVEL = cuts.length;
    const GAIN = LEVEL + 1;
    const bound: Entry[] = [...cuts.map((_, j): Entry => [j, 1]), [LEVEL, 1], [GAIN, 1]];
    const price = (k: number): Entry[] => [
      ...cuts.map((cut, j): Entry => [j, -cut[k] / scales[k]]),
      [GAIN, -PRICE_PENALTY],
    ];
    const { status, variables } = solve({
      direction: "maximize",
      objective: GAIN,
      constraints: [...cuts.map(([cost]) => (cost - cheapest) / unit), 1].map((max, j) => [j, { max }] as const),
      variables: scales.map((_, k) => [k, k === 0 ? bound : price(k)] as const),
    });
    const prices = scales.map(() => 0);
    for (const [k, value] of variables) prices[k] = (Math.max(0, value) * unit) / scales[k];
    prices[0] = 1;
    if (status !== "optimal" || !prices.every(Number.isFinite)) return undefined;
    return { prices, hope: Math.min(...cuts.map((cut) => priceOf(prices, cut))) };
  }
}

/** A whole path whose rest, from some point on, is the best under these prices. */
export interface Completion {
  readonly prices: readonly number[];
  readonly totals: readonly number[];
}

/** One step of cutting planes for the rest of a path; undefined if it is not worth a search. */
export function pricesForRest(
  completions: readonly Completion[],
  most: readonly number[],
  cap: number,
): { prices: number[]; gain: number } | undefined {
  const planes = new CuttingPlanes(most);
  let best = -Infinity;
  for (const { prices, totals } of completions) {
    planes.add(totals);
    if (prices[0] === 1) best = Math.max(best, priceOf(prices, totals) - priceOf(prices.with(0, 0), most));
  }
  const level = planes.levelAbove(best, cap);
  const next = best < cap ? planes.propose(level) : undefined;
  const gain = next ? Math.min(next.hope, cap) - best : 0;
  return next && gain > WORTH_A_BOUND * (Math.min(level, cap) - best) ? { prices: next.prices, gain } : undefined;
}
