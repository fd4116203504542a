import type { Graph } from "../graph/graph.js";
import { shareGraph } from "../graph/storage.js";
import { type Index, indexChunks } from "../hierarchy/index-file.js";
import type { Plan } from "../plan/plan.js";
import { withQueryAids } from "../search/indexing/query-aids.js";

/** A smaller graph is read whole as quickly as on demand, and then all of it is checked. */
export const LEAST_GRAPH_BYTES = 4 << 20;

/** The bytes of an index's file, with aids if its graph is large enough to be read on demand. */
export function storedIndexChunks(index: Index, graph: Graph, plan: Plan): Iterable<Uint8Array> {
  const own = Object.entries(shareGraph(graph).sections).filter(([name]) => !name.startsWith("segments."));
  // The tree of segments may not be built yet. It is under half of the file.
  const isLarge = own.reduce((sum, [, { byteLength }]) => sum + byteLength, 0) >= LEAST_GRAPH_BYTES / 2;
  return indexChunks(isLarge ? withQueryAids(index, graph, plan) : index);
}
