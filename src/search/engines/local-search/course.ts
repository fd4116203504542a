import { withRoom } from "../../../graph/arrays.js";
import type { Walk } from "../../core/found.js";
import type { Terrain } from "./terrain.js";

/** The path that a local search is changing, with its totals. */
export class Course {
  start = 0;
  length = 0;
  arcs = new Int32Array(64);
  readonly totals: Float64Array;

  /** It keeps `isTaken` true to what the mode lets it use only once. */
  constructor(
    private readonly terrain: Terrain,
    private readonly isTaken: Uint8Array,
  ) {
    this.totals = new Float64Array(terrain.width);
  }

  /** Where the path is after so many arcs. */
  vertexAt(position: number): number {
    return position === 0 ? this.start : this.terrain.graph.head[this.arcs[position - 1]];
  }

  walk(): Walk {
    return { start: this.start, arcs: Array.from(this.arcs.subarray(0, this.length)) };
  }

  reset({ start, arcs }: Walk): void {
    this.mark(0, this.length, 0);
    [this.start, this.length] = [start, 0];
    this.totals.set(this.terrain.basesAt(start));
    this.replace(0, 0, { start, arcs });
  }

  /** Takes or frees a stretch, its ends included. */
  mark(first: number, last: number, value: number): void {
    const { mode, graph } = this.terrain;
    if (mode === "trail") for (let i = first; i < last; i++) this.isTaken[graph.edgeNumber[this.arcs[i]]] = value;
    else if (mode) for (let i = first; i <= last; i++) this.isTaken[this.vertexAt(i)] = value;
    if (mode === "cycle" && value === 0 && last - first < this.length) this.isTaken[this.start] = 1;
  }

  /** Adds a stretch's gains to `totals`, so many times. */
  addStretch(totals: Float64Array, first: number, last: number, times: number): void {
    const { width, gains } = this.terrain;
    for (let at = first; at < last; at++)
      for (let i = 0; i < width; i++) totals[i] += times * gains[this.arcs[at] * width + i];
  }

  /** Gives the stretch that was there. Only one at the very beginning may move the start. */
  replace(first: number, last: number, { start, arcs }: { start: number; arcs: ArrayLike<number> }): Walk {
    const { terrain, totals } = this;
    const old = { start: this.vertexAt(first), arcs: Array.from(this.arcs.subarray(first, last)) };
    this.mark(first, last, 0);
    this.addStretch(totals, first, last, -1);
    if (start !== old.start) {
      const before = terrain.basesAt(this.start);
      terrain.basesAt((this.start = start)).forEach((base, i) => (totals[i] += base - before[i]));
    }
    const end = first + arcs.length;
    this.arcs = withRoom(this.arcs, this.length + end - last);
    this.arcs.copyWithin(end, last, this.length).set(arcs, first);
    this.length += end - last;
    this.mark(first, end, 1);
    this.addStretch(totals, first, end, 1);
    return old;
  }
}
