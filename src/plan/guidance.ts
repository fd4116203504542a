// How a search with a target can use the network: as the whole problem, or for lower bounds.
import { call } from "../spec/build.js";
import { type Expr, isCallOf, namesOf } from "../spec/core.js";
import { incrementOf } from "../spec/linear.js";
import type { Ranges } from "../spec/ranges.js";
import { type Layout, layOut } from "./layout.js";
import { findLimits, leastGain, type Limit } from "./limits.js";
import { choicesOf, COST, type Model } from "./model.js";
import { networkKey, type NetworkModel, networkOf, weightOf } from "./network.js";
import type { SpeedUp } from "./speed-ups.js";
import { findRequiredStops, findTurningPoints, type RequiredStop } from "./stops.js";

export interface BoundedLimit extends Limit {
  /** Its position among the network's weights. */
  readonly weight: number;
}

/** The spec is a shortest path in the network, or a chain of them between `points`, where `flags` change. */
export interface Legs {
  readonly flags: Layout;
  readonly points: readonly Expr[];
}

export interface Weighing {
  readonly network: NetworkModel;
  readonly weights: readonly Expr[];
}

export interface Guidance extends Weighing {
  readonly key: string;
  /** Whether the first weight bounds the objective. */
  readonly boundsObjective: boolean;
  readonly limits: readonly BoundedLimit[];
  readonly stops: readonly RequiredStop[];
  readonly legs?: Legs;
  /** Whether paths differ in more than the network's nodes. If not, bounds cost as much to compute as they save. */
  readonly hasMoreState: boolean;
}

export interface Analysis {
  readonly model: Model;
  readonly layout: Layout;
  readonly preferences: ReadonlyMap<string, number>;
  readonly ranges: Ranges;
  /** Ranges that know only the signs of parameters. */
  readonly loose: Ranges;
}

const MAX_FLAGS = 12;
/** Legs are searched between all the nodes of two stops. */
const MAX_NODES_PER_STOP = 8;

function legsOf({ model, layout, preferences, ranges, loose }: Analysis, network: NetworkModel): Legs | undefined {
  const increment = incrementOf(model.cost);
  const isPlain = increment && network.knows(increment) && network.knows(model.canStep) && isCallOf(model.finish, COST);
  if (
    !isPlain ||
    model.later.length > 0 ||
    choicesOf(model).length > 0 ||
    namesOf("call", [model.accept]).includes(COST) ||
    loose.of(model.cost.base).lo < 0
  )
    return undefined;
  const flags = layout.packed.filter((field) => !network.knows(call(field)));
  const unknown = model.functions.filter((f) => !network.knows(call(f)));
  const points = flags.length === unknown.length ? findTurningPoints(flags, preferences, ranges) : undefined;
  const nodesPerStop = (network.layout.positions * network.layout.states) / ranges.schema.vertexCount;
  const isSmall = flags.length === 0 || (flags.length <= MAX_FLAGS && nodesPerStop <= MAX_NODES_PER_STOP);
  return points && isSmall ? { flags: layOut(flags, [], ranges), points } : undefined;
}

/** Undefined if the network would tell a search nothing. The cost must never fall. */
export function guidanceOf(analysis: Analysis, without: readonly SpeedUp[]): Guidance | undefined {
  const { model, layout, ranges, loose } = analysis;
  const network = networkOf(model, layout, loose);
  const gain = leastGain(model.cost, ranges);
  const objective = gain && weightOf(network, gain, loose);
  const weights = objective ? [objective] : [];
  const limits = findLimits(model, ranges).flatMap((limit) => {
    const weight = !network.knows(limit.usage) && weightOf(network, limit.gain, loose);
    if (!weight) return [];
    if (!weights.some(({ key }) => key === weight.key)) weights.push(weight);
    return [{ ...limit, weight: weights.findIndex(({ key }) => key === weight.key) }];
  });
  if (weights.length === 0) return undefined;
  const unknown = model.functions.filter((f) => !network.knows(call(f)));
  const usesStops = !without.includes("stops");
  return {
    network,
    weights,
    key: networkKey(network, weights),
    boundsObjective: objective !== undefined,
    limits,
    stops: usesStops ? findRequiredStops(model, unknown) : [],
    legs: objective && (usesStops || unknown.length === 0) ? legsOf(analysis, network) : undefined,
    hasMoreState: unknown.length > 0,
  };
}
