import { withRoom } from "../graph/arrays.js";
import { IN, OUT, type ContractionGraph } from "./contraction-graph.js";

const MAX_HOPS = 2 ** 28;

/**
 * Finds the shortcuts that removing a node calls for: one for each path through it that has no witness, which is a path
 * around it that is no heavier. Missing a witness costs a needless shortcut, never a wrong answer.
 */
export class ShortcutFinder {
  count = 0;
  /** The arcs of the digraph that the shortcuts stand for, in all. */
  hops = 0;
  /** For each shortcut, the graph's entries into the node and out of it. */
  private pairs = new Int32Array(1024);
  /** For node v, its distance at `2v`, and at `2v + 1` the weight that a witness must not exceed, or -1 if none is sought. */
  private readonly labels: Float64Array;
  /** The queue of a search: each improved node, and its distance at that time. */
  private readonly reached: Int32Array;
  private readonly reachedAt: Float64Array;
  private reachedCount = 0;
  /** For each arc out of the node, the lightest other arc into its head. */
  private lastLeg = new Float64Array(64);

  constructor(
    private readonly graph: ContractionGraph,
    nodeCount: number,
    maxEffort: number,
  ) {
    this.labels = new Float64Array(2 * nodeCount).fill(-1);
    for (let node = 0; node < nodeCount; node++) this.labels[2 * node] = Infinity;
    this.reached = new Int32Array(maxEffort + 1);
    this.reachedAt = new Float64Array(maxEffort + 1);
  }

  /** Each search for witnesses reads at most `effort` arcs. */
  find(node: number, effort: number): void {
    const { span, other } = this.graph;
    this.count = this.hops = 0;
    this.measureLastLegs(node, effort);
    // No distance improves on this, which keeps the searches away from the node.
    this.labels[2 * node] = -1;
    const list = 2 * node + IN;
    for (let entry = span[2 * list]; entry < span[2 * list + 1]; entry++) {
      this.seekWitnesses(node, entry);
      this.search(node, other[entry], effort);
      this.collect(node, entry);
    }
    this.labels[2 * node] = Infinity;
  }

  /** Replaces the node last examined by its shortcuts. */
  contract(node: number): void {
    const { graph, pairs } = this;
    graph.remove(node);
    for (let i = 0; i < this.count; i++) {
      const { other, weight, hops } = graph;
      const first = pairs[2 * i];
      const second = pairs[2 * i + 1];
      const length = Math.min(hops[first] + hops[second], MAX_HOPS);
      graph.connect(other[first], other[second], graph.joined(weight[first], weight[second]), node, length);
    }
  }

  private measureLastLegs(node: number, effort: number): void {
    const { span, other, weight } = this.graph;
    const start = span[2 * (2 * node + OUT)];
    const size = this.graph.size(2 * node + OUT);
    if (size > this.lastLeg.length) this.lastLeg = new Float64Array(2 * size);
    for (let i = 0; i < size; i++) {
      const list = 2 * other[start + i] + IN;
      let least = this.graph.size(list) > effort ? 0 : Infinity;
      for (let entry = span[2 * list], end = span[2 * list + 1]; entry < end && least > 0; entry++) {
        if (weight[entry] < least && other[entry] !== node) least = weight[entry];
      }
      this.lastLeg[i] = least;
    }
  }

  private seekWitnesses(node: number, first: number): void {
    const { span, other, weight } = this.graph;
    const list = 2 * node + OUT;
    for (let entry = span[2 * list], end = span[2 * list + 1]; entry < end; entry++) {
      if (other[entry] !== other[first])
        this.labels[2 * other[entry] + 1] = this.graph.joined(weight[first], weight[entry]);
    }
    this.graph.work += this.graph.size(list);
  }

  /** The greatest distance from which one more arc could still complete a witness; negative if there is none. */
  private radius(node: number): number {
    const { labels, lastLeg } = this;
    const { span, other } = this.graph;
    const list = 2 * node + OUT;
    let radius = -1;
    for (let start = span[2 * list], end = span[2 * list + 1], entry = start; entry < end; entry++) {
      const most = labels[2 * other[entry] + 1];
      const leg = lastLeg[entry - start];
      const reach = this.graph.isBottleneck && leg <= most ? most : most - leg;
      if (reach > radius) radius = reach;
    }
    return radius;
  }

  /** Breadth first, expanding a node again if it improves: witnesses have few arcs, and a heap measured slower. */
  private search(node: number, source: number, effort: number): void {
    const { labels, reached, reachedAt, graph } = this;
    const { span, other, weight } = graph;
    let radius = this.radius(node);
    let count = 1;
    let left = effort;
    reached[0] = source;
    labels[2 * source] = reachedAt[0] = 0;
    for (let next = 0; next < count && radius >= 0; next++) {
      const from = reached[next];
      const base = reachedAt[next];
      if (base > radius || base > labels[2 * from]) continue;
      const start = span[4 * from];
      const end = span[4 * from + 1];
      if (end - start > left) break;
      left -= end - start;
      let hasWitnessed = false;
      for (let entry = start; entry < end; entry++) {
        const to = other[entry];
        const distance = graph.joined(base, weight[entry]);
        if (distance <= labels[2 * to + 1]) {
          labels[2 * to + 1] = -1;
          hasWitnessed = true;
        }
        if (distance > radius || distance >= labels[2 * to]) continue;
        labels[2 * to] = reachedAt[count] = distance;
        reached[count++] = to;
      }
      if (hasWitnessed) radius = this.radius(node);
    }
    this.reachedCount = count;
    graph.work += effort - left;
  }

  /** Notes the paths that are left with no witness, and wipes the labels. */
  private collect(node: number, first: number): void {
    const { labels, reached } = this;
    const { span, other, hops } = this.graph;
    for (let i = 0; i < this.reachedCount; i++) labels[2 * reached[i]] = Infinity;
    const list = 2 * node + OUT;
    for (let second = span[2 * list], end = span[2 * list + 1]; second < end; second++) {
      if (labels[2 * other[second] + 1] < 0) continue;
      labels[2 * other[second] + 1] = -1;
      if (2 * this.count === this.pairs.length) this.pairs = withRoom(this.pairs, 2 * this.count + 2);
      this.pairs[2 * this.count] = first;
      this.pairs[2 * this.count++ + 1] = second;
      this.hops += hops[first] + hops[second];
    }
  }
}
