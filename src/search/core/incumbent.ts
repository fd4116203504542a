import { FREE } from "./answers.js";

/** The best feasible paths so far. A search offers it those that it finds. */
export interface Incumbent {
  /** The only vertex where paths are wanted, or `FREE` if there are more. */
  readonly target: number;
  /** No path that costs this much is wanted any more. NaN, which compares false, while all are. */
  readonly bound: number;
  /** Offers the path that ends in `node`, and gives the new bound. */
  offer(vertex: number, cost: number, node: number): number;
}

/** A bound just above the dearest cost that is wanted. */
export function boundAbove(maxCost: number): number {
  return maxCost === Infinity ? NaN : maxCost + Math.max(Math.abs(maxCost) * Number.EPSILON, Number.MIN_VALUE);
}

/** Wants the one best path. */
export class BestPath implements Incumbent {
  bound = NaN;
  /** -1 until a path is found; its cost is then the bound. */
  node = -1;

  constructor(
    readonly target: number,
    maxCost = Infinity,
  ) {
    this.bound = boundAbove(maxCost);
  }

  offer(_vertex: number, cost: number, node: number): number {
    if (!(cost >= this.bound)) {
      this.bound = cost;
      this.node = node;
    }
    return this.bound;
  }
}

const UNWANTED = -2;
const UNREACHED = -1;

/** Wants the best path to each of many vertices. */
export class BestPaths implements Incumbent {
  readonly target = FREE;
  bound = NaN;
  /** By vertex; negative where there is no path. */
  readonly nodes: Int32Array;
  readonly costs: Float64Array;
  private targets: Int32Array = new Int32Array(0);
  private missing = 0;

  constructor(vertexCount: number) {
    this.nodes = new Int32Array(vertexCount).fill(UNWANTED);
    this.costs = new Float64Array(vertexCount);
  }

  want(targets: Int32Array, maxCost = Infinity): void {
    const { nodes } = this;
    for (const vertex of this.targets) nodes[vertex] = UNWANTED;
    this.targets = targets.slice();
    this.bound = boundAbove(maxCost);
    this.missing = 0;
    for (const vertex of targets) {
      if (nodes[vertex] === UNWANTED) this.missing++;
      nodes[vertex] = UNREACHED;
    }
  }

  offer(vertex: number, cost: number, node: number): number {
    const known = this.nodes[vertex];
    if (known === UNWANTED || cost >= this.bound || (known !== UNREACHED && cost >= this.costs[vertex]))
      return this.bound;
    this.nodes[vertex] = node;
    this.costs[vertex] = cost;
    if (known === UNREACHED && --this.missing === 0) {
      this.bound = this.targets.reduce((worst, target) => Math.max(worst, this.costs[target]), -Infinity);
    }
    return this.bound;
  }
}
