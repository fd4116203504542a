import { ArrivalOrder, BucketQueue, Heap, type Queue, queueFor } from "../../../digraph/queues.js";
import { firstLength } from "../../../graph/arrays.js";
import type { Graph } from "../../../graph/graph.js";
import { tailOf } from "../../../graph/lookup.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import type { KernelDesign } from "../../../plan/strategy/kernel.js";
import { generateKernel } from "../../codegen/generate.js";
import { labelShape } from "../../codegen/labels.js";
import { evaluate, type KernelSource } from "../../codegen/module.js";
import { Bags } from "../../codegen/stores/bags.js";
import { LabelStore } from "../../codegen/stores/label-store.js";
import { RowStore } from "../../codegen/stores/row-store.js";
import { SlotStore } from "../../codegen/stores/slot-store.js";
import type { Query } from "../../core/answers.js";
import { perContext, type SearchContext } from "../../core/context.js";
import type { ParetoFront } from "../../core/front.js";
import type { Incumbent } from "../../core/incumbent.js";
import { QueryFault, type QueryLimits } from "../../core/limits.js";
import { LruCache } from "../../core/lru-cache.js";
import type { PredecessorTree } from "../../core/predecessors.js";
import type { CycleDetector } from "./cycle-detector.js";

/** What a search with labels may need besides. */
export interface KernelHooks {
  /** A* gives its `Heuristic`. */
  readonly heuristic?: object;
  readonly front?: ParetoFront;
  readonly cycles?: CycleDetector;
  /** By vertex. */
  readonly leadsToTarget?: Uint8Array;
}

export interface Kernel {
  /** Offers paths from `start`, which may be free, to the incumbent. Gives the number of partial paths extended. */
  readonly search: (
    query: Query,
    start: number,
    incumbent: Incumbent,
    limits: QueryLimits,
    aids?: KernelHooks,
  ) => number;
  readonly predecessors: PredecessorTree;
}

/** Kernels hold arrays as large as the graph. */
const KEPT_KERNELS = 4;
/** Enough to hold the detours of a road graph, so that few keys go to the heap behind them. */
const UNIT_BUCKETS = 2 ** 15;
const BUCKETS_IN_RANGE = 2 ** 13;
const KEPT_QUEUES = 4;

function bucketsFor(graph: Graph, isWhole: boolean, weight: (arc: number, u: number, v: number) => number): Queue {
  const { arcCount, vertexCount } = graph.schema;
  try {
    return queueFor(arcCount, vertexCount, isWhole, (arc) => weight(arc, tailOf(graph, arc), graph.head[arc]));
  } catch (error) {
    // A faulty edge is reported by the query that reaches it, if any does.
    if (error instanceof QueryFault) return new Heap();
    throw error;
  }
}

/** Within a bucket of reals, labels come in any order. It is so narrow that few are extended in vain. */
function byHeuristic({ schema }: Graph, isWhole: boolean): (keys: { breaksTies: boolean; keyRange: number }) => Queue {
  const heap = new Heap();
  const buckets = new LruCache<Queue>(KEPT_QUEUES);
  return ({ breaksTies, keyRange }) => {
    const width = isWhole ? 1 : 2 ** Math.ceil(Math.log2(keyRange / BUCKETS_IN_RANGE));
    if (breaksTies || !(width > 1e-100 && width < 1e100)) return heap;
    return buckets.get(
      `${width}`,
      () => new BucketQueue(width, isWhole ? UNIT_BUCKETS : 2 * BUCKETS_IN_RANGE, firstLength(schema.vertexCount)),
    );
  };
}

function createStore(graph: Graph, { layout }: Derivation, design: KernelDesign): PredecessorTree {
  if (design.counter) return new RowStore(graph, layout.states);
  if (design.store === "slots") return new SlotStore(graph, layout);
  const { ints, reals } = labelShape(layout);
  const slots = design.store === "dense labels" ? layout.positions * layout.states : undefined;
  return new LabelStore(
    ints,
    reals,
    slots,
    design.hasBags ? new Bags(1 + layout.resources.length, slots ?? 0) : undefined,
  );
}

function loadKernel(source: KernelSource, graph: Graph, store: PredecessorTree): Kernel {
  const queues = {
    heap: () => new Heap(),
    unitBuckets: () => new BucketQueue(1, UNIT_BUCKETS),
    byHeuristic: byHeuristic.bind(undefined, graph),
    arrivalOrder: () => new ArrivalOrder(),
    buckets: bucketsFor.bind(undefined, graph),
  };
  return { search: evaluate(source, graph, { store, queues }), predecessors: store };
}

const kernels = perContext(() => new LruCache<Kernel>(KEPT_KERNELS));

/** Gives a way to have a kernel loaded. Derivations with the same code share one. */
export function kernelLoader(context: SearchContext, derivation: Derivation, design: KernelDesign): () => Kernel {
  const { graph } = context;
  const source = generateKernel(derivation, design);
  return () =>
    kernels(context).get(source.key, () => loadKernel(source, graph, createStore(graph, derivation, design)));
}
