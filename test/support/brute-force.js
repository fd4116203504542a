// The meaning of a spec, computed the slow and obvious way: follow every walk, shortest first.

const LONGEST_WALK = 40;

export function startAt(spec, context, v) {
  const at = { ...context, v };
  return { start: v, end: v, values: spec.accumulators.map(({ start }) => start(at)) };
}

export function extend(spec, { vertices, parameters }, walk, e) {
  const at = { vertices, parameters, x: walk.values, prev: walk.last, e, v: e.target };
  const values = spec.accumulators.map(({ step }) => step(at));
  return { start: walk.start, end: e.target, last: e, before: walk, values };
}

function outcome(spec, { vertices, parameters }, walk) {
  const at = { vertices, parameters, x: walk.values };
  return { feasible: spec.feasible(at), cost: spec.cost(at) };
}

/** `{feasible, cost}` of the walk that takes these steps from `start`. */
export function evaluate(world, spec, parameters, start, steps) {
  const context = { vertices: world.vertices, parameters };
  const walk = steps.reduce((before, e) => extend(spec, context, before, e), startAt(spec, context, start));
  return outcome(spec, context, walk);
}

/** Walks that agree in all that a spec can see of them have the same future, so one stands for them all. */
function signature(spec, { end, last, values }) {
  return `${end} ${spec.readsPrev && last ? `${last.number} ${last.source}` : ""} ${values}`;
}

function* walksFrom(world, spec, context, starts, budget) {
  const seen = new Set();
  const isNew = (walk) => !spec.isHopeless?.(walk.values) && seen.size < seen.add(signature(spec, walk)).size;
  let layer = starts.map((v) => startAt(spec, context, v)).filter(isNew);
  for (let length = 0; layer.length > 0; length++) {
    yield* layer;
    if (length === LONGEST_WALK || seen.size > budget) return;
    layer = layer.flatMap((walk) => world.steps[walk.end].map((e) => extend(spec, context, walk, e)).filter(isNew));
  }
}

/**
 * For each vertex, the cheapest feasible `{cost, walk}` that ends there, or undefined. It covers all walks up to the
 * length at which their number passes `budget`.
 */
export function bestWalks(world, spec, parameters, starts, budget) {
  const context = { vertices: world.vertices, parameters };
  const best = world.vertices.map(() => undefined);
  for (const walk of walksFrom(world, spec, context, starts, budget)) {
    const { feasible, cost } = outcome(spec, context, walk);
    if (feasible && (!best[walk.end] || cost < best[walk.end].cost)) best[walk.end] = { cost, walk };
  }
  return best;
}

export const edgeNumbersOf = (walk) => (walk.last ? [...edgeNumbersOf(walk.before), walk.last.number] : []);
