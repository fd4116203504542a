// The engines that read the product graph for the best path, or the front, to one target.
import { approximationOf } from "../derivation/approximation.js";
import { criteriaOf, holdOnParts } from "../derivation/criteria.js";
import { laddersOf } from "../derivation/ladders.js";
import { type Legs, unfoldingOf } from "../derivation/legs.js";
import { pricingOf } from "../derivation/pricing.js";
import type { Problem } from "../derivation/problem.js";
import { designAStarKernel, type KernelDesign } from "./kernel.js";
import { endsOf, inProduct, isOneLeg, type ProductUse } from "./product-use.js";
import type { AStarStep, AtHand, QueryShape, Step, Strategy } from "./strategy.js";

/** A search from both ends takes as long as one label of A* for this many nodes. */
const NODES_PER_LABEL = 8;
const LEAST_TRIAL_LABELS = 64;

/** Those of the stops that bounds can go by way of. */
const FEW_STOP_STATES = 16;

/** Where the stops have few states, a search that has them in its own state is as quick as any but legs to a target. */
function byStops(use: ProductUse, { without }: Problem, hasEnd: boolean): Strategy {
  const { derivation, relaxation } = use;
  const isWorthIt = ({ flags, endsAnywhere }: Legs): boolean =>
    flags.states > FEW_STOP_STATES && (hasEnd || endsAnywhere);
  const isChain = use.byLegs && relaxation.legs && (hasEnd || isWorthIt(relaxation.legs));
  const unfolding = without.includes("stops") ? undefined : unfoldingOf(derivation);
  const chain: Strategy = isChain ? [{ engine: "waypoints", ...inProduct(use) }] : [];
  return unfolding && isWorthIt(unfolding.legs) && (!isChain || use.isSplit)
    ? [...chain, { engine: "unfolded-waypoints", derivation, unfolding }]
    : chain;
}

function toOneTarget(use: ProductUse, plain: KernelDesign, problem: Problem, shape: QueryShape): Strategy {
  const { derivation, relaxation, isIndexed } = use;
  const { hasStart, hasEnd } = endsOf(derivation, shape);
  const steps: Step[] = [];
  if (hasStart && hasEnd && isOneLeg(use))
    return [{ engine: isIndexed ? "contraction-hierarchy" : "bidirectional-dijkstra", ...inProduct(use) }];
  if (hasStart) steps.push(...byStops(use, problem, hasEnd));
  if (!hasEnd || !use.byBounds) return steps;
  // Whether any path is within the most that may be paid is an exact question.
  const approximation = shape.hasMaxCost ? undefined : approximationOf(derivation, shape.epsilon ?? 0);
  const { without } = problem;
  const hasCorridor = shape.wants === "best" && !without.includes("corridor");
  const pricing = hasCorridor ? pricingOf(derivation, relaxation, without) : undefined;
  const kernel = designAStarKernel(derivation, plain, relaxation, (pricing ?? relaxation).limits, approximation);
  const isLagrangian = relaxation.boundsObjective && !without.includes("lagrangian");
  const ladders = isIndexed ? laddersOf(derivation, relaxation, kernel.limits ?? [], without) : [];
  return [...steps, { engine: "constrained-astar", ...inProduct(use), kernel, isLagrangian, pricing, ladders }];
}

/** An index knows no parameters, so its bounds may be far off. Then the query's own weights serve better. */
export function toOneTargetBy(
  shared: ProductUse | undefined,
  own: ProductUse | undefined,
  ...rest: [KernelDesign, Problem, QueryShape]
): Strategy {
  const [byShared, byOwn] = [shared, own].map((use) =>
    use && (use !== shared || !own || use.isIndexed) ? toOneTarget(use, ...rest) : [],
  );
  if (!shared?.isIndexed || !own) return [...byShared, ...byOwn];
  const exact = byOwn.filter(({ engine }) => engine === "bidirectional-dijkstra" || engine === "waypoints");
  const maxLabels = Math.ceil(shared.nodeCount / NODES_PER_LABEL) + LEAST_TRIAL_LABELS;
  const isTrial = (step: Step): step is AStarStep => step.engine === "constrained-astar" && exact.length > 0;
  return [...byShared.map((step) => (isTrial(step) ? { ...step, maxLabels } : step)), ...exact];
}

/** Empty unless the index has shortcuts that carry all that the spec reads. They give no paths or bounds on the way. */
export function byParetoShortcuts(
  use: ProductUse | undefined,
  { without }: Problem,
  shape: QueryShape,
  atHand: AtHand,
): Strategy {
  if (!use?.isIndexed || !use.byBounds || shape.bestFound) return [];
  if (without.includes("pareto-shortcuts") || without.includes("dominance")) return [];
  const { derivation, relaxation } = use;
  const { hasStart, hasEnd } = endsOf(derivation, shape);
  const criteria = hasStart && hasEnd ? criteriaOf(derivation, relaxation) : undefined;
  if (!criteria || !atHand.hasIndexFor(criteria)) return [];
  if (use.isSplit && !holdOnParts(criteria, derivation.ranges.schema)) return [];
  const { limits } = pricingOf(derivation, relaxation, without) ?? relaxation;
  const ladders = laddersOf(derivation, relaxation, limits, without).filter((ladder) => ladder.kind === "signed");
  const isLagrangian = !without.includes("lagrangian");
  return [{ engine: "pareto-hierarchy", ...inProduct(use), criteria, ladders, isLagrangian }];
}

/** Errands that are easy to run hardly bend the way, so plain distances bound it well. Then the product graph is not needed. */
export function byPlainDistances(
  stateless: ProductUse | undefined,
  ...rest: [KernelDesign, Problem, QueryShape]
): Strategy {
  if (!stateless || stateless.isIndexed || !endsOf(stateless.derivation, rest[2]).hasStart) return [];
  const maxLabels = Math.ceil(stateless.nodeCount / NODES_PER_LABEL) + LEAST_TRIAL_LABELS;
  return toOneTarget(stateless, ...rest).flatMap((step) =>
    step.engine === "constrained-astar" ? { ...step, maxLabels } : [],
  );
}
