// The engines for one program with no path mode.
import { FROM, namesOf, type Program } from "../../spec/core/core.js";
import { bottleneckOf } from "../derivation/bottleneck.js";
import { addsUp, type Derivation } from "../derivation/derive.js";
import { factorOf } from "../derivation/negative-cycles.js";
import type { Problem } from "../derivation/problem.js";
import { reweighted, signedProductOf } from "../derivation/reweight.js";
import { designKernel, type KernelDesign } from "./kernel.js";
import { byParetoShortcuts, byPlainDistances, toOneTargetBy } from "./one-target.js";
import { endsOf, inProduct, isOneLeg, productUse, type ProductUse, servesManyTargets } from "./product-use.js";
import { type AtHand, type QueryShape, readsIndex, type Step, type Strategy } from "./strategy.js";

/**
 * With an index, a few targets are quicker one by one than by a search of the whole graph. A query's time grows about
 * as the square root of the vertices, so they are these shares of that root.
 * They are where the two broke even on three road graphs and a grid.
 */
const FEW_TARGETS = { legs: 1 / 6, bounds: 1 / 25, least: 4 };
const FEW_BOTTLENECKS = 1024;
/** Buckets are quicker than a sweep for each source, but cost a search for each target. */
const MOST_BUCKET_TARGETS = 8192;
const NODES_PER_LOADED_PAIR = 4096;

function kernelStep(derivation: Derivation, kernel: KernelDesign): Step {
  const { layout, model } = derivation;
  const cheapestFirst = layout.resources.length + model.later.length > 0 ? "label-setting" : "dijkstra";
  const names = { dijkstra: cheapestFirst, topological: "topological-order", correcting: "label-correcting" } as const;
  return { engine: names[kernel.order], derivation, kernel };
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
  const isFew = (shape.count ?? 0) <= MOST_BUCKET_TARGETS && shape.carries !== "flows";
  return isFew ? [{ engine: "many-to-many-buckets", ...inProduct(use) }, sweep] : [sweep];
}

function toManyTargets(use: ProductUse, search: Step, shape: QueryShape): Strategy {
  const { derivation, relaxation } = use;
  const { count = 0, hasMaxCost } = shape;
  if (!use.isIndexed) return [search];
  // A search stops at the most that a path may cost, while a sweep visits every target.
  const isLocal = hasMaxCost && count > derivation.ranges.schema.vertexCount / 2;
  // Demand has other targets from each source, and selecting them takes a pass over the hierarchy.
  const isSparse = shape.carries === "flows" && use.byLegs && count < use.nodeCount / NODES_PER_LOADED_PAIR;
  if (isSparse) return [];
  const selecting = isLocal ? [] : toSelection(use, shape);
  // Resources make the one search far dearer.
  const share = FEW_TARGETS[relaxation.legs || derivation.layout.resources.length > 0 ? "legs" : "bounds"];
  const byPairs = count <= Math.max(FEW_TARGETS.least, share * Math.sqrt(derivation.ranges.schema.vertexCount));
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
  const { relaxation: shared, queryRelaxation, statelessRelaxation } = derivation;
  const [use, own, stateless] = [shared, queryRelaxation, statelessRelaxation].map((relaxation) =>
    kernel.order === "dijkstra" ? productUse(derivation, relaxation, problem, atHand) : undefined,
  );
  if (shape.wants === "ranked") return use ? toRank(use, shape) : [];
  if (shape.hasPositionTargets) return use ? toSelection(use, shape) : [];
  if (!use && !own) return byBottleneck(derivation, search, problem, shape, atHand);
  if (shape.wants === "many") return use ? toManyTargets(use, search, shape) : [search];
  const trial = use?.isIndexed || !use?.byLegs ? [] : byPlainDistances(stateless, kernel, problem, shape);
  const steps = [
    ...trial,
    ...byParetoShortcuts(use, problem, shape, atHand),
    ...toOneTargetBy(use, own, kernel, problem, shape),
  ];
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
