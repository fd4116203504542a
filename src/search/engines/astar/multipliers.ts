// Chooses the multipliers of Lagrangian bounds. Any multiplier gives a true bound; a good one gives a tight one.
import type { BackwardPotential } from "../../../digraph/backward.js";
import type { Bound } from "./bound.js";
import type { Origin } from "./heuristic.js";
import type { ProductGraph } from "../../product/product-graph.js";

/** What a path costs, and uses of one resource. */
export interface Tradeoff {
  readonly cost: number;
  readonly usage: number;
}

/** Rounds to 2^k or 1.5 * 2^k. Such multipliers keep sums of integers exact, and let queries share their searches. */
export function roundMultiplier(multiplier: number): number {
  const unit = 2 ** Math.floor(Math.log2(multiplier)) / 2;
  return Math.round(multiplier / unit) * unit;
}

export function tradeoffOf({ weights }: ProductGraph, arcs: readonly number[], resource: number): Tradeoff {
  const total = (weight: number): number => arcs.reduce((sum, arc) => sum + weights[weight][arc], 0);
  return { cost: total(0), usage: total(resource) };
}

/** The arcs of the path that gives a searched bound its value at the origin. */
export function pathBehind(bound: Bound, { node, pending }: Origin): number[] {
  const value = bound.at(node, pending, Infinity);
  const binding = bound.byStop.find((stop, i) => pending & (1 << i) && stop?.at(node, Infinity) === value);
  const first = ((binding ?? bound.direct) as BackwardPotential).trace(node);
  return binding ? first.arcs.concat((bound.direct as BackwardPotential).trace(first.terminal).arcs) : first.arcs;
}

const GROWTH = 4;

/** Homes in on the multiplier at which the best path uses exactly what is allowed. */
export class SecantMethod {
  private within?: Tradeoff;
  private readonly tried = new Set<number>();
  private multiplier = 0;

  /** `over` is the best path at no multiplier, and `frugal` the one that uses least. */
  constructor(
    private over: Tradeoff,
    private readonly frugal: Tradeoff,
    private readonly allowed: number,
  ) {}

  /** Undefined when no new multiplier would help. */
  next(): number | undefined {
    const { over, within } = this;
    if (over.usage <= this.allowed) return undefined;
    const slope = (other: Tradeoff): number => (other.cost - over.cost) / (over.usage - other.usage);
    // The frugal path may cost absurdly much, so until a better one is known the multiplier also grows only step by step.
    const cautious = this.multiplier > 0 ? this.multiplier * GROWTH : (over.cost || 1) / over.usage;
    const multiplier = roundMultiplier(within ? slope(within) : Math.min(cautious, slope(this.frugal)));
    if (!(multiplier > 0 && multiplier < Infinity) || this.tried.has(multiplier)) return undefined;
    this.tried.add(multiplier);
    return (this.multiplier = multiplier);
  }

  /** Takes the best path at the last multiplier. */
  learn(path: Tradeoff): void {
    if (path.usage > this.allowed) this.over = path;
    else this.within = path;
  }
}
