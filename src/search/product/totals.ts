import type { Graph } from "../../graph/graph.js";
import type { TotalOf } from "../../plan/derivation/combined-weight.js";
import { buildProductGraph } from "./product-graph.js";

const known = new WeakMap<Graph, Map<string, number>>();

/** Infinite where the weight has a fault on some arc. */
export function totalsIn(graph: Graph): TotalOf {
  const whole = graph.split?.whole ?? graph;
  // Each cut adds one part, and turns at most one arc into another.
  const parts = 2 * (graph.schema.arcCount - whole.schema.arcCount);
  return (derivation, weighing) => {
    const [weight] = weighing.weights;
    const totals = known.get(whole) ?? new Map<string, number>();
    if (!totals.has(weight.key)) {
      const weights = buildProductGraph(whole, derivation, weighing, Infinity)?.weights[0] ?? [Infinity];
      let total = 0;
      for (let arc = 0; arc < weights.length; arc++) total += weights[arc];
      known.set(whole, totals.set(weight.key, total));
    }
    return (totals.get(weight.key) as number) + (parts && parts * derivation.ranges.of(weight).hi);
  };
}
