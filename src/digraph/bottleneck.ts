import { tailOf } from "../graph/lookup.js";
import type { Digraph, PairPath, PairSearch, Terminals, Weights } from "./digraph.js";
import type { Checkpoint } from "./frontier.js";
import { Heap } from "./queues.js";

const NODES_PER_TURN = 64;
const STEPS_BETWEEN_WATCHES = 4096;
const UNREACHED = 0;
const TERMINAL = -1;

/** The nodes that one end reaches by arcs up to some weight, breadth first. */
class Flood {
  /** One more than the position of the arc that reached each node. */
  readonly via: Int32Array;
  /** A node that the other end has reached too, or -1. */
  meeting = -1;
  /** The arcs that were too heavy. */
  readonly blocked = new Heap();
  private readonly reached: Int32Array;
  private count = 0;
  private expanded = 0;
  private readonly first: Int32Array;
  private readonly ends: Int32Array;
  private readonly arcs?: Int32Array;

  constructor(
    private readonly digraph: Digraph,
    private readonly weights: Weights,
    isForward: boolean,
  ) {
    this.first = isForward ? digraph.firstOut : digraph.firstIn;
    this.ends = isForward ? digraph.head : digraph.tail;
    this.arcs = isForward ? undefined : digraph.inArc;
    this.via = new Int32Array(digraph.nodeCount);
    this.reached = new Int32Array(digraph.nodeCount);
  }

  get waiting(): number {
    return this.count - this.expanded;
  }

  restart(nodes: readonly number[]): void {
    const { via, reached } = this;
    for (let i = 0; i < this.count; i++) via[reached[i]] = UNREACHED;
    this.blocked.clear();
    this.count = this.expanded = 0;
    for (const node of nodes) via[(reached[this.count++] = node)] = TERMINAL;
    this.meeting = -1;
  }

  /** Takes the arcs that the level has risen to, then expands a few nodes. Gives how many. */
  advance(level: number, opposite: Int32Array): number {
    const { via, reached, first, ends, arcs, weights, blocked } = this;
    let { count, expanded } = this;
    const before = expanded;
    while (blocked.size > 0 && blocked.peek() <= level) {
      const i = blocked.pop();
      if (via[ends[i]] === UNREACHED) via[(reached[count++] = ends[i])] = i + 1;
    }
    for (; expanded < count && expanded < before + NODES_PER_TURN; expanded++) {
      const node = reached[expanded];
      if (opposite[node] !== UNREACHED) {
        this.meeting = node;
        break;
      }
      for (let i = first[node], end = first[node + 1]; i < end; i++) {
        const next = ends[i];
        if (via[next] !== UNREACHED) continue;
        const weight = weights[arcs === undefined ? i : arcs[i]];
        if (weight <= level) via[(reached[count++] = next)] = i + 1;
        else blocked.push(weight, i);
      }
    }
    this.count = count;
    this.expanded = expanded;
    return expanded - before;
  }

  /** The arcs from a node back to the terminal that reached it, and that terminal. */
  trace(node: number): { arcs: number[]; terminal: number } {
    const { digraph, via } = this;
    const arcs: number[] = [];
    let at = node;
    while (via[at] !== TERMINAL) {
      const arc = this.arcs ? this.arcs[via[at] - 1] : via[at] - 1;
      arcs.push(digraph.graphArc ? digraph.graphArc[arc] : arc);
      at = this.arcs ? digraph.head[arc] : tailOf(digraph, arc);
    }
    return { arcs, terminal: at };
  }
}

/**
 * The path whose heaviest arc is lightest. Both ends flood up to one level, which rises only when one of them is shut in.
 * Weights may be negative, offsets do not count, and a path without arcs weighs minus infinity.
 */
export class BottleneckSearch implements PairSearch {
  steps = 0;
  private readonly forward: Flood;
  private readonly backward: Flood;
  private meeting = -1;

  constructor(
    digraph: Digraph,
    weights: Weights,
    private readonly watch: Checkpoint,
  ) {
    this.forward = new Flood(digraph, weights, true);
    this.backward = new Flood(digraph, weights, false);
  }

  distance(sources: Terminals, targets: Terminals, enough = Infinity): number {
    const { forward, backward } = this;
    forward.restart(sources.nodes);
    backward.restart(targets.nodes);
    for (let level = -Infinity, watched = this.steps; ;) {
      const side = forward.waiting <= backward.waiting ? forward : backward;
      if (side.waiting === 0) level = Math.max(level, side.blocked.size > 0 ? side.blocked.peek() : Infinity);
      if (level === Infinity || level > enough) return Infinity;
      this.steps += side.advance(level, (side === forward ? backward : forward).via);
      if ((this.meeting = side.meeting) >= 0) return level;
      if (this.steps - watched < STEPS_BETWEEN_WATCHES) continue;
      this.watch(STEPS_BETWEEN_WATCHES);
      watched = this.steps;
    }
  }

  path(): PairPath {
    const [before, after] = [this.forward.trace(this.meeting), this.backward.trace(this.meeting)];
    return { source: before.terminal, target: after.terminal, arcs: before.arcs.reverse().concat(after.arcs) };
  }
}
