import type { Schema } from "../graph/schema.js";
import type { Layout } from "./layout.js";

export interface Engine {
  /** Cheapest path first, vertices in topological order, or again and again until nothing improves. */
  readonly order: "dijkstra" | "topological" | "correcting";
  /**
   * `slots`: the best path for each state, overwritten in dense arrays.
   * `labels`: a record for each path kept, found through a dense array or a hash table.
   */
  readonly store: "slots" | "dense labels" | "hashed labels";
}

export interface EngineOptions {
  /** Uses the hash table even where dense arrays would do. */
  readonly store?: "hashed";
  readonly maxMemoryBytes?: number;
}

export const BYTES_PER_SLOT = 16;

/** With this few states a vertex, a search visits most of them, so arrays beat a hash table at any size. */
const FEW_STATES = 4;
const MAX_SPARSELY_USED_SLOTS = 2 ** 24;
/** A sweep in topological order touches only the rows that it reaches. */
const MAX_SWEPT_SLOTS = 2 ** 27;
/** From this many states a vertex, running through rows of states beats a queue. */
const STATES_WORTH_SWEEPING = 16;

export function chooseEngine(layout: Layout, costNeverFalls: boolean, schema: Schema, options: EngineOptions): Engine {
  const slots = layout.positions * layout.states;
  const room =
    options.store === "hashed" ? 0 : Math.min(2 ** 31 - 1, (options.maxMemoryBytes ?? Infinity) / BYTES_PER_SLOT);
  const isWorthSweeping = !costNeverFalls || layout.states >= STATES_WORTH_SWEEPING;
  if (schema.acyclic && isWorthSweeping && !layout.lastArc && slots <= Math.min(room, MAX_SWEPT_SLOTS)) {
    return { order: "topological", store: "slots" };
  }
  const isDense = slots <= room && (layout.states <= FEW_STATES || slots <= MAX_SPARSELY_USED_SLOTS);
  if (costNeverFalls) return { order: "dijkstra", store: isDense ? "slots" : "hashed labels" };
  return { order: schema.acyclic ? "topological" : "correcting", store: isDense ? "dense labels" : "hashed labels" };
}
