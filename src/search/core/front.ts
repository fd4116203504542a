import { TIE, widened } from "../../digraph/tolerances.js";
import { objectivesOf } from "../../plan/derivation/problem.js";
import type { Program } from "../../spec/core/core.js";

/** The values of all objectives on one path, as they are minimized. */
export type Costs = readonly number[];

/** For each objective, how close two of its values must be to tie. */
export function tiesOf(program: Program): number[] {
  return objectivesOf(program).map(({ type }) => (type === "real" ? TIE : 0));
}

export function compareCosts(a: Costs, b: Costs, ties: readonly number[]): number {
  const i = a.findIndex((cost, at) => cost > widened(b[at], ties[at]) || b[at] > widened(cost, ties[at]));
  return i < 0 ? 0 : a[i] < b[i] ? -1 : 1;
}

/** The Pareto-optimal paths that a search has found. It finds them in order of the first objective. */
export class ParetoFront {
  /** The kernel puts here the least that a path can end with in each later objective, before it asks or adds. */
  readonly later: Float64Array;
  readonly points: { costs: Costs; label: number }[] = [];
  /** The later objectives of the paths found, without those that a newer path beats in all of them. */
  private bars: Float64Array[] = [];

  /** `onAdd` hears of each new path's later objectives. */
  constructor(
    laterCount: number,
    private readonly onAdd?: (later: Float64Array) => void,
  ) {
    this.later = new Float64Array(laterCount);
  }

  /** Whether a path that is known is as good as `later` in all later objectives. */
  covers(): boolean {
    const { later, bars } = this;
    for (let b = 0; b < bars.length; b++) {
      let i = 0;
      while (i < later.length && bars[b][i] <= later[i]) i++;
      if (i === later.length) return true;
    }
    return false;
  }

  add(cost: number, label: number): void {
    const later = this.later.slice();
    this.points.push({ costs: [cost, ...later], label });
    this.bars = [later, ...this.bars.filter((bar) => bar.some((value, i) => value < later[i]))];
    this.onAdd?.(later);
  }
}
