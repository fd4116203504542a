import { customizeHierarchy } from "../../../hierarchy/customize.js";
import type { Hierarchy } from "../../../hierarchy/hierarchy.js";
import type { Index } from "../../../hierarchy/index-file.js";
import type { ParetoInput } from "../../../hierarchy/pareto/build.js";
import { isBottleneckKey } from "../../../plan/derivation/bottleneck.js";
import type { IndexPlan } from "../../../search/indexing/index-plan.js";
import { counterpartsIn, orderLike } from "../../../search/indexing/like-index.js";

export type Useful = Exclude<IndexPlan, { reason: string }>;

export interface LikeOptions {
  /** An index of the same vertices and edges, whose order is kept. It may be for other weights or another spec. */
  readonly like?: Index;
  /** Told when `like` is of no use, so that the work is done afresh. */
  readonly onWarning?: (message: string) => void;
}

/** For each metric, its hierarchy in the order of the earlier index; undefined where one must be built afresh. */
export function reuseIndex(
  { key, graph, digraph, metrics }: Useful,
  { like, onWarning }: LikeOptions,
): (Hierarchy | undefined)[] {
  // Bottlenecks are quick to contract, and an order for sums does not suit them.
  if (!like || isBottleneckKey(key)) return metrics.map(() => undefined);
  const earlier = [...like.hierarchies.values()];
  const counterparts = counterpartsIn(like, graph, digraph.nodeCount);
  let fault: string | undefined;
  const reused = metrics.map(({ weights }, i) => {
    // Metrics come in the same order for the same kind of spec, though their multipliers differ.
    const model: Hierarchy | undefined = earlier[i] ?? earlier[0];
    const order = model && orderLike(model, digraph.nodeCount, counterparts);
    const hierarchy = order && customizeHierarchy(order, digraph, weights());
    if (hierarchy) return hierarchy;
    if (!model) fault = "it is empty";
    else if (order) fault = "its order does not suit the new weights";
    else fault = `it has ${model.nodeCount} nodes, but this graph and plan give ${digraph.nodeCount}`;
    return undefined;
  });
  const what = reused.some(Boolean) ? "part of the new one" : "the new one";
  if (fault) onWarning?.(`${like.file ?? "the earlier index"}: ${fault}, so ${what} is built afresh`);
  return reused;
}

/** What the Pareto shortcuts are made from, with the order of the earlier index if it has any such. */
export function paretoLike({ graph, pareto }: Useful, { like }: LikeOptions): ParetoInput | undefined {
  if (!pareto || !like?.pareto) return pareto;
  const { nodeCount } = pareto.digraph;
  const { rank, coreStart } = like.pareto;
  return { ...pareto, order: orderLike({ rank, coreStart }, nodeCount, counterpartsIn(like, graph, nodeCount)) };
}
