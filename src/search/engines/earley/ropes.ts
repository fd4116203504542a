import { withRoom } from "../../../graph/arrays.js";
import { count } from "../../../io/prose.js";
import { PathTooLong } from "../../core/found.js";

export const LONGEST_PRINTED = 10_000_000;

export const EMPTY = 0;

const INITIAL_ROPES = 1024;

export const ropeOfArc = (arc: number): number => ~arc;

/**
 * Paths that share their parts. A rope is empty, one arc (negative), or two ropes of which neither is empty;
 * so unfolding takes time in proportion to the path, however many empty parts its derivation has.
 */
export class Ropes {
  private used = 1;
  private lefts = new Int32Array(INITIAL_ROPES);
  private rights = new Int32Array(INITIAL_ROPES);
  private lengths = new Float64Array(INITIAL_ROPES);

  get bytes(): number {
    return 16 * this.used;
  }

  clear(): void {
    this.used = 1;
  }

  join(left: number, right: number): number {
    if (left === EMPTY) return right;
    if (right === EMPTY) return left;
    const rope = this.used++;
    if (rope === this.lefts.length) this.grow();
    this.lefts[rope] = left;
    this.rights[rope] = right;
    this.lengths[rope] = this.lengthOf(left) + this.lengthOf(right);
    return rope;
  }

  /** The rope must not be empty. */
  firstArc(rope: number): number {
    let part = rope;
    while (part > 0) part = this.lefts[part];
    return ~part;
  }

  unfold(rope: number): number[] {
    const length = this.lengthOf(rope);
    if (length > LONGEST_PRINTED) {
      const edges = Number.isSafeInteger(length) ? count(length) : "more than 2^53";
      throw new PathTooLong(`the path has ${edges} edges, and only paths of up to ${count(LONGEST_PRINTED)} are given`);
    }
    const arcs: number[] = [];
    const pending = rope === EMPTY ? [] : [rope];
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      for (; part > 0; part = this.lefts[part]) pending.push(this.rights[part]);
      arcs.push(~part);
    }
    return arcs;
  }

  private lengthOf(rope: number): number {
    return rope < 0 ? 1 : this.lengths[rope];
  }

  private grow(): void {
    this.lefts = withRoom(this.lefts, this.lefts.length + 1);
    this.rights = withRoom(this.rights, this.rights.length + 1);
    this.lengths = withRoom(this.lengths, this.lengths.length + 1);
  }
}
