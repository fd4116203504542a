// Decides what an index holds.
import type { Digraph, Weights } from "../../digraph/digraph.js";
import { Frontier } from "../../digraph/frontier.js";
import { sharedCopy } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { JunctionAutomaton } from "../../graph/rules/automaton.js";
import type { Index } from "../../hierarchy/index-file.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import { assumedAtHand, type Plan, usualProblem, usualShape } from "../../plan/plan.js";
import { indexUse } from "../../plan/strategy/index-use.js";
import { allSteps, type AtHand } from "../../plan/strategy/strategy.js";
import { roundMultiplier, tradeoffOf } from "../engines/astar/multipliers.js";
import { blendOf, type Metric, metricName, plainMetric } from "../product/distances.js";
import { findPotentials } from "../product/potentials.js";
import { buildProductGraph, type ProductGraph, terminalsAt } from "../product/product-graph.js";
import { totalsIn } from "../product/totals.js";
import { withJunctions } from "../rules/with-junctions.js";

export type IndexPlan =
  | {
      readonly key: string;
      readonly dodges?: Index["dodges"];
      /** With the automaton that numbers the nodes. */
      readonly graph: Graph;
      readonly digraph: Digraph;
      readonly metrics: { name: string; weights(): Weights }[];
    }
  | { readonly reason: string };

const MAX_HIERARCHIES = 7;
/** Around a resource's usual multiplier, the most useful first. */
const MULTIPLIER_FACTORS = [1, 1 / 3, 3, 1 / 9, 9];
const SAMPLED_SOURCES = 4;
const SAMPLED_NODES = 2 ** 17;

/** What the objective comes to for each unit of a resource, along cheapest paths. */
function usualMultiplier(product: ProductGraph, relaxation: Relaxation, resource: number): number {
  const { digraph } = product;
  const frontier = new Frontier(digraph, "forward", () => {});
  const blend = blendOf(product, relaxation, plainMetric(0));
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
      const path = tradeoffOf(product, frontier.trace(node).arcs, resource);
      cost += path.cost;
      usage += path.usage;
    }
  }
  return cost / usage;
}

function lagrangianMetrics(product: ProductGraph, relaxation: Relaxation): Metric[] {
  const resources = [...relaxation.weights.keys()].slice(1, MAX_HIERARCHIES);
  const usual = resources.map((resource) => usualMultiplier(product, relaxation, resource));
  return MULTIPLIER_FACTORS.flatMap((factor) =>
    resources.map((second, i) => ({ first: 0, second, multiplier: roundMultiplier(usual[i] * factor) })),
  ).filter(({ multiplier }) => multiplier > 0 && multiplier < Infinity);
}

function weightsOf({ weights }: ProductGraph, { first, second, multiplier }: Metric): Weights {
  if (multiplier === 0) return weights[first];
  const blended = new Float64Array(weights[first].length);
  for (let arc = 0; arc < blended.length; arc++) blended[arc] = weights[first][arc] + multiplier * weights[second][arc];
  return blended;
}

export function atHandToIndex(graph: Graph): AtHand {
  return {
    ...assumedAtHand(),
    totalOf: totalsIn(graph),
    potentialsOf: (derivation, signed) => findPotentials(graph, derivation, signed)?.values,
  };
}

export function planIndex(givenGraph: Graph, givenPlan: Plan): IndexPlan {
  const { graph, plan, dodgeFreeKey } = withJunctions(givenGraph, givenPlan);
  const use = indexUse(usualProblem(plan), usualShape(plan), atHandToIndex(graph));
  if ("reason" in use) return use;
  const { derivation, relaxation } = use.step;
  const product = buildProductGraph(graph, derivation, relaxation, Infinity);
  if (!product)
    return { reason: "the spec cannot be evaluated on every edge: it overflows or divides by zero on some" };
  const isLagrangian = allSteps(use.strategy).some((step) => step.engine === "constrained-astar" && step.isLagrangian);
  const metrics = [
    ...relaxation.weights.map((_, i) => plainMetric(i)),
    ...(isLagrangian ? lagrangianMetrics(product, relaxation) : []),
  ];
  const junctions = graph.junctions as JunctionAutomaton | undefined;
  return {
    key: relaxation.key,
    dodges: junctions?.rules.uTurns
      ? { arcs: sharedCopy(junctions.remembered), isComplete: dodgeFreeKey === relaxation.key }
      : undefined,
    graph,
    digraph: product.digraph,
    metrics: metrics
      .slice(0, MAX_HIERARCHIES)
      .map((metric) => ({ name: metricName(metric), weights: () => weightsOf(product, metric) })),
  };
}
