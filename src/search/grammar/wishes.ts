import { BestPath, type BestPaths, type Goal } from "../goals.js";

/** The paths that are wanted, through several searches. */
export interface Wish {
  /** An empty goal for the next search. */
  aim(maxCost?: number): Goal;
  /** What the last search found for each target; NaN for nothing. */
  costs(): Float64Array;
  /** Drops the targets that the last search did not reach, and tells whether any are left. */
  keepReached(): boolean;
}

export class OnePath implements Wish {
  goal: BestPath;

  constructor(private readonly end: number) {
    this.goal = new BestPath(end);
  }

  aim(maxCost?: number): Goal {
    return (this.goal = new BestPath(this.end, maxCost));
  }

  costs(): Float64Array {
    return Float64Array.of(this.keepReached() ? this.goal.bound : NaN);
  }

  keepReached(): boolean {
    return this.goal.node >= 0;
  }
}

export class ManyPaths implements Wish {
  constructor(
    private readonly goal: BestPaths,
    private targets: Int32Array,
  ) {}

  aim(maxCost?: number): Goal {
    this.goal.want(this.targets, maxCost);
    return this.goal;
  }

  costAt(target: number): number {
    return this.goal.nodes[target] < 0 ? NaN : this.goal.costs[target];
  }

  costs(): Float64Array {
    return Float64Array.from(this.targets, (target) => this.costAt(target));
  }

  keepReached(): boolean {
    this.targets = this.targets.filter((target) => this.goal.nodes[target] >= 0);
    return this.targets.length > 0;
  }
}
