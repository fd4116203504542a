// An index for a plan in doubles serves the same plan with exact decimals, and the other way round: the weights differ
// only by a power of ten. Indexes from before there were exact decimals are of the first kind.
import { isDeepStrictEqual } from "node:util";
import type { Weights } from "../../digraph/digraph.js";
import { BOUND_SLACK } from "../../digraph/tolerances.js";
import { sharedArray } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { Hierarchy } from "../../hierarchy/hierarchy.js";
import type { Index } from "../../hierarchy/index-file.js";
import { isBottleneckKey } from "../../plan/derivation/bottleneck.js";
import { isOverEdges } from "../../plan/derivation/product-model.js";
import { inDoubles, type Plan, usualProblem, usualShape } from "../../plan/plan.js";
import { indexUse } from "../../plan/strategy/index-use.js";
import type { AtHand, InProduct } from "../../plan/strategy/strategy.js";
import { metricName, metricNamed } from "../product/distances.js";
import { buildProductGraph, type ProductGraph } from "../product/product-graph.js";
import { isRungName } from "../product/rungs.js";
import { withJunctions } from "../rules/with-junctions.js";
import { atHandToIndex } from "./index-plan.js";
import { indexKeyOf } from "./plan-for-index.js";

/** Shortcuts carry the rounding of their sums, which must stay far below one unit. */
const MAX_COUNT = 2 ** 42;

function indexedStep(plan: Plan, atHand: AtHand): InProduct | undefined {
  const use = indexUse(usualProblem(plan), usualShape(plan), atHand);
  return "step" in use ? use.step : undefined;
}

/** The power of ten that turns the one into the other, up to rounding; NaN if none does. */
function ratioOf(from: Weights, to: Weights): number {
  let heaviest = -1;
  for (let arc = 0; arc < from.length; arc++)
    if (from[arc] < Infinity && !(from[arc] <= from[heaviest])) heaviest = arc;
  const ratio = from[heaviest] > 0 ? Number(`1e${Math.round(Math.log10(to[heaviest] / from[heaviest]))}`) : 1;
  const slack = BOUND_SLACK * (to[heaviest] ?? 0);
  return from.every(
    (weight, arc) => (weight === Infinity && to[arc] === Infinity) || Math.abs(weight * ratio - to[arc]) <= slack,
  )
    ? ratio
    : NaN;
}

function rescaled(hierarchy: Hierarchy, ratio: number, isWhole: boolean): Hierarchy {
  const convert = (weight: number): number => (isWhole ? Math.round(weight * ratio) : weight * ratio);
  const [upWeight, downWeight] = [hierarchy.upWeight, hierarchy.downWeight].map((weights) => {
    const converted = sharedArray(Float64Array, weights.length);
    for (let arc = 0; arc < weights.length; arc++) converted[arc] = convert(weights[arc]);
    return converted;
  });
  return { ...hierarchy, upWeight, downWeight, heaviest: convert(hierarchy.heaviest) };
}

function hasSameArcs({ digraph: a }: ProductGraph, { digraph: b }: ProductGraph): boolean {
  return isDeepStrictEqual([a.firstOut, a.head, a.graphArc], [b.firstOut, b.head, b.graphArc]);
}

/** The index in the plan's own units if it was made for `twin`; otherwise, or if it cannot be converted, the index itself. */
export function adaptIndex(index: Index, given: Graph, plan: Plan, twin = inDoubles(plan)): Index {
  const hasIndexOverEdges = isOverEdges(index.key);
  const keyOf = (each: Plan): string | undefined => indexKeyOf(each, hasIndexOverEdges);
  // The weights of a bottleneck are costs as they stand, so they must not be rounded.
  if (isBottleneckKey(index.key)) return index;
  if (!twin || index.key === "" || keyOf(plan) === index.key || keyOf(twin) !== index.key) return index;
  const graph = given.junctions || hasIndexOverEdges ? given : withJunctions(given, plan, index).graph;
  const steps = [twin, plan].map((each) => indexedStep(each, { ...atHandToIndex(graph), hasIndexOverEdges }));
  const [from, to] = steps.map((step) => step && buildProductGraph(graph, step.derivation, step.relaxation, Infinity));
  const relaxation = steps[1]?.relaxation;
  if (!from || !to || !relaxation || from.weights.length !== to.weights.length || !hasSameArcs(from, to)) return index;
  const ratios = from.weights.map((weights, i) => ratioOf(weights, to.weights[i]));
  const hierarchies = new Map<string, Hierarchy>();
  for (const [name, hierarchy] of index.hierarchies) {
    if (isRungName(name)) continue;
    const { first, second, multiplier } = metricNamed(name);
    const isWhole = multiplier === 0 && relaxation.weights[first]?.type === "int";
    if (!(hierarchy.heaviest * ratios[first] < (isWhole ? MAX_COUNT : Infinity) && ratios[second] > 0)) return index;
    const metric = { first, second, multiplier: (multiplier * ratios[first]) / ratios[second] };
    hierarchies.set(metricName(metric), rescaled(hierarchy, ratios[first], isWhole));
  }
  return { ...index, key: relaxation.key, hierarchies };
}
