import type { Potential } from "../../../digraph/digraph.js";
import type { LazyDigraph } from "./lazy-digraph.js";

/** Said of a target, where the tree's paths end. */
export const ARRIVED = -1;
const UNKNOWN = -2;

/** A tree of shortest paths to the targets, read off their distances as it is asked for. */
export class TargetTree {
  potential!: Potential;
  /** Each node's arc less `UNKNOWN`, so that fresh memory needs no filling. */
  private readonly arcs: Int32Array;
  private readonly known: number[] = [];

  /** An arc is on a shortest path if it accounts for the distance up to `slack`, as a share of that. */
  constructor(
    readonly digraph: LazyDigraph,
    private readonly slack: number,
  ) {
    this.arcs = new Int32Array(digraph.nodeCount);
  }

  /** The potential must be aimed at the same targets. */
  restart(potential: Potential, targets: readonly number[]): void {
    this.potential = potential;
    this.digraph.beginQuery();
    for (const node of this.known.splice(0)) this.arcs[node] = 0;
    for (const node of targets) this.set(node, ARRIVED);
  }

  /** The first arc of the way from a node that can reach a target. */
  next(node: number): number {
    if (this.arcs[node] === 0) this.attach(node);
    return this.arcs[node] + UNKNOWN;
  }

  /** Appends the whole way. */
  extend(arcs: number[], from: number): number[] {
    const { head } = this.digraph;
    for (let arc = this.next(from); arc !== ARRIVED; arc = this.next(head[arc])) arcs.push(arc);
    return arcs;
  }

  private set(node: number, arc: number): void {
    this.arcs[node] = arc - UNKNOWN;
    this.known.push(node);
  }

  /** Arcs that weigh nothing can lead in circles, so this searches along them for one that makes progress. */
  private attach(root: number): void {
    const { digraph } = this;
    const { endOut, head, weights } = digraph;
    const distance = this.potential.at(root, Infinity);
    const blur = this.slack * distance;
    const reached = new Map([[root, { arc: ARRIVED, tail: root }]]);
    for (const node of reached.keys()) {
      for (let arc = digraph.firstOut(node); arc < endOut[node]; arc++) {
        const next = head[arc];
        const rest = weights[arc] > distance + blur ? Infinity : this.potential.at(next, distance + blur);
        if (!(Math.abs(rest + weights[arc] - distance) <= blur) || reached.has(next)) continue;
        reached.set(next, { arc, tail: node });
        if (rest >= distance - blur && this.arcs[next] === 0) continue;
        for (let step = reached.get(next); step && step.arc !== ARRIVED; step = reached.get(step.tail))
          this.set(step.tail, step.arc);
        return;
      }
    }
    throw new Error("no arc accounts for a node's distance");
  }
}
