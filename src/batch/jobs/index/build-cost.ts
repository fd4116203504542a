import type { Graph } from "../../../graph/graph.js";
import { machineResources } from "../../../io/resources.js";
import { assumedAtHand, type Plan, usualProblem, usualShape } from "../../../plan/plan.js";
import { indexUse } from "../../../plan/strategy/index-use.js";
import { leadingSteps, type Step } from "../../../plan/strategy/strategy.js";
import { planIndex } from "../../../search/indexing/index-plan.js";

/** Building takes about as long as searches that make this many labels. */
const BUILD_LABELS = { fixed: 1_000_000, perArc: 40 };
const BUILD_BYTES = { perNode: 200, perArc: 100 };
/** For these, one hierarchy replaces nearly all of the search. */
const WELL_SERVED: readonly Step["engine"][] = [
  "johnson",
  "logarithms",
  "combined-weight",
  "rule-relaxation",
  "contraction-hierarchy",
  "waypoints",
];

/** How many labels take as long as building an index does. Infinite if a batch should build none for itself. */
export function labelsToIndex(graph: Graph, plan: Plan, maxMemoryBytes = Infinity): number {
  const use = indexUse(usualProblem(plan), usualShape(plan), assumedAtHand());
  if ("reason" in use || !leadingSteps(use.strategy).every(({ engine }) => WELL_SERVED.includes(engine)))
    return Infinity;
  const indexPlan = planIndex(graph, plan);
  if ("reason" in indexPlan) return Infinity;
  const { nodeCount, head } = indexPlan.digraph;
  const bytes = BUILD_BYTES.perNode * nodeCount + BUILD_BYTES.perArc * head.length;
  if (bytes > Math.min(machineResources().bytes / 2, maxMemoryBytes)) return Infinity;
  return BUILD_LABELS.fixed + BUILD_LABELS.perArc * head.length * indexPlan.metrics.length;
}
