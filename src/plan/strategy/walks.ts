// The engines for one program with no path mode.
import { type Expr, FROM, namesOf, type Program, TO } from "../../spec/core/core.js";
import { approximationOf } from "../derivation/approximation.js";
import { bottleneckOf } from "../derivation/bottleneck.js";
import { addsUp, type Derivation } from "../derivation/derive.js";
import { laddersOf } from "../derivation/ladders.js";
import { type Legs, unfoldingOf } from "../derivation/legs.js";
import { expressionsOf } from "../derivation/model.js";
import { factorOf } from "../derivation/negative-cycles.js";
import { pricingOf } from "../derivation/pricing.js";
import type { Problem } from "../derivation/problem.js";
import type { Relaxation } from "../derivation/relaxation.js";
import { reweighted, signedProductOf } from "../derivation/reweight.js";
import { designAStarKernel, designKernel, type KernelDesign } from "./kernel.js";
import {
  type AStarStep,
  type AtHand,
  type InProduct,
  type QueryShape,
  readsIndex,
  type Step,
  type Strategy,
} from "./strategy.js";

/** Without an index, a product graph much larger than the graph takes longer to build than searching from both ends saves. */
const MAX_SEARCHED_NODES_PER_VERTEX = 5;
/** With an index, up to this many targets are quicker one by one than by a search of the whole graph. */
const FEW_TARGETS = { legs: 128, bounds: 8 };
const FEW_BOTTLENECKS = 1024;
/** Buckets are quicker than a sweep for each source, but cost a search for each target. */
const MOST_BUCKET_TARGETS = 8192;
/** The distances of both directions of a search, or of two bounds. */
const LEAST_SEARCH_BYTES_PER_NODE = 24;

/** A search from both ends takes as long as one label of A* for this many nodes, on a road graph and on a grid. */
const NODES_PER_LABEL = 8;
const LEAST_TRIAL_LABELS = 8;

/** Those of the stops that bounds can go by way of. */
const FEW_STOP_STATES = 16;

interface Ends {
  readonly hasStart: boolean;
  readonly hasEnd: boolean;
}

function endsOf({ model }: Derivation, { hasFrom, hasTo }: QueryShape): Ends {
  const isGiven = ({ op, value }: Expr): boolean =>
    op !== "parameter" || (value === FROM ? hasFrom : value !== TO || hasTo);
  return { hasStart: model.startsAt.some(isGiven), hasEnd: model.endsAt.some(isGiven) };
}

/** Whether `to` does nothing but pin the end, so that one search serves all targets. */
export function servesManyTargets({ model }: Derivation): boolean {
  const { startsAt, endsAt } = model;
  const readsTo = namesOf("parameter", [...expressionsOf(model), ...startsAt]).includes(TO);
  return !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO;
}

/** How the product graph can serve a query. */
interface ProductUse extends InProduct {
  readonly nodeCount: number;
  /** Whether there is the memory to search it. */
  readonly isSearchable: boolean;
  readonly isSplit?: boolean;
  /** Whether to take the answer from its shortest paths, and whether to take bounds from them. */
  readonly byLegs: boolean;
  readonly byBounds: boolean;
}

function productUse(
  derivation: Derivation,
  relaxation: Relaxation | undefined,
  { without }: Problem,
  atHand: AtHand,
): ProductUse | undefined {
  const { ranges } = derivation;
  if (!relaxation) return undefined;
  const { positions, states } = relaxation.product.layout;
  const nodeCount = positions * states;
  const isIndexed = !relaxation.product.shared && atHand.hasIndexFor(relaxation);
  const isSearchable = nodeCount * LEAST_SEARCH_BYTES_PER_NODE <= atHand.maxBytes;
  const isSmall = isSearchable && nodeCount <= MAX_SEARCHED_NODES_PER_VERTEX * ranges.schema.vertexCount;
  const byLegs = relaxation.legs !== undefined && (isIndexed || (isSmall && !without.includes("bidirectional")));
  const byBounds = !without.includes("bounds") && (isIndexed || (isSearchable && relaxation.hasMoreState));
  return { derivation, relaxation, isIndexed, nodeCount, isSearchable, isSplit: atHand.isSplit, byLegs, byBounds };
}

const inProduct = ({ derivation, relaxation, isIndexed }: ProductUse): InProduct => ({
  derivation,
  relaxation,
  isIndexed,
});
const isOneLeg = ({ byLegs, relaxation }: ProductUse): boolean => byLegs && relaxation.legs?.points.length === 0;

function kernelStep(derivation: Derivation, kernel: KernelDesign): Step {
  const { layout, model } = derivation;
  const cheapestFirst = layout.resources.length + model.later.length > 0 ? "label-setting" : "dijkstra";
  const names = { dijkstra: cheapestFirst, topological: "topological-order", correcting: "label-correcting" } as const;
  return { engine: names[kernel.order], derivation, kernel };
}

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
function toOneTargetBy(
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

function toRank(use: ProductUse, shape: QueryShape): Strategy {
  const { derivation, relaxation, nodeCount } = use;
  const { hasStart, hasEnd } = endsOf(derivation, shape);
  const { states, lastArc } = relaxation.product.layout;
  if (!isOneLeg(use) || !use.isSearchable || !hasStart || !hasEnd) return [];
  if (shape.isSimple && (states > 1 || lastArc)) return [];
  // The tree is read off distances by exact comparison, and an index adds up in another order.
  const isExact =
    derivation.model.cost.type === "int" && derivation.ranges.of(relaxation.weights[0]).hi * nodeCount < 2 ** 53;
  const engine = shape.isSimple ? "yen" : "eppstein-sidetracks";
  return [{ engine, ...inProduct(use), isIndexed: use.isIndexed && isExact, avoidsUTurns: !!shape.avoidsUTurns }];
}

/** The engines that select the nodes of the targets once, and give only costs. */
function toSelection(use: ProductUse, shape: QueryShape): Strategy {
  const { derivation } = use;
  // The selection is kept from source to source, so the same nodes must be accepted from each.
  const acceptsAlike = !namesOf("parameter", [derivation.model.accept]).includes(FROM);
  if (!shape.costOnly || !acceptsAlike || !isOneLeg(use) || !endsOf(derivation, shape).hasStart) return [];
  if (!use.isIndexed) return [{ engine: "one-to-many-dijkstra", ...inProduct(use) }];
  const sweep: Step = { engine: "rphast", ...inProduct(use) };
  const isFew = (shape.count ?? 0) <= MOST_BUCKET_TARGETS;
  return isFew ? [{ engine: "many-to-many-buckets", ...inProduct(use) }, sweep] : [sweep];
}

function toManyTargets(use: ProductUse, search: Step, shape: QueryShape): Strategy {
  const { derivation, relaxation } = use;
  const { count = 0, hasMaxCost } = shape;
  if (!use.isIndexed) return [search];
  // A search stops at the most that a path may cost, while a sweep visits every target.
  const isLocal = hasMaxCost && count > derivation.ranges.schema.vertexCount / 2;
  const selecting = isLocal ? [] : toSelection(use, shape);
  const byPairs = count <= FEW_TARGETS[relaxation.legs ? "legs" : "bounds"];
  return selecting.length > 0 || byPairs ? selecting : [search];
}

/** Puts the engines for a bottleneck path before the search, where the spec is one. */
function byBottleneck(
  derivation: Derivation,
  search: Step,
  problem: Problem,
  shape: QueryShape,
  atHand: AtHand,
): Strategy {
  const { hasStart, hasEnd } = endsOf(derivation, shape);
  const applies = hasStart && hasEnd && !atHand.isSplit && !problem.without.includes("bottlenecks");
  const relaxation = applies ? bottleneckOf(derivation) : undefined;
  const use = relaxation && productUse(derivation, relaxation, problem, atHand);
  if (!use?.byLegs) return [search];
  if (shape.wants === "many") return use.isIndexed && (shape.count ?? 0) <= FEW_BOTTLENECKS ? [] : [search];
  const step = inProduct(use);
  return use.isIndexed
    ? [{ engine: "bottleneck-hierarchy", ...step }]
    : [{ engine: "bidirectional-bottleneck", ...step }, search];
}

function withoutGrammar(
  derivation: Derivation,
  kernel: KernelDesign,
  problem: Problem,
  shape: QueryShape,
  atHand: AtHand,
): Strategy {
  const search = kernelStep(derivation, kernel);
  const [use, own] = [derivation.relaxation, derivation.queryRelaxation].map((relaxation) =>
    kernel.order === "dijkstra" ? productUse(derivation, relaxation, problem, atHand) : undefined,
  );
  if (shape.wants === "ranked") return use ? toRank(use, shape) : [];
  if (shape.hasPositionTargets) return use ? toSelection(use, shape) : [];
  if (!use && !own) return byBottleneck(derivation, search, problem, shape, atHand);
  if (shape.wants === "many") return use ? toManyTargets(use, search, shape) : [search];
  const steps = toOneTargetBy(use, own, kernel, problem, shape);
  // The index fails only waypoints, and graphs that are split.
  const last = steps.at(-1);
  const isSure = last && readsIndex(last) && last.engine !== "waypoints" && !atHand.isSplit;
  return isSure ? steps : [...steps, search];
}

function underGrammar(derivation: Derivation, { wants, hasPositionTargets }: QueryShape): Strategy {
  const { promise, model, mayBeInfinite } = derivation;
  const isAdditive = addsUp(derivation);
  const fallsInParts = !promise && !mayBeInfinite && (isAdditive || factorOf(model.cost.step) !== undefined);
  const costs = fallsInParts ? "falling" : isAdditive && promise ? "separate" : "dependent";
  return wants === "ranked" || hasPositionTargets ? [] : [{ engine: "earley-knuth", derivation, costs }];
}

export function walkStrategy(program: Program, problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const derivation = problem.derive(program);
  if (shape.wants === "many" && !servesManyTargets(derivation)) return [];
  const kernel = designKernel(derivation, atHand);
  const general = program.grammar
    ? underGrammar(derivation, shape)
    : withoutGrammar(derivation, kernel, problem, shape, atHand);
  // One pass over the slots of a DAG takes negative weights in its stride.
  const signed = !program.isFront && (program.grammar || kernel.store !== "slots") && signedProductOf(derivation);
  const potentials = signed && atHand.potentialsOf(derivation, signed);
  if (!signed || !potentials) return general;
  const { hasEnd } = endsOf(derivation, shape);
  // The reweighted costs are not the user's, and so know no most and no allowed error.
  const exact = { ...shape, hasMaxCost: false, epsilon: 0 };
  const inner = walkStrategy(reweighted(program, signed, potentials, !hasEnd), problem, exact, atHand);
  const johnson: Strategy = inner.length > 0 ? [{ engine: "johnson", derivation, signed, reweighted: inner }] : [];
  // What a negative cycle does is a question for each pair. Where every path is feasible, it settles the query.
  const mayDecline = !signed.isExact || derivation.model.cost.type === "real";
  return shape.wants === "best" && mayDecline ? [...johnson, ...general] : johnson;
}
