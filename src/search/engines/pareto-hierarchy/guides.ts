// Finds the index's hierarchies that can lead a search under one limit.
import type { Potential } from "../../../digraph/digraph.js";
import type { ParetoStep } from "../../../plan/strategy/strategy.js";
import { type IndexedDistances, type Metric, plainMetric } from "../../product/distances.js";
import type { Guide } from "./leads.js";
import { shifted, type Terms } from "./terms.js";

export interface Ends {
  readonly source: number;
  readonly sinks: readonly number[];
  /** To the sinks. */
  potentialOf(metric: Metric): Potential;
}

/** The terms are shifted if the index has Johnson's potentials for a limit that may fall. */
export function guided(
  terms: Terms,
  { criteria, relaxation, ladders }: ParetoStep,
  index: IndexedDistances,
  { source, sinks, potentialOf }: Ends,
): { terms: Terms; guide?: Guide } {
  const [column, another] = [...terms.most.keys()].filter((k) => terms.most[k] < Infinity);
  if (column === undefined || another !== undefined) return { terms };
  const { key } = criteria.weights[terms.sources[column - 1]];
  if (!terms.signed.includes(column)) {
    const second = relaxation.weights.findIndex((weight, i) => i > 0 && weight.key === key);
    if (!index.has(plainMetric(second))) return { terms };
    const prices = index.multipliers(second);
    const blended = (rung: number): Potential => potentialOf({ first: 0, second, multiplier: prices[rung] });
    return { terms, guide: { column, prices, blended, alone: () => potentialOf(plainMetric(second)) } };
  }
  const ladder = ladders.find(({ weights }) => weights[1].key === key);
  const rungs = ladder ? index.rungsOf(ladder.key) : [];
  const heights = index.tables?.[rungs[0]?.table ?? ""];
  if (!(heights instanceof Float64Array)) return { terms };
  return {
    terms: shifted(terms, column, heights, source, Math.min(0, ...sinks.map((node) => heights[node]))),
    guide: {
      column,
      prices: rungs.map(({ value }) => value),
      blended: (rung) => potentialOf({ ...plainMetric(0), rung: rungs[rung].name }),
    },
  };
}
