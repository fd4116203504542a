// Two trees grow toward each other, and each vertex goes to the one that comes first. Any arc from one to the other
// then completes a path that repeats nothing, whose totals are known without following it.
import { Heap } from "../../../digraph/queues.js";
import { FREE } from "../../core/answers.js";
import type { Random } from "./random.js";
import type { Terrain } from "./terrain.js";

/** Trees that have not met after this many times their size are given up. */
const PATIENCE = 4;
/** Keeps the trees compact where arcs cost nothing, or less. */
const LEAST_WEIGHT = 0.02;

class Tree {
  readonly heap = new Heap(64);
  /** By vertex: the round in which it was reached, and that in which it was settled. */
  readonly reached: Int32Array;
  readonly settled: Int32Array;
  readonly distances: Float64Array;
  readonly parents: Int32Array;
  readonly arcs: Int32Array;
  readonly totals: Float64Array;
  root = FREE;

  constructor(
    vertexCount: number,
    width: number,
    readonly isForward: boolean,
  ) {
    [this.reached, this.settled, this.parents, this.arcs] = Array.from(
      { length: 4 },
      () => new Int32Array(vertexCount),
    );
    this.distances = new Float64Array(vertexCount);
    this.totals = new Float64Array(vertexCount * width);
  }

  /** From the vertex to the root. */
  arcsFrom(vertex: number): number[] {
    const arcs: number[] = [];
    for (let v = vertex; v !== this.root; v = this.parents[v]) arcs.push(this.arcs[v]);
    return arcs;
  }
}

/** What the trees take an arc to weigh. */
export interface Taste {
  /** By gauge, scaled so that a usual arc weighs about 1. */
  readonly multipliers: Float64Array;
  /** By gauge: how much its size, whatever its sign, counts for an arc's length. */
  readonly lengths: Float64Array;
  /** That length is added this many times, and up to `noise` times more. */
  stiffness: number;
  noise: number;
}

export interface Detour {
  readonly start: number;
  readonly arcs: readonly number[];
  readonly rating: number;
}

export class Detours {
  /** By vertex, or for a trail by edge number: what the rest of the path holds. */
  readonly isTaken: Uint8Array;
  steps = 0;
  private readonly forward: Tree;
  private readonly backward: Tree;
  private readonly totals: Float64Array;
  private round = 0;
  private hasMet = false;
  private best = { rating: Infinity, from: FREE, arc: -1, to: FREE };

  /** `rate` is given the totals of each detour, and gives infinity for one that is not wanted. */
  constructor(
    private readonly terrain: Terrain,
    private readonly random: Random,
    private readonly taste: Taste,
    private readonly rate: (totals: Float64Array) => number,
  ) {
    const { vertexCount, edgeCount } = terrain.graph.schema;
    this.forward = new Tree(vertexCount, terrain.width, true);
    this.backward = new Tree(vertexCount, terrain.width, false);
    this.totals = new Float64Array(terrain.width);
    this.isTaken = new Uint8Array(terrain.mode === "trail" ? edgeCount + 1 : vertexCount);
  }

  /** The detour with the least rating, once the trees have met and settled `size` more vertices. One end may be free. */
  find(from: number, to: number, size: number, patience = PATIENCE * size): Detour | undefined {
    const { forward, backward, random } = this;
    this.round++;
    this.hasMet = false;
    this.best = { rating: Infinity, from: FREE, arc: -1, to: FREE };
    this.plant(forward, from);
    this.plant(backward, to);
    if (from !== FREE) this.scan(forward, backward, from);
    if (to !== FREE) this.scan(backward, forward, to);
    const lean = 0.15 + 0.7 * random.next();
    for (let left = size, waited = 0; left > 0 && waited < patience; this.hasMet ? left-- : waited++) {
      const isForward = backward.heap.size === 0 || (forward.heap.size > 0 && random.next() < lean);
      if (!(isForward ? this.grow(forward, backward) : this.grow(backward, forward))) break;
    }
    const { rating, arc, ...ends } = this.best;
    if (rating === Infinity) return undefined;
    const before = from === FREE ? [] : forward.arcsFrom(ends.from).reverse();
    const arcs = before.concat(arc < 0 ? [] : arc, to === FREE ? [] : backward.arcsFrom(ends.to));
    return { start: from === FREE ? ends.to : from, arcs, rating };
  }

  private plant(tree: Tree, root: number): void {
    const { width } = this.terrain;
    tree.heap.clear();
    if ((tree.root = root) === FREE) return;
    tree.settled[root] = this.round;
    tree.distances[root] = 0;
    tree.arcs[root] = -1;
    tree.totals.fill(0, root * width, (root + 1) * width);
  }

  /** False if the tree can grow no more. */
  private grow(tree: Tree, other: Tree): boolean {
    const { round } = this;
    const u = tree.heap.pop();
    if (u < 0) return false;
    if (tree.settled[u] === round || other.settled[u] === round) return true;
    const { width, gains } = this.terrain;
    const { totals, parents, arcs } = tree;
    tree.settled[u] = round;
    for (let i = 0; i < width; i++) totals[u * width + i] = totals[parents[u] * width + i] + gains[arcs[u] * width + i];
    this.scan(tree, other, u);
    return true;
  }

  private scan(tree: Tree, other: Tree, u: number): void {
    const { round, isTaken } = this;
    const { graph, isOpen, mode } = this.terrain;
    const { isForward, distances, reached } = tree;
    const first = isForward ? graph.firstOut : graph.firstIn;
    this.steps++;
    if (other.root === FREE) this.stopAt(tree, u);
    for (let i = first[u]; i < first[u + 1]; i++) {
      const arc = isForward ? i : graph.inArc[i];
      if (!isOpen[arc] || (mode === "trail" && isTaken[graph.edgeNumber[arc]])) continue;
      const v = isForward ? graph.head[i] : graph.tail[i];
      if (other.settled[v] === round) this.join(isForward ? u : v, arc, isForward ? v : u);
      else if (tree.settled[v] !== round && (mode === "trail" || !isTaken[v])) {
        const distance = distances[u] + this.weightOf(arc);
        if (reached[v] === round && distances[v] <= distance) continue;
        reached[v] = round;
        distances[v] = distance;
        tree.parents[v] = u;
        tree.arcs[v] = arc;
        tree.heap.push(distance, v);
      }
    }
  }

  private weightOf(arc: number): number {
    const { width, gains } = this.terrain;
    const { multipliers, lengths, stiffness, noise } = this.taste;
    let weight = 0;
    let length = LEAST_WEIGHT;
    for (let i = 0; i < width; i++) {
      const gain = gains[arc * width + i];
      weight += multipliers[i] * gain;
      length += lengths[i] * Math.abs(gain);
    }
    return Math.max(weight + stiffness * length, LEAST_WEIGHT * length) * (1 + noise * this.random.next());
  }

  private join(from: number, arc: number, to: number): void {
    const { forward, backward, totals } = this;
    const { width, gains, mode, graph } = this.terrain;
    if (mode === "trail") {
      const { edgeNumber } = graph;
      const isSameEdge = (next: number): boolean => next >= 0 && edgeNumber[next] === edgeNumber[arc];
      if (isSameEdge(forward.arcs[from]) || isSameEdge(backward.arcs[to])) return;
    }
    this.hasMet = true;
    for (let i = 0; i < width; i++)
      totals[i] = forward.totals[from * width + i] + gains[arc * width + i] + backward.totals[to * width + i];
    this.note(from, arc, to);
  }

  private stopAt(tree: Tree, vertex: number): void {
    const { width } = this.terrain;
    this.hasMet = true;
    for (let i = 0; i < width; i++) this.totals[i] = tree.totals[vertex * width + i];
    this.note(vertex, -1, vertex);
  }

  private note(from: number, arc: number, to: number): void {
    const rating = this.rate(this.totals);
    if (rating < this.best.rating) this.best = { rating, from, arc, to };
  }
}
