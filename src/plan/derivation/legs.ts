// Specs whose best path is a chain of shortest paths in the product graph.
import { call } from "../../spec/core/build.js";
import { type Expr, isCallOf, namesOf } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Analysis } from "./analysis.js";
import { type Layout, layOut } from "./layout.js";
import { choicesOf, COST } from "./model.js";
import type { ProductModel } from "./product-model.js";
import { findTurningPoints } from "./stops.js";

/** The spec is a shortest path in the product graph, or a chain of them between `points`, where `flags` change. */
export interface Legs {
  readonly flags: Layout;
  readonly points: readonly Expr[];
}

const MAX_FLAGS = 12;
/** Legs are searched between all the nodes of two stops. */
const MAX_NODES_PER_STOP = 8;

export function legsOf({ model, layout, polarities, ranges, loose }: Analysis, product: ProductModel): Legs | undefined {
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
