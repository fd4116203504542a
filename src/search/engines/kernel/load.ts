import type { Graph } from "../../../graph/graph.js";
import { tailOf } from "../../../graph/lookup.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import type { Query } from "../../core/answers.js";
import { type QueryLimits, QueryFault } from "../../core/limits.js";
import type { ParetoFront } from "../../core/front.js";
import type { Incumbent } from "../../core/incumbent.js";
import type { Heuristic } from "../astar/heuristic.js";
import { LabelStore } from "../../codegen/stores/label-store.js";
import { ArrivalOrder, BucketQueue, Heap, type Queue, queueFor } from "../../../digraph/queues.js";
import type { CycleDetector } from "./cycle-detector.js";
import { RowStore } from "../../codegen/stores/row-store.js";
import { SlotStore } from "../../codegen/stores/slot-store.js";
import type { PredecessorTree } from "../../core/predecessors.js";
import { labelShape } from "../../codegen/labels.js";
import { evaluate, type KernelSource } from "../../codegen/module.js";

/** What a search with labels may need besides. */
export interface KernelHooks {
  readonly heuristic?: Heuristic;
  readonly front?: ParetoFront;
  readonly cycles?: CycleDetector;
}

export interface Kernel {
  /**
   * Offers paths from `start`, which may be free, to the incumbent. Gives the number of partial paths extended, or its
   * complement if the heuristic's expansionLimit ran out.
   */
  readonly search: (
    query: Query,
    start: number,
    incumbent: Incumbent,
    limits: QueryLimits,
    aids?: KernelHooks,
  ) => number;
  readonly trail: PredecessorTree;
}

/** Enough to hold the detours of a road graph, so that few keys go to the heap behind them. */
const UNIT_BUCKETS = 2 ** 15;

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

function createStore(graph: Graph, { engine, layout }: Derivation): PredecessorTree {
  if (engine.counter) return new RowStore(graph, layout.states);
  if (engine.store === "slots") return new SlotStore(graph, layout.positions, layout.states);
  const { ints, reals } = labelShape(layout);
  return new LabelStore(ints, reals, engine.store === "dense labels" ? layout.positions * layout.states : undefined);
}

export function loadKernel(source: KernelSource, graph: Graph, derivation: Derivation): Kernel {
  const store = createStore(graph, derivation);
  const queues = {
    heap: () => new Heap(),
    unitBuckets: () => new BucketQueue(1, UNIT_BUCKETS),
    arrivalOrder: () => new ArrivalOrder(),
    buckets: bucketsFor.bind(undefined, graph),
  };
  return { search: evaluate(source, graph, { store, queues }), trail: store };
}
