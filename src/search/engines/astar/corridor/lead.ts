// Chooses the metric in whose order a corridor grows. The fewer the nodes that tie in it, the thinner the corridor.
import type { Pricing } from "../../../../plan/derivation/pricing.js";
import type { QueryWalker } from "../../../codegen/query-code.js";
import type { LowerBound } from "../bound.js";
import type { Origin } from "../heuristic.js";
import { roundMultiplier } from "../multipliers.js";
import type { TargetBounds } from "../target-bounds.js";
import type { Lead } from "./corridor.js";

const SAMPLED_NODES = 32;

/** For each column, whether most arcs weigh something in it. */
export function sampleColumns(walker: QueryWalker, columns: number, nodeAt: (share: number) => number): boolean[] {
  const [row, weighty] = [new Float64Array(columns), new Int32Array(columns)];
  let count = 0;
  const note = (): void => {
    count++;
    for (let column = 0; column < columns; column++) weighty[column] += +(row[column] > 0);
  };
  for (let i = 0; i < SAMPLED_NODES; i++) walker.forEachArc(nodeAt(i / SAMPLED_NODES), row, note);
  return Array.from(weighty, (each) => 2 * each >= count);
}

function under(prices: readonly number[], bound?: LowerBound, isClock = false): Lead {
  return { prices, isClock, rest: bound ? (node, pending) => bound.at(node, pending, Infinity) : () => 0 };
}

export function chooseLead(
  { limits, clock }: Pricing,
  bounds: TargetBounds,
  origin: Origin,
  isWeighty: readonly boolean[],
): Lead {
  const { objective, aim, relaxation } = bounds;
  const by = (column: number): Lead =>
    under(
      [0, ...limits].map((_, k) => +(k === column)),
      column === 0 ? objective : bounds.resources().find(({ limit }) => limit === column - 1)?.bound,
      column === clock?.column,
    );
  const binds = (limit: number): boolean => aim.most[limit] < Infinity;
  // Only a search in the order of the clock tells how early each edge can be entered.
  if (clock && (clock.column === 0 || binds(clock.column - 1))) {
    const { clock: byTime } = bounds;
    const lead = by(clock.column);
    return byTime?.column === clock.column ? { ...under(lead.prices, byTime.bound, true), warp: byTime.warp } : lead;
  }
  const [priced] = bounds.bestIndexed(origin);
  if (priced) return under([1, ...priced.prices], priced.bound);
  if (objective && isWeighty[0]) return by(0);
  const candidates = [...relaxation.limits.keys()].filter(binds);
  const limit = candidates.find((each) => isWeighty[each + 1]) ?? (objective ? undefined : candidates[0]);
  return by(limit === undefined ? 0 : limit + 1);
}

/** A lead with the one of these prices that counts for most, from a new backward search. Undefined if there is none. */
export function pricedLead(bounds: TargetBounds, prices: readonly number[]): Lead | undefined {
  const worth = bounds.relaxation.limits.map((_, i) => prices[i + 1] && prices[i + 1] * Math.abs(bounds.aim.most[i]));
  const limit = [...worth.keys()].filter((i) => prices[i + 1] > 0).sort((a, b) => worth[b] - worth[a])[0];
  const priced = limit !== undefined && bounds.objective && bounds.priced(limit, roundMultiplier(prices[limit + 1]));
  return priced ? under([1, ...priced.prices], priced.bound) : undefined;
}
