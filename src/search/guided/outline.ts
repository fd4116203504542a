// Decides what an index holds.
import type { Graph } from "../../graph/graph.js";
import type { Digraph, Weights } from "../../network/digraph.js";
import { Frontier } from "../../network/frontier.js";
import type { Derivation } from "../../plan/derive.js";
import type { Guidance } from "../../plan/guidance.js";
import { mainCase, type Plan, usualDerivation } from "../../plan/plan.js";
import { isWorthReweighting, reweighted, signedNetworkOf } from "../../plan/reweight.js";
import { blendOf, type Metric, metricName, plainMetric } from "./distances.js";
import { terminalsAt } from "./legs.js";
import { buildNetwork, findHeights, type Network } from "./network.js";
import { roundPrice, tradeoffOf } from "./prices.js";

export type IndexOutline =
  | { readonly key: string; readonly digraph: Digraph; readonly metrics: { name: string; weights(): Weights }[] }
  | { readonly reason: string };

const MAX_HIERARCHIES = 7;
/** Around a resource's usual price, the most useful first. */
const PRICE_FACTORS = [1, 1 / 3, 3, 1 / 9, 9];
const SAMPLED_SOURCES = 4;
const SAMPLED_NODES = 2 ** 17;

/** What the objective comes to for each unit of a resource, along cheapest paths. */
function usualPrice(network: Network, guidance: Guidance, resource: number): number {
  const { digraph } = network;
  const frontier = new Frontier(digraph, "forward", () => {});
  const blend = blendOf(network, guidance, plainMetric(0));
  let [cost, usage] = [0, 0];
  for (let i = 0; i < SAMPLED_SOURCES && digraph.head.length > 0; i++) {
    frontier.restart(
      blend,
      terminalsAt([digraph.head[Math.floor(((i + 0.5) * digraph.head.length) / SAMPLED_SOURCES)]]),
    );
    frontier.advance(SAMPLED_NODES);
    const stride = Math.ceil(digraph.nodeCount / 256);
    for (let node = 0; node < digraph.nodeCount; node += stride) {
      if (!(frontier.distances[node] < frontier.floor)) continue;
      const path = tradeoffOf(network, frontier.trace(node).arcs, resource);
      cost += path.cost;
      usage += path.usage;
    }
  }
  return cost / usage;
}

function pricedMetrics(network: Network, guidance: Guidance): Metric[] {
  const resources = [...guidance.weights.keys()].slice(1, MAX_HIERARCHIES);
  const usual = resources.map((resource) => usualPrice(network, guidance, resource));
  return PRICE_FACTORS.flatMap((factor) =>
    resources.map((second, i) => ({ first: 0, second, price: roundPrice(usual[i] * factor) })),
  ).filter(({ price }) => price > 0 && price < Infinity);
}

function weightsOf({ weights }: Network, { first, second, price }: Metric): Weights {
  if (price === 0) return weights[first];
  const blended = new Float64Array(weights[first].length);
  for (let arc = 0; arc < blended.length; arc++) blended[arc] = weights[first][arc] + price * weights[second][arc];
  return blended;
}

/** Negative weights are indexed as searches see them: reweighted. */
function derivationToIndex(graph: Graph, plan: Plan): Derivation {
  const derivation = usualDerivation(plan);
  const signed = !plan.isPareto && isWorthReweighting(derivation) && signedNetworkOf(derivation);
  const heights = signed && findHeights(graph, derivation, signed);
  return heights ? usualDerivation(plan, reweighted(mainCase(plan), signed, heights.values, false)) : derivation;
}

export function outlineIndex(graph: Graph, plan: Plan): IndexOutline {
  const derivation = derivationToIndex(graph, plan);
  const { guidance, engine } = derivation;
  if (derivation.program.grammar) return { reason: "a search under a grammar uses no distances" };
  if (engine.order === "topological") return { reason: "the search is one pass over a graph without cycles" };
  if (!guidance) return { reason: "neither the objective nor any limit adds up along the edges" };
  const network = buildNetwork(graph, derivation, guidance, Infinity);
  if (!network)
    return { reason: "the spec cannot be evaluated on every edge: it overflows or divides by zero on some" };
  const usesPrices = guidance.boundsObjective && !plan.options.without?.includes("lagrangian");
  const metrics = [
    ...guidance.weights.map((_, i) => plainMetric(i)),
    ...(usesPrices ? pricedMetrics(network, guidance) : []),
  ];
  return {
    key: guidance.key,
    digraph: network.digraph,
    metrics: metrics
      .slice(0, MAX_HIERARCHIES)
      .map((metric) => ({ name: metricName(metric), weights: () => weightsOf(network, metric) })),
  };
}
