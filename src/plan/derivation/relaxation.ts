// How a search with a target can use the product graph: as the whole problem, or for lower bounds.
import { call, rewrite } from "../../spec/core/build.js";
import { type Expr, isCallOf, namesOf, Reads } from "../../spec/core/core.js";
import type { Analysis } from "./analysis.js";
import { type Legs, legsOf, withoutStopFields } from "./legs.js";
import { findLimits, leastGain, type Limit } from "./limits.js";
import { productKey, type ProductModel, productModelOf, weightOf, withParameters } from "./product-model.js";
import { findProductLimits } from "./products.js";
import type { SpeedUp } from "./speed-ups.js";
import { findRequiredStops, type RequiredStop } from "./stops.js";

export interface BoundedLimit extends Limit {
  /** Its position among the product graph's weights. */
  readonly weight: number;
}

export interface Weighing {
  readonly product: ProductModel;
  readonly weights: readonly Expr[];
}

export interface Relaxation extends Weighing {
  readonly key: string;
  /** Whether the first weight bounds the objective. */
  readonly boundsObjective: boolean;
  readonly limits: readonly BoundedLimit[];
  readonly stops: readonly RequiredStop[];
  readonly legs?: Legs;
  /** Whether paths differ in more than the product graph's nodes. If not, bounds cost as much to compute as they save. */
  readonly hasMoreState: boolean;
}

export interface Relaxations {
  /** It is the same for all queries. Absent if it would tell a search nothing. */
  readonly relaxation?: Relaxation;
  /** Set if the parameters change the objective's weights, or the usable arcs. */
  readonly queryRelaxation?: Relaxation;
  /** Set if the product graph has many states that only say what a path has done, and leave its arcs as they are. */
  readonly statelessRelaxation?: Relaxation;
}

/** The cost must never fall. */
export function relaxationsOf(analysis: Analysis, without: readonly SpeedUp[]): Relaxations {
  const { model, layout, ranges, loose } = analysis;
  const byQuery = !without.includes("query-weights");
  const product = productModelOf(
    model,
    without.includes("named-stops") ? layout : withoutStopFields(analysis),
    loose,
    byQuery,
  );
  const relaxation = relaxationOf(analysis, product, without);
  if (!byQuery || !((model.canStep.reads | model.cost.step.reads) & Reads.PARAMETER))
    return { relaxation, statelessRelaxation: relaxation && withoutStates(analysis, relaxation, without) };
  const own = relaxationOf({ ...analysis, loose: ranges }, withParameters(product, model, ranges), without);
  const varies =
    own && (own.product.canStep.reads | (own.boundsObjective ? own.weights[0].reads : 0)) & Reads.PARAMETER;
  return { relaxation, queryRelaxation: varies ? own : undefined };
}

/** With fewer, a search from both ends takes no longer than a backward search of the graph. */
const MANY_STATES = 3;

function withoutStates(
  analysis: Analysis,
  { product, legs, weights }: Relaxation,
  without: readonly SpeedUp[],
): Relaxation | undefined {
  const { model, layout, loose } = analysis;
  const afterStep = rewrite(model.alive, (part) => model.functions.find(({ name }) => isCallOf(part, name))?.step);
  // A count of stages has a last one, which closes no arc if no step leads past it.
  const mayDie = !loose.given(model.alive).isTrue(afterStep);
  const read = namesOf("call", [model.canStep, ...(mayDie ? [model.alive] : []), ...weights]);
  const areIdle = product.layout.packed.every(({ name }) => !read.includes(name));
  if (legs?.points.length !== 0 || product.layout.states < MANY_STATES || product.layout.lastArc || !areIdle)
    return undefined;
  return relaxationOf(analysis, productModelOf(model, { ...layout, packed: [] }, loose), without);
}

function relaxationOf(analysis: Analysis, product: ProductModel, without: readonly SpeedUp[]): Relaxation | undefined {
  const { model, ranges, loose } = analysis;
  const gain = leastGain(model.cost, ranges);
  const objective = gain && weightOf(product, gain, loose);
  const weights = objective ? [objective] : [];
  const ofProducts = without.includes("logarithms") ? [] : findProductLimits(model, ranges);
  const limits = [...findLimits(model, ranges), ...ofProducts].flatMap((limit) => {
    const weight = !product.knows(limit.usage) && weightOf(product, limit.gain, loose);
    if (!weight) return [];
    if (!weights.some(({ key }) => key === weight.key)) weights.push(weight);
    return [{ ...limit, weight: weights.findIndex(({ key }) => key === weight.key) }];
  });
  if (weights.length === 0) return undefined;
  const unknown = model.functions.filter((f) => !product.knows(call(f)));
  const usesStops = !without.includes("stops");
  return {
    product,
    weights,
    key: productKey(product, weights),
    boundsObjective: objective !== undefined,
    limits,
    stops: usesStops ? findRequiredStops(analysis, unknown) : [],
    legs: objective && (usesStops || unknown.length === 0) ? legsOf(analysis, product) : undefined,
    hasMoreState: unknown.length > 0,
  };
}
