// The best paths in the product graph, in order. Each is an earlier one up to some node, then another arc, then the best way on.
import { Heap } from "../../../digraph/queues.js";
import type { Junctions } from "../../../graph/junctions.js";
import type { QueryLimits } from "../../core/limits.js";
import type { Spur, SpurSearch } from "./spur-search.js";
import { ARRIVED, type TargetTree } from "./target-tree.js";

const BYTES_PER_SIDETRACK = 80;
/** A search for a detour may go at least this share of the best cost beyond what is known of it. */
const LEAST_REACH = 1 / 256;

export interface RankedPath {
  readonly cost: number;
  /** Arcs of the product graph. */
  readonly arcs: number[];
}

/** Stands for all paths that begin with `shared` arcs of `parent`, and then `arc`. */
interface Sidetrack {
  readonly parent: readonly number[];
  readonly shared: number;
  readonly arc: number;
  /** Up to the head of `arc`. */
  readonly cost: number;
  /** The best way on, once it is known. */
  rest?: number[];
}

/** What a listed path must not do. One that does is passed over, and only what comes before its flaw is branched from. */
interface Demands {
  /** With these, it must not visit a vertex twice. */
  readonly spurs?: SpurSearch;
  /** With these, it must not turn back in mid-street. */
  readonly junctions?: Junctions;
}

/** One query's listing. */
export class Sidetracks {
  private readonly sidetracks: Sidetrack[] = [];
  /** By a lower bound on the cost, which is made exact only when it comes up. */
  private readonly queue = new Heap(256);
  /** The negated costs of the best walks that are known to exist, as many as are wanted. */
  private readonly known = new Heap(256);
  private arcCount = 0;
  private best = 0;

  constructor(
    private readonly tree: TargetTree,
    private readonly start: { readonly node: number; readonly cost: number },
    private readonly most: number,
    private readonly limits: QueryLimits,
    private readonly demands: Demands,
  ) {}

  *paths(): Generator<RankedPath> {
    const { tree, start, queue } = this;
    this.best = tree.potential.at(start.node, Infinity);
    if (this.best === Infinity) return;
    const first = tree.extend([], start.node);
    if (this.branch(first, 0, start.cost)) yield { cost: start.cost + this.best, arcs: first };
    for (let i = queue.pop(); i >= 0; i = queue.pop()) {
      this.limits.check(BYTES_PER_SIDETRACK * this.sidetracks.length + 8 * this.arcCount, 1);
      const [sidetrack, bound] = [this.sidetracks[i], queue.key];
      const { parent, shared, arc, rest } = sidetrack;
      const { cost, arcs } = rest ? { cost: bound, arcs: rest } : this.wayOn(sidetrack, bound);
      if (!rest) this.arcCount += arcs?.length ?? 0;
      if (arcs && cost <= bound) {
        const path = parent.slice(0, shared).concat(arc, arcs);
        this.arcCount += shared;
        if (this.branch(path, shared + 1, sidetrack.cost)) yield { cost, arcs: path };
      } else if (cost < Infinity) {
        sidetrack.rest = arcs;
        queue.push(cost, i);
      }
    }
  }

  private wayOn({ parent, shared, arc, cost }: Sidetrack, bound: number): Spur {
    const { tree, start } = this;
    const { spurs } = this.demands;
    const node = tree.digraph.head[arc];
    const least = cost + tree.potential.at(node, Infinity);
    if (least > bound) return { cost: least };
    if (!spurs) {
      // Most ways on from a side street turn back at once, and the rest of them is never read.
      const next = tree.next(node);
      return { cost: least, arcs: next !== ARRIVED && this.turnsBack(arc, next) ? [next] : tree.extend([], node) };
    }
    // The way may be blocked altogether, so the search goes only a little further each time that it comes up.
    const limit = bound + Math.max(bound - start.cost - this.best, this.best * LEAST_REACH);
    spurs.blockOnly(start.node, parent, shared);
    return spurs.search(node, cost, limit > bound ? limit : Infinity);
  }

  private turnsBack(before: number | undefined, arc: number): boolean {
    const { graphArc } = this.tree.digraph;
    return before !== undefined && this.demands.junctions?.uTurnAfter(graphArc[before]) === graphArc[arc];
  }

  /** Queues every way to leave a path after its first `fixed` arcs, which cost `fixedCost`. False if the path has a flaw. */
  private branch(path: readonly number[], fixed: number, fixedCost: number): boolean {
    const {
      start,
      tree: { digraph },
    } = this;
    const { spurs } = this.demands;
    const { endOut, head, weights } = digraph;
    spurs?.blockOnly(start.node, path, fixed);
    // A walk may go on from the target and come back.
    const last = spurs ? path.length - 1 : path.length;
    for (let shared = fixed, cost = fixedCost; shared <= last; shared++) {
      const before = shared === 0 ? undefined : path[shared - 1];
      const node = before === undefined ? start.node : head[before];
      const taken = shared < path.length ? path[shared] : -1;
      spurs?.block(node);
      let isFlawed = false;
      for (let arc = digraph.firstOut(node); arc < endOut[node]; arc++) {
        if (spurs ? spurs.isBlocked(head[arc]) : this.turnsBack(before, arc)) isFlawed ||= arc === taken;
        else if (arc !== taken) this.offer(path, shared, arc, cost + weights[arc]);
      }
      if (isFlawed) return false;
      if (taken >= 0) cost += weights[taken];
    }
    return true;
  }

  private offer(parent: readonly number[], shared: number, arc: number, cost: number): void {
    const { known, tree, best } = this;
    // The backward search has come as far as the start, and is not sent further for a path that may never be wanted.
    const rest = tree.potential.at(tree.digraph.head[arc], best);
    const bound = cost + rest;
    if (bound >= (known.size === this.most ? -known.peek() : Infinity)) return;
    this.queue.push(bound, this.sidetracks.push({ parent, shared, arc, cost, rest: undefined }) - 1);
    if (this.demands.spurs || this.demands.junctions || rest > best) return;
    known.push(-bound, 0);
    if (known.size > this.most) known.pop();
  }
}
