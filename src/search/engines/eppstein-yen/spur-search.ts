import { Dijkstra } from "../../../digraph/dijkstra.js";
import { type QueryLimits, STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import { ARRIVED, type TargetTree } from "./target-tree.js";

const LAST_ROUND = 2 ** 31 - 1;

/** Without `arcs`, the cost is only a lower bound. */
export interface Spur {
  readonly cost: number;
  readonly arcs?: number[];
}

/** Finds ways to the target around blocked vertices: A* on the tree's distances, until the tree itself is clear of them. */
export class SpurSearch {
  /** The last round in which each vertex was blocked, and in which each node's way in the tree was found to be. */
  private readonly blocked: Int32Array;
  private readonly cutOff: Int32Array;
  private readonly dijkstra: Dijkstra;
  private round = 0;

  constructor(
    private readonly tree: TargetTree,
    private readonly limits: QueryLimits,
  ) {
    this.blocked = new Int32Array(tree.digraph.nodeCount);
    this.cutOff = new Int32Array(tree.digraph.nodeCount);
    this.dijkstra = new Dijkstra(tree.digraph.nodeCount);
  }

  /** Blocks the start and the heads of the first `count` arcs, and nothing else. */
  blockOnly(start: number, arcs: readonly number[], count: number): void {
    if (this.round === LAST_ROUND) for (const marks of [this.blocked, this.cutOff]) marks.fill((this.round = 0));
    this.round++;
    this.block(start);
    const { head } = this.tree.digraph;
    for (let i = 0; i < count; i++) this.block(head[arcs[i]]);
  }

  block(node: number): void {
    this.blocked[this.tree.digraph.vertexOf(node)] = this.round;
  }

  isBlocked(node: number): boolean {
    return this.blocked[this.tree.digraph.vertexOf(node)] === this.round;
  }

  /** The best way on from a node that was reached at `cost`, unless the total is above `limit`. */
  search(from: number, cost: number, limit: number): Spur {
    const { dijkstra, tree } = this;
    const { endOut, head, weights } = tree.digraph;
    let beyond = Infinity;
    dijkstra.start(from, cost, tree.potential.at(from, Infinity));
    for (let node = dijkstra.settle(); node >= 0; node = dijkstra.settle()) {
      if (dijkstra.settledCount % STEPS_BETWEEN_CHECKS === 0) this.limits.check(dijkstra.bytes);
      if (this.isClear(node)) return { cost: dijkstra.key, arcs: tree.extend(dijkstra.arcsTo(node), node) };
      const soFar = dijkstra.distanceTo(node);
      for (let arc = tree.digraph.firstOut(node); arc < endOut[node]; arc++) {
        const [next, further] = [head[arc], soFar + weights[arc]];
        if (this.isBlocked(next) || !dijkstra.improves(next, further)) continue;
        const rest = tree.potential.at(next, limit - further);
        if (rest > limit - further || rest === Infinity) beyond = Math.min(beyond, further + rest);
        else dijkstra.relax(next, further, arc, rest);
      }
    }
    return { cost: Math.max(beyond, limit) };
  }

  /** A clear way cannot cross the search's own path either, since no node of that was clear. */
  private isClear(from: number): boolean {
    const { cutOff, round, tree } = this;
    for (let node = from; cutOff[node] !== round; node = tree.digraph.head[tree.next(node)]) {
      if (this.isBlocked(node)) {
        cutOff[node] = round;
        break;
      }
      if (tree.next(node) === ARRIVED) return true;
    }
    for (let node = from; cutOff[node] !== round; node = tree.digraph.head[tree.next(node)]) cutOff[node] = round;
    return false;
  }
}
