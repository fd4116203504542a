// Johnson's reweighting, in a graph that may have negative cycles.
import { strongComponents } from "../graph/components.js";
import type { Digraph, Weights } from "./digraph.js";
import { reachable } from "./reachable.js";
import { MAX_POTENTIAL_RATIO, NEGLIGIBLE } from "./tolerances.js";

/** Potentials with `weight + potential[tail] - potential[head] >= 0` on every arc that no negative cycle's component touches. */
export class JohnsonPotentials {
  readonly values: Float64Array;
  /** The potentials under weights that are raised by the tolerance. These choose the paths, whose true costs are the values. */
  private readonly raised: Float64Array;
  /** What rounding left out of each of those, so that a huge potential hides no small weight. */
  private readonly errors: Float64Array;
  /** Potentials beyond this would blur the weights that they are added to. */
  private readonly sharpUpTo: number;
  private readonly largest: number;
  /** Whether a node lies in a strongly connected component that has a negative cycle. */
  private readonly isOnCycle: Uint8Array;
  private readonly cyclic: number[] = [];
  private readonly parents: Int32Array;
  private readonly marks: Int32Array;
  private walks = 0;
  private reach?: { readonly into: Uint8Array; readonly outOf: Uint8Array };

  /** Unlike elsewhere, the weights may be negative. */
  constructor(
    private readonly digraph: Digraph,
    private readonly weights: Weights,
    private readonly isWhole: boolean,
  ) {
    const { nodeCount } = digraph;
    this.values = new Float64Array(nodeCount);
    this.raised = new Float64Array(nodeCount);
    this.errors = new Float64Array(nodeCount);
    this.isOnCycle = new Uint8Array(nodeCount);
    this.parents = new Int32Array(nodeCount).fill(-1);
    this.marks = new Int32Array(nodeCount);
    const { nodes, componentOf } = strongComponents(digraph, weights);
    const [ring, isQueued] = [new Int32Array(nodeCount), new Uint8Array(nodeCount)];
    for (let first = 0, end = 0; first < nodeCount; first = end) {
      while (end < nodeCount && componentOf[nodes[end]] === first) end++;
      const members = nodes.subarray(first, end);
      if (this.settle(members, componentOf, ring, isQueued)) continue;
      this.cyclic.push(members[0]);
      for (const node of members) [this.isOnCycle[node], this.values[node]] = [1, 0];
    }
    let smallest = Infinity;
    if (!isWhole) for (const weight of weights) if (weight !== 0) smallest = Math.min(smallest, Math.abs(weight));
    this.sharpUpTo = MAX_POTENTIAL_RATIO * smallest;
    this.largest = this.values.reduce((most, value) => Math.max(most, -value), 0);
  }

  /** Whether reweighted paths to this end, or to any if it is negative, keep the precision of their weights. */
  isSharpAt(end: number): boolean {
    return (end < 0 ? this.largest : -this.values[end]) <= this.sharpUpTo;
  }

  /** Whether some path between these ends can go round a negative cycle. A negative end is free. */
  meetsNegativeCycle(start: number, end: number): boolean {
    if (this.cyclic.length === 0) return false;
    const { into, outOf } = (this.reach ??= {
      into: this.reached(this.cyclic, false),
      outOf: this.reached(this.cyclic, true),
    });
    if ((start >= 0 && !into[start]) || (end >= 0 && !outOf[end])) return false;
    if (start < 0 || end < 0 || this.cyclic.length === 1) return true;
    const fromStart = this.reached([start], true);
    return (
      this.reached(
        this.cyclic.filter((node) => fromStart[node]),
        true,
      )[end] === 1
    );
  }

  private reached(roots: readonly number[], isForward: boolean): Uint8Array {
    return reachable(this.digraph, roots, isForward ? "forward" : "backward", this.weights);
  }

  /** Bellman-Ford on one component, whose arcs also lower the later ones. False if it has a negative cycle. */
  private settle(members: Int32Array, componentOf: Int32Array, ring: Int32Array, isQueued: Uint8Array): boolean {
    const { firstOut, head } = this.digraph;
    const { values, raised, errors, weights, parents } = this;
    const tolerance = this.isWhole ? 0 : NEGLIGIBLE;
    const { length } = members;
    ring.set(members);
    for (const node of members) isQueued[node] = 1;
    for (let at = 0, waiting = length; waiting > 0; waiting--) {
      const node = ring[at];
      at = at + 1 === length ? 0 : at + 1;
      isQueued[node] = 0;
      for (let arc = firstOut[node]; arc < firstOut[node + 1]; arc++) {
        const next = head[arc];
        // With every weight a little higher, a cycle is negative just if it is so by more than the tolerance.
        const weight = weights[arc] + tolerance * Math.abs(weights[arc]);
        const sum = raised[node] + weight;
        const error = errors[node] + roundingOf(raised[node], weight, sum);
        if (!(sum - raised[next] + (error - errors[next]) < 0)) continue;
        raised[next] = sum + error;
        errors[next] = roundingOf(sum, error, raised[next]);
        values[next] = values[node] + weights[arc];
        if (componentOf[next] !== componentOf[node]) continue;
        parents[next] = node;
        if (isQueued[next] === 0) ring[(at + waiting++ - 1) % length] = next;
        isQueued[next] = 1;
      }
      if (at === 0 && this.hasParentCycle(members)) return false;
    }
    return true;
  }

  /** The arcs that last lowered each node close a cycle only if it is negative, and sooner or later do if one is. */
  private hasParentCycle(members: Int32Array): boolean {
    const { parents, marks } = this;
    if (this.walks > 2 ** 30) marks.fill((this.walks = 0));
    const earlier = this.walks;
    for (const member of members) {
      const walk = ++this.walks;
      let node = member;
      for (; node >= 0 && marks[node] <= earlier; node = parents[node]) marks[node] = walk;
      if (node >= 0 && marks[node] === walk) return true;
    }
    return false;
  }
}

/** What `sum` lacks of `a + b` (Knuth's two-sum). */
function roundingOf(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}
