// Decides what an index holds.
import type { Digraph, Weights } from "../../digraph/digraph.js";
import { sharedCopy } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { JunctionAutomaton } from "../../graph/rules/automaton.js";
import type { Index } from "../../hierarchy/index-file.js";
import type { ParetoInput } from "../../hierarchy/pareto/build.js";
import { assumedAtHand, type Plan, usualProblem, usualShape } from "../../plan/plan.js";
import { indexUse } from "../../plan/strategy/index-use.js";
import { allSteps, type AStarStep, type AtHand, type ParetoStep } from "../../plan/strategy/strategy.js";
import { roundMultiplier } from "../engines/astar/bounds/multipliers.js";
import { type Metric, metricName, plainMetric } from "../product/distances.js";
import { findPotentials } from "../product/potentials.js";
import { buildProductGraph, type ProductGraph } from "../product/product-graph.js";
import { totalsIn } from "../product/totals.js";
import { withJunctions } from "../rules/with-junctions.js";
import type { IndexMetric } from "./index-metric.js";
import { ladderMetrics } from "./ladder-metrics.js";
import { multipliersFor } from "./multiplier-choice.js";

export type IndexPlan =
  | {
      readonly key: string;
      readonly dodges?: Index["dodges"];
      /** With the automaton that numbers the nodes. */
      readonly graph: Graph;
      readonly digraph: Digraph;
      readonly metrics: IndexMetric[];
      readonly pareto?: ParetoInput;
      /** What its rungs need beside their hierarchies. */
      readonly tables: Record<string, Float64Array>;
    }
  | { readonly reason: string };

const MAX_HIERARCHIES = 7;
/** Beside Pareto shortcuts, prices only lead the search, so a few will do. */
const PRICES_BESIDE_SHORTCUTS = 2;
/** A mix of two prices that are further apart than this is a poor lead. */
const WIDEST_MIX = 3.5;

/** Each resource's most useful multiplier comes before any resource's second. */
function lagrangianMetrics({ digraph, weights }: ProductGraph): Metric[] {
  const byResource = weights
    .slice(1, MAX_HIERARCHIES - 1)
    .map((resource) => multipliersFor(digraph, weights[0], resource));
  return byResource
    .flatMap((multipliers, i) =>
      multipliers.map((multiplier, order) => ({ first: 0, second: i + 1, multiplier, order })),
    )
    .sort((a, b) => a.order - b.order);
}

function leadingMetrics(product: ProductGraph): Metric[] {
  const metrics = lagrangianMetrics(product).slice(0, PRICES_BESIDE_SHORTCUTS);
  const [a, b] = metrics;
  if (!b || a.second !== b.second) return metrics;
  const [low, high] = [Math.min(a.multiplier, b.multiplier), Math.max(a.multiplier, b.multiplier)];
  return high > WIDEST_MIX * low ? [...metrics, { ...a, multiplier: roundMultiplier(Math.sqrt(low * high)) }] : metrics;
}

function weightsOf({ weights }: ProductGraph, { first, second, multiplier }: Metric): Weights {
  if (multiplier === 0) return weights[first];
  const blended = new Float64Array(weights[first].length);
  for (let arc = 0; arc < blended.length; arc++) blended[arc] = weights[first][arc] + multiplier * weights[second][arc];
  return blended;
}

function paretoInputOf(graph: Graph, step: ParetoStep): ParetoInput | undefined {
  const product = buildProductGraph(graph, step.derivation, step.criteria, Infinity);
  return (
    product && {
      key: step.criteria.key,
      shape: step.criteria.shape,
      digraph: product.digraph,
      columns: product.weights,
    }
  );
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
  const astar = allSteps(use.strategy).find(
    (step): step is AStarStep => step.engine === "constrained-astar" && step.relaxation === relaxation,
  );
  // A corridor that grows in the order of a clock has no use for prices until it is grown.
  const isPriced = astar?.isLagrangian && !astar.pricing?.clock;
  const byCriteria = allSteps(use.strategy).find(
    (step): step is ParetoStep => step.engine === "pareto-hierarchy" && step.relaxation === relaxation,
  );
  const pareto = byCriteria && paretoInputOf(graph, byCriteria);
  const metrics = [
    ...relaxation.weights.map((_, i) => plainMetric(i)),
    ...(isPriced ? (pareto ? leadingMetrics : lagrangianMetrics)(product) : []),
  ];
  const rungs = pareto
    ? ladderMetrics(graph, byCriteria, product, PRICES_BESIDE_SHORTCUTS)
    : astar
      ? ladderMetrics(graph, astar, product)
      : { metrics: [], tables: {} };
  const junctions = graph.junctions as JunctionAutomaton | undefined;
  return {
    key: relaxation.key,
    dodges: junctions?.rules.uTurns
      ? { arcs: sharedCopy(junctions.remembered), isComplete: dodgeFreeKey === relaxation.key }
      : undefined,
    graph,
    digraph: product.digraph,
    metrics: [
      ...metrics
        .slice(0, MAX_HIERARCHIES)
        .map((metric) => ({ name: metricName(metric), weights: () => weightsOf(product, metric) })),
      ...rungs.metrics,
    ],
    pareto,
    tables: rungs.tables,
  };
}
