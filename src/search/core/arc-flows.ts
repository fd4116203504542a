import type { Hierarchy } from "../../hierarchy/hierarchy.js";
import { unloadShortcuts } from "../../hierarchy/shortcut-sums.js";
import { arcNumbersIn } from "../../hierarchy/unpack.js";

/** Demand that has been loaded onto a graph's arcs. A part of an arc counts as that arc. */
export class ArcFlows {
  private readonly byArc: Float64Array;
  private readonly onShortcuts = new Map<Hierarchy, Float64Array>();

  constructor(arcCount: number) {
    this.byArc = new Float64Array(arcCount);
  }

  /** Where to add loads: by the graph's arcs, or by those of one of its hierarchies. */
  loadsIn(hierarchy?: Hierarchy): Float64Array {
    if (!hierarchy) return this.byArc;
    if (!this.onShortcuts.has(hierarchy)) this.onShortcuts.set(hierarchy, new Float64Array(arcNumbersIn(hierarchy)));
    return this.onShortcuts.get(hierarchy) as Float64Array;
  }

  addAlong(arcs: readonly number[], demand: number): void {
    for (let i = 0; i < arcs.length; i++) this.byArc[arcs[i]] += demand;
  }

  /** Unloads the shortcuts onto the graph's arcs, once for all the paths over them. */
  settle(): void {
    for (const [hierarchy, loads] of this.onShortcuts) unloadShortcuts(hierarchy, loads, this.byArc);
  }
}
