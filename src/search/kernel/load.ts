import type { Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Derivation } from "../../plan/derive.js";
import type { Query } from "../answers.js";
import { type Budget, QueryFault } from "../budget.js";
import type { Front } from "../objectives/front.js";
import type { Goal } from "../goals.js";
import type { Guide } from "../guided/guide.js";
import { LabelStore } from "../stores/label-store.js";
import { ArrivalOrder, BucketQueue, Heap, type Queue, queueFor } from "../../network/queues.js";
import type { Pump } from "../objectives/pump.js";
import { RowStore } from "../stores/row-store.js";
import { SlotStore } from "../stores/slot-store.js";
import type { Trail } from "../trail.js";
import { labelShape } from "./labels.js";
import { evaluate, type KernelSource } from "./module.js";

/** What a search with labels may need besides. */
export interface Aids {
  readonly guide?: Guide;
  readonly front?: Front;
  readonly pump?: Pump;
}

export interface Kernel {
  /**
   * Offers paths from `start`, which may be free, to the goal. Gives the number of partial paths extended, or its
   * complement if the guide's allowance ran out.
   */
  readonly search: (query: Query, start: number, goal: Goal, budget: Budget, aids?: Aids) => number;
  readonly trail: Trail;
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

function createStore(graph: Graph, { engine, layout }: Derivation): Trail {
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
