// How a search with a target can use the product graph: as the whole problem, or for lower bounds.
import { call } from "../../spec/core/build.js";
import { type Expr, isCallOf, namesOf } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { type Layout, layOut } from "./layout.js";
import { findLimits, leastGain, type Limit } from "./limits.js";
import { choicesOf, COST, type Model } from "./model.js";
import { productKey, type ProductModel, productModelOf, weightOf } from "./product-model.js";
import type { SpeedUp } from "./speed-ups.js";
import { findRequiredStops, findTurningPoints, type RequiredStop } from "./stops.js";

export interface BoundedLimit extends Limit {
  /** Its position among the product graph's weights. */
  readonly weight: number;
}

/** The spec is a shortest path in the product graph, or a chain of them between `points`, where `flags` change. */
export interface Legs {
  readonly flags: Layout;
  readonly points: readonly Expr[];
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

export interface Analysis {
  readonly model: Model;
  readonly layout: Layout;
  readonly polarities: ReadonlyMap<string, number>;
  readonly ranges: Ranges;
  /** Ranges that know only the signs of parameters. */
  readonly loose: Ranges;
}

const MAX_FLAGS = 12;
/** Legs are searched between all the nodes of two stops. */
const MAX_NODES_PER_STOP = 8;

function legsOf({ model, layout, polarities, ranges, loose }: Analysis, product: ProductModel): Legs | undefined {
  const increment = incrementOf(model.cost);
  const isPlain = increment && product.knows(increment) && product.knows(model.canStep) && isCallOf(model.finish, COST);
  if (
    !isPlain ||
    model.later.length > 0 ||
    choicesOf(model).length > 0 ||
    namesOf("call", [model.accept]).includes(COST) ||
    loose.of(model.cost.base).lo < 0
  )
    return undefined;
  const flags = layout.packed.filter((field) => !product.knows(call(field)));
  const unknown = model.functions.filter((f) => !product.knows(call(f)));
  const points = flags.length === unknown.length ? findTurningPoints(flags, polarities, ranges) : undefined;
  const nodesPerStop = (product.layout.positions * product.layout.states) / ranges.schema.vertexCount;
  const isSmall = flags.length === 0 || (flags.length <= MAX_FLAGS && nodesPerStop <= MAX_NODES_PER_STOP);
  return points && isSmall ? { flags: layOut(flags, [], ranges), points } : undefined;
}

/** Undefined if the product graph would tell a search nothing. The cost must never fall. */
export function relaxationOf(analysis: Analysis, without: readonly SpeedUp[]): Relaxation | undefined {
  const { model, layout, ranges, loose } = analysis;
  const product = productModelOf(model, layout, loose);
  const gain = leastGain(model.cost, ranges);
  const objective = gain && weightOf(product, gain, loose);
  const weights = objective ? [objective] : [];
  const limits = findLimits(model, ranges).flatMap((limit) => {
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
    stops: usesStops ? findRequiredStops(model, unknown) : [],
    legs: objective && (usesStops || unknown.length === 0) ? legsOf(analysis, product) : undefined,
    hasMoreState: unknown.length > 0,
  };
}
