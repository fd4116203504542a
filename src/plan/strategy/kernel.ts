import { call } from "../../spec/core/build.js";
import { type Expr, Reads } from "../../spec/core/core.js";
import { type Interval, isWithin, point, product, SAFE_INTEGERS, sum } from "../../spec/core/interval.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Approximation } from "../derivation/approximation.js";
import type { Derivation } from "../derivation/derive.js";
import { type Layout, placeFieldOf, type Resource } from "../derivation/layout.js";
import type { Limit } from "../derivation/limits.js";
import type { Model } from "../derivation/model.js";
import type { Relaxation } from "../derivation/relaxation.js";

/** A state that is one counter, which each arc moves, like the cost, by an amount that does not depend on the path. */
export interface CounterSweep {
  readonly shift: Expr;
  readonly increment: Expr;
  /** The counts at which a path may be feasible. */
  readonly accepted: Interval;
}

/** The form of a generated search. */
export interface KernelDesign {
  /** Cheapest path first, vertices in topological order, or again and again until nothing improves. */
  readonly order: "dijkstra" | "topological" | "correcting";
  /**
   * `slots`: the best path for each state, overwritten in dense arrays.
   * `labels`: a record for each path kept, found through a dense array or a hash table.
   */
  readonly store: "slots" | "dense labels" | "hashed labels";
  /** Set if the slots of a vertex can be moved along an arc as one row. */
  readonly counter?: CounterSweep;
  /** Set if cycles may lead to ever new labels. The search then keeps to the vertices that can reach a target. */
  readonly mayBeEndless?: boolean;
  /** Set if the search is A*, with bounds from this relaxation. */
  readonly relaxation?: Relaxation;
  /** The limits whose usage A* tells its heuristic. */
  readonly limits?: readonly Limit[];
  /** Set if a label is held only against those that were extended before it, which A* makes few. */
  readonly hasBags?: boolean;
  /** Set if it may trade cost for time. */
  readonly approximation?: Approximation;
}

export const BYTES_PER_SLOT = 16;

/** With this few states a vertex, a search visits most of them, so arrays beat a hash table at any size. */
const FEW_STATES = 4;
const MAX_SPARSELY_USED_SLOTS = 2 ** 24;
/** A sweep in topological order touches only the rows that it reaches. */
const MAX_SWEPT_SLOTS = 2 ** 27;
/** From this many states a vertex, running through rows of states beats a queue. */
const STATES_WORTH_SWEEPING = 16;

function counterSweepOf(model: Model, { packed }: Layout, ranges: Ranges): CounterSweep | undefined {
  if (packed.length !== 1 || packed[0].type !== "int" || packed[0].cap !== Infinity) return undefined;
  const [shift, increment] = [incrementOf(packed[0]), incrementOf(model.cost)];
  if (!shift || !increment || (shift.reads | increment.reads | model.canStep.reads) & Reads.PATH) return undefined;
  const costs = sum(ranges.of(model.cost.base), product(ranges.of(increment), point(ranges.schema.vertexCount)));
  if (!isWithin(costs, SAFE_INTEGERS)) return undefined;
  return { shift, increment, accepted: ranges.given(model.accept).of(call(packed[0])) };
}

function improvesWithoutEnd({ prefers, range, type }: Resource): boolean {
  return !Number.isFinite(prefers === "less" ? range.lo : range.hi) || (type === "real" && prefers === "more");
}

export interface Room {
  readonly maxBytes: number;
  readonly store?: "hashed";
}

export function designKernel({ model, layout, ranges, promise }: Derivation, room: Room): KernelDesign {
  const { schema } = ranges;
  const costNeverFalls = promise !== undefined;
  const slots = layout.positions * layout.states;
  const maxSlots = room.store === "hashed" ? 0 : Math.min(2 ** 31 - 1, room.maxBytes / BYTES_PER_SLOT);
  const isWorthSweeping = !costNeverFalls || layout.states >= STATES_WORTH_SWEEPING;
  const hasOnePathPerSlot = layout.resources.length === 0 && model.later.length === 0;
  if (
    schema.acyclic &&
    isWorthSweeping &&
    hasOnePathPerSlot &&
    !placeFieldOf(layout) &&
    slots <= Math.min(maxSlots, MAX_SWEPT_SLOTS)
  ) {
    const hasRoomForBits =
      (schema.arcCount * layout.states) / 8 <= Math.min(maxSlots, MAX_SWEPT_SLOTS) * BYTES_PER_SLOT;
    return {
      order: "topological",
      store: "slots",
      counter: hasRoomForBits ? counterSweepOf(model, layout, ranges) : undefined,
    };
  }
  const isDense = slots <= maxSlots && (layout.states <= FEW_STATES || slots <= MAX_SPARSELY_USED_SLOTS);
  const store = isDense ? "dense labels" : "hashed labels";
  const mayBeEndless = !schema.acyclic && (layout.wide.length > 0 || layout.resources.some(improvesWithoutEnd));
  if (costNeverFalls) return { order: "dijkstra", store: isDense && hasOnePathPerSlot ? "slots" : store, mayBeEndless };
  return { order: schema.acyclic ? "topological" : "correcting", store, mayBeEndless };
}

/** Bounds change the order in which paths are extended, so a search with them needs labels. */
export function designAStarKernel(
  { layout }: Derivation,
  plain: KernelDesign,
  relaxation: Relaxation,
  limits: readonly Limit[],
  approximation?: Approximation,
): KernelDesign {
  return {
    order: "dijkstra",
    store: plain.store === "slots" ? "dense labels" : plain.store,
    hasBags: plain.store === "dense labels" && layout.resources.length > 0,
    relaxation,
    limits,
    approximation,
  };
}
