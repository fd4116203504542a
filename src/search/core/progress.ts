import type { Walk } from "./found.js";
import { compareCosts } from "./front.js";

/** A path's objectives by the spec as it was written, as they are minimized; undefined unless it answers the query. */
export type Judge = (walk: Walk) => readonly number[] | undefined;

export interface Feasible {
  readonly walk: Walk;
  readonly costs: readonly number[];
}

/** How far the present query has come: its best feasible path, and a cost that no path beats. Any engine may tell it. */
export class Progress {
  /** If not, nothing is kept, and an engine can spare itself the work of writing out a path. */
  isWatched = false;
  best?: Feasible;
  /** On the first objective. */
  bound = -Infinity;
  private judge?: Judge;
  private isAside = false;

  /** A query with no judge is never watched. */
  restart(judge?: Judge, isWatched = false): void {
    this.judge = judge;
    this.isWatched = isWatched && judge !== undefined;
    this.best = undefined;
    this.bound = -Infinity;
  }

  watch(): void {
    this.isWatched = this.judge !== undefined;
  }

  /** Takes any walk, from any search: it is replayed on the spec, and kept if it is feasible and the best so far. */
  offer(walk: Walk): void {
    const costs = this.isWatched ? this.judge?.(walk) : undefined;
    const exactly = costs?.map(() => 0) ?? [];
    if (!costs || (this.best && compareCosts(costs, this.best.costs, exactly) >= 0)) return;
    this.best = { walk: { start: walk.start, arcs: [...walk.arcs] }, costs };
  }

  /** Says that no feasible path of the caller's own program has a lower objective. */
  raise(bound: number): void {
    if (this.isWatched && !this.isAside && bound > this.bound) this.bound = bound;
  }

  /** A path with a higher objective is of no use to the query. */
  get cutoff(): number {
    return this.best && !this.isAside ? this.best.costs[0] : Infinity;
  }

  /** Does a search whose optimum need not bound the query's, as it has other costs or fewer paths. Only its paths count. */
  aside<Result>(search: () => Result): Result {
    return this.scoped(true, search);
  }

  /** Does work on the query itself, in the midst of any other search. */
  onQuery<Result>(work: () => Result): Result {
    return this.scoped(false, work);
  }

  private scoped<Result>(isAside: boolean, work: () => Result): Result {
    const before = this.isAside;
    this.isAside = isAside;
    try {
      return work();
    } finally {
      this.isAside = before;
    }
  }
}
