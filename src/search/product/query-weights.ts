// The product graph's weights for one query. A search has them worked out a few nodes at a time, as it gets there.
import { arrayIn } from "../../digraph/arena.js";
import { type Direction, type OnDemand, WEIGHED_BLOCK_BITS, type WeighedSide } from "../../digraph/blend.js";
import type { Digraph } from "../../digraph/digraph.js";
import { lightWeight } from "../../digraph/queues.js";
import { tailOf } from "../../graph/lookup.js";
import type { Weigher, WeigherFactory } from "../codegen/query-code.js";
import type { Query } from "../core/answers.js";
import { isQueryFault } from "../core/limits.js";
import { Unserved } from "./unserved.js";

const SAMPLED_NODES = 48;

class Side {
  readonly weights: Float64Array[];
  readonly isWeighed: Uint8Array;

  constructor({ nodeCount, head, arena }: Digraph, count: number) {
    this.weights = Array.from({ length: count }, () => arrayIn(arena, Float64Array, head.length));
    this.isWeighed = arrayIn(arena, Uint8Array, (nodeCount >> WEIGHED_BLOCK_BITS) + 1);
  }
}

export class QueryWeights {
  private readonly sides: Record<Direction, Side>;
  private weigher!: Weigher;
  /** The values that the weights were worked out for. */
  private values?: readonly unknown[];

  constructor(
    private readonly digraph: Digraph,
    private readonly create: WeigherFactory,
    count: number,
    private readonly readsEnds: boolean,
  ) {
    this.sides = { forward: new Side(digraph, count), backward: new Side(digraph, count) };
  }

  /** By arc. They hold only where a forward search has been, or `weighAlong` has. */
  get forward(): readonly Float64Array[] {
    return this.sides.forward.weights;
  }

  /** Queries in a row that have the same values share the work. */
  bind(query: Query): void {
    const values = this.readsEnds ? [query.from, query.to, ...query.parameters] : [...query.parameters];
    if (this.values?.length === values.length && this.values.every((value, i) => Object.is(value, values[i]))) return;
    this.weigher = unlessFaulty(() => this.create(query, this.digraph));
    this.values = values;
    this.sides.forward.isWeighed.fill(0);
    this.sides.backward.isWeighed.fill(0);
  }

  weighAll(): void {
    this.weigh("forward", 0, this.digraph.nodeCount);
  }

  weighAlong(arcs: readonly number[]): void {
    for (const arc of arcs) this.weigh("forward", tailOf(this.digraph, arc), 1);
  }

  /** For the weight number `first`, plus `multiplier` times the weight number `second`. */
  onDemand(first: number, second: number, multiplier: number): OnDemand {
    const sideFor = (direction: Direction): WeighedSide => {
      const { weights, isWeighed } = this.sides[direction];
      const weigh = (block: number): void => {
        this.weigh(direction, block << WEIGHED_BLOCK_BITS, 1 << WEIGHED_BLOCK_BITS);
        isWeighed[block] = 1;
      };
      return { first: weights[first], second: weights[second], isWeighed, weigh };
    };
    const sides = { forward: sideFor("forward"), backward: sideFor("backward") };
    return { sideFor: (direction) => sides[direction], light: () => this.light(sides.forward, multiplier) };
  }

  private light({ first, second }: WeighedSide, multiplier: number): number {
    const { nodeCount, firstOut, head } = this.digraph;
    const count = Math.min(SAMPLED_NODES, nodeCount);
    const samples: number[] = [];
    for (let i = 0; i < count; i++) {
      const node = Math.floor((i * nodeCount) / count);
      this.weigh("forward", node, 1);
      for (let arc = firstOut[node]; arc < firstOut[node + 1]; arc++)
        samples.push(first[arc] + (multiplier && multiplier * second[arc]));
    }
    return lightWeight(Float64Array.from(samples.filter((weight) => weight < Infinity)), head.length / nodeCount);
  }

  private weigh(direction: Direction, start: number, count: number): void {
    const { weigher, sides } = this;
    const end = Math.min(start + count, this.digraph.nodeCount);
    try {
      if (direction === "forward") weigher.forward(start, end, sides.forward.weights);
      else weigher.backward(start, end, sides.backward.weights);
    } catch (error) {
      throw asUnserved(error);
    }
  }
}

/** A fault on some arc is for the search over paths to report, if it gets there. */
function asUnserved(error: unknown): unknown {
  return isQueryFault(error) ? new Unserved() : error;
}

export function unlessFaulty<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw asUnserved(error);
  }
}
