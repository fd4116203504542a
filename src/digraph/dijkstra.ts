import { withRoom } from "../graph/arrays.js";
import { Heap } from "./queues.js";

const UNSEEN = 0;
const QUEUED = 1;
const SETTLED = 2;

const INITIAL_QUEUE = 256;
const BYTES_PER_NODE = 21;

/**
 * Dijkstra's algorithm, or A*, on a graph that is never built: the caller settles a node, and relaxes its arcs.
 * Nodes are small integers. A search costs only what it reaches. For a whole digraph, `Frontier` is faster.
 */
export class Dijkstra {
  settledCount = 0;
  private readonly queue = new Heap(INITIAL_QUEUE);
  private states: Uint8Array;
  private distances: Float64Array;
  private parents: Int32Array;
  private arcs: Int32Array;
  private reached: Int32Array;
  private reachedCount = 0;
  /** The node that was settled last. */
  private current = -1;

  /** Room is made for nodes from `nodeCount` on as they are met. */
  constructor(nodeCount = 0) {
    this.states = new Uint8Array(nodeCount);
    this.distances = new Float64Array(nodeCount);
    this.parents = new Int32Array(nodeCount);
    this.arcs = new Int32Array(nodeCount);
    this.reached = new Int32Array(nodeCount);
  }

  /** The distance plus the estimate of the node that was settled last. */
  get key(): number {
    return this.queue.key;
  }

  /** The memory that this search has taken. */
  get bytes(): number {
    return this.queue.bytes + BYTES_PER_NODE * this.reachedCount;
  }

  /** Forgets the last search. */
  start(source: number, distance = 0, estimate = 0): void {
    for (let i = 0; i < this.reachedCount; i++) this.states[this.reached[i]] = UNSEEN;
    this.reachedCount = this.settledCount = 0;
    this.current = -1;
    this.queue.clear();
    this.relax(source, distance, -1, estimate);
  }

  /** The next node by key, whose distance is now final; -1 when none is left. */
  settle(): number {
    let node = this.queue.pop();
    while (node >= 0 && this.states[node] === SETTLED) node = this.queue.pop();
    if (node < 0) return node;
    this.states[node] = SETTLED;
    this.settledCount++;
    return (this.current = node);
  }

  /** Whether `relax` would take this distance. */
  improves(node: number, distance: number): boolean {
    return distance < this.distanceTo(node) && this.states[node] !== SETTLED;
  }

  /** Offers a way to a node from the one settled last. Estimates of what remains must be consistent. */
  relax(node: number, distance: number, arc = -1, estimate = 0): void {
    if (!this.improves(node, distance)) return;
    if (node >= this.states.length) this.grow(node + 1);
    if (this.states[node] === UNSEEN) this.reached[this.reachedCount++] = node;
    this.states[node] = QUEUED;
    this.distances[node] = distance;
    this.parents[node] = this.current;
    this.arcs[node] = arc;
    this.queue.push(distance + estimate, node);
  }

  /** The least so far; infinity if the node has not been reached. */
  distanceTo(node: number): number {
    return node < this.states.length && this.states[node] !== UNSEEN ? this.distances[node] : Infinity;
  }

  /** The nodes from the source to one that has been reached, both included. */
  nodesTo(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; at >= 0; at = this.parents[at]) nodes.push(at);
    return nodes.reverse();
  }

  /** The arcs that `relax` was given along that way. */
  arcsTo(node: number): number[] {
    return this.nodesTo(node)
      .slice(1)
      .map((at) => this.arcs[at]);
  }

  private grow(nodeCount: number): void {
    this.states = withRoom(this.states, nodeCount);
    this.distances = withRoom(this.distances, nodeCount);
    this.parents = withRoom(this.parents, nodeCount);
    this.arcs = withRoom(this.arcs, nodeCount);
    this.reached = withRoom(this.reached, nodeCount);
  }
}
