import { BestPath, type BestPaths, type Incumbent } from "../../core/incumbent.js";

/** The paths that are wanted, through several searches. */
export interface Targets {
  /** An empty incumbent for the next search. */
  aim(maxCost?: number): Incumbent;
  /** What the last search found for each target; NaN for nothing. */
  costs(): Float64Array;
  /** Drops the targets that the last search did not reach, and tells whether any are left. */
  keepReached(): boolean;
}

export class OneTarget implements Targets {
  incumbent: BestPath;

  constructor(private readonly end: number) {
    this.incumbent = new BestPath(end);
  }

  aim(maxCost?: number): Incumbent {
    return (this.incumbent = new BestPath(this.end, maxCost));
  }

  costs(): Float64Array {
    return Float64Array.of(this.keepReached() ? this.incumbent.bound : NaN);
  }

  keepReached(): boolean {
    return this.incumbent.node >= 0;
  }
}

export class ManyTargets implements Targets {
  constructor(
    private readonly incumbent: BestPaths,
    private targets: Int32Array,
  ) {}

  aim(maxCost?: number): Incumbent {
    this.incumbent.want(this.targets, maxCost);
    return this.incumbent;
  }

  costAt(target: number): number {
    return this.incumbent.nodes[target] < 0 ? NaN : this.incumbent.costs[target];
  }

  costs(): Float64Array {
    return Float64Array.from(this.targets, (target) => this.costAt(target));
  }

  keepReached(): boolean {
    this.targets = this.targets.filter((target) => this.incumbent.nodes[target] >= 0);
    return this.targets.length > 0;
  }
}
