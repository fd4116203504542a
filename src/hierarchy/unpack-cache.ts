import { withRoom } from "../graph/arrays.js";
import type { Hierarchy } from "./hierarchy.js";
import { arcBetween, arcNumbersIn } from "./unpack.js";

/** The store is emptied when it holds more arcs than this. */
const MAX_STORED = 1 << 22;
const LOST_IN_ROUNDING = 2 ** -42;

/** Unpacks shortcuts and keeps the results. The halves of a shortcut are stretches of it, so they are kept for free. */
export class UnpackCache {
  /** Where the graph's arcs for arc a begin and end in `store`, at `2a` and `2a + 1`. Both are 0 if they are not there. */
  private readonly span: Int32Array;
  private store: Int32Array = new Int32Array(1 << 16);
  private used = 0;
  /** Arcs up to this weight count as weighing nothing, since rounding could hide a cycle of them. */
  private readonly nothing: number;
  private readonly stack: number[] = [];

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly maxStored = MAX_STORED,
  ) {
    this.nothing = hierarchy.heaviest * LOST_IN_ROUNDING;
    this.span = new Int32Array(2 * arcNumbersIn(hierarchy));
  }

  /**
   * The graph's arcs along a shortest path, given as the number, tail and head of each of its arcs in the hierarchy.
   * Undefined if two arcs in a row weigh nothing, since it may then have a cycle to cut.
   */
  unpack(steps: readonly number[]): number[] | undefined {
    const { span } = this;
    if (this.used > this.maxStored) span.fill((this.used = 0));
    let length = 0;
    for (let i = 0; i < steps.length; i += 3) {
      const at = 2 * steps[i];
      if (span[at + 1] === 0) this.expand(steps[i], steps[i + 1], steps[i + 2]);
      length += span[at + 1] - span[at];
    }
    const { store } = this;
    const arcs = new Array<number>(length);
    for (let i = 0, count = 0, freeAt = -2; i < steps.length; i += 3) {
      for (let at = span[2 * steps[i]], end = span[2 * steps[i] + 1]; at < end; at++) {
        let arc = store[at];
        if (arc < 0) {
          if (freeAt === count - 1) return undefined;
          freeAt = count;
          arc = ~arc;
        }
        arcs[count++] = arc;
      }
    }
    return arcs;
  }

  /** The same, for a path that is given by its ranks. */
  along(ranks: readonly number[]): number[] | undefined {
    const steps: number[] = [];
    for (let i = 1; i < ranks.length; i++)
      steps.push(arcBetween(this.hierarchy, ranks[i - 1], ranks[i]), ranks[i - 1], ranks[i]);
    return this.unpack(steps);
  }

  /** Appends to the store, where an arc that weighs nothing is `~arc`. */
  private expand(whole: number, wholeTail: number, wholeHead: number): void {
    const { span, stack } = this;
    const { hierarchy } = this;
    const { upWeight, upVia, downWeight, downVia } = hierarchy;
    stack.push(whole, wholeTail, wholeHead);
    while (stack.length > 0) {
      const head = stack.pop()!;
      const tail = stack.pop()!;
      const arc = stack.pop()!;
      const isUp = (arc & 1) === 0;
      if (tail < 0) {
        span[2 * arc + 1] = this.used;
        continue;
      }
      if (span[2 * arc + 1] > 0) {
        this.repeat(span[2 * arc], span[2 * arc + 1]);
        continue;
      }
      const via = (isUp ? upVia : downVia)[arc >> 1];
      span[2 * arc] = this.used;
      if (via < 0) {
        this.reserve(1);
        this.store[this.used++] = (isUp ? upWeight : downWeight)[arc >> 1] > this.nothing ? ~via : via;
        span[2 * arc + 1] = this.used;
        continue;
      }
      stack.push(arc, -1, -1, arcBetween(hierarchy, via, head), via, head, arcBetween(hierarchy, tail, via), tail, via);
    }
  }

  private repeat(start: number, end: number): void {
    this.reserve(end - start);
    const { store } = this;
    for (let from = start, to = this.used; from < end;) store[to++] = store[from++];
    this.used += end - start;
  }

  private reserve(count: number): void {
    if (this.used + count > this.store.length) this.store = withRoom(this.store, this.used + count);
  }
}
