import { NEGLIGIBLE } from "../../../digraph/tolerances.js";
import { withRoom } from "../../../graph/arrays.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import { type CycleEffect, VANISHING } from "../../../plan/derivation/negative-cycles.js";
import { labelShape } from "../../codegen/labels.js";
import { LabelField, type LabelStore } from "../../codegen/stores/label-store.js";
import type { Found } from "../../core/found.js";
import { QueryFault, Unbounded } from "../../core/limits.js";
import { pathTo } from "../../core/predecessors.js";
import type { Replay } from "../../product/replay.js";

export const LEVELS_OFF =
  "a cycle improves the cost without end, but the objective levels off; bound the number of edges";

/** Far below any floor that a spec can have in mind, and still exact. */
const PROBE = -(2 ** 50);

/**
 * Spots the cycles that improve the cost without end, in a label-correcting search. A path that has been round one
 * is extended as if it cost minus infinity, so just those queries are unbounded whose feasible paths can use it.
 */
export class CycleDetector {
  private depths = new Int32Array(64);
  private measured = 0;
  isUsed = false;

  constructor(
    private readonly store: LabelStore,
    private readonly derivation: Derivation,
    private readonly cycleEffect: CycleEffect,
    private readonly replay: () => Replay,
  ) {}

  /** Looks back only from depths that are powers of two, which a path that goes round for ever keeps reaching. */
  costToExtend(label: number, cost: number): number {
    const { store } = this;
    const depths = this.depthsUpTo(label);
    const depth = depths[label];
    const endless = this.cycleEffect.kind === "product" && cost >= 0 ? VANISHING : -Infinity;
    if (depth & (depth - 1) || cost <= endless) return cost;
    let size = 0;
    for (let earlier = store.parent(label); earlier !== 0; earlier = store.parent(earlier)) {
      // A sum is as blurred as the greatest cost on the lap.
      size = Math.max(Math.abs(this.real(earlier, 0)), this.cycleEffect.kind === "product" ? 0 : size);
      if (!this.improvesOn(label, earlier, size) || !this.goesOnFalling(label, depths[earlier])) continue;
      this.isUsed = true;
      return endless;
    }
    return cost;
  }

  /** Throws unless the path really has the objective that the search gave it. */
  check(found: Found, label: number): void {
    if (!this.isUsed) return;
    const cost = this.real(label, 0);
    const isEndless = cost === -Infinity || cost === VANISHING;
    if (isEndless && found.cost === cost) throw new Unbounded();
    if (!isEndless && this.replay().objectiveOf(found.path()) === found.cost) return;
    throw new QueryFault("limit", LEVELS_OFF);
  }

  private depthsUpTo(last: number): Int32Array {
    const { store } = this;
    while (last >= this.depths.length) this.depths = withRoom(this.depths, this.depths.length + 1);
    for (; this.measured < last; this.measured++) {
      const label = this.measured + 1;
      this.depths[label] = store.arc(label) < 0 ? 0 : this.depths[store.parent(label)] + 1;
    }
    return this.depths;
  }

  private real(label: number, offset: number): number {
    return this.store.reals[label * labelShape(this.derivation.layout).reals + offset];
  }

  private improvesOn(label: number, earlier: number, size: number): boolean {
    const { store, derivation } = this;
    if (store.vertex(label) !== store.vertex(earlier)) return false;
    const { wide, resources, lastArc } = derivation.layout;
    const { ints } = labelShape(derivation.layout);
    const word = (of: number, i: number): number => store.ints[of * ints + LabelField.WORDS + i];
    const change = (offset: number): number => this.real(label, offset) - this.real(earlier, offset);
    const tolerance = derivation.model.cost.type === "real" ? NEGLIGIBLE * size : 0;
    return (
      change(0) < -tolerance &&
      (!lastArc || store.arc(label) === store.arc(earlier)) &&
      Array.from({ length: ints - LabelField.WORDS }).every((_, i) => word(label, i) === word(earlier, i)) &&
      wide.every((_, i) => this.real(label, 1 + i) === this.real(earlier, 1 + i)) &&
      resources.every(({ prefers }, i) => !(change(1 + wide.length + i) * (prefers === "less" ? 1 : -1) > 0))
    );
  }

  /** Whether the lap after the path's first `length` arcs lowers even a very low cost. */
  private goesOnFalling(label: number, length: number): boolean {
    if (this.cycleEffect.kind !== "other") return true;
    try {
      return this.replay().costOf(pathTo(this.store, label), { after: length, cost: PROBE }) < PROBE;
    } catch (error) {
      // The cost overflowed, downwards.
      if (error instanceof QueryFault) return true;
      throw error;
    }
  }
}
