import { type ContractionGraph, IN, OUT } from "./contraction-graph.js";
import type { Order } from "./hierarchy.js";

/** Limits on effort. They change the speed of the build and of queries, never an answer. */
export interface Effort {
  /** The most arcs that one search for witnesses reads. */
  readonly witnessArcs: number;
  /** A node is not removed while more pairs of arcs than this pass through it. */
  readonly pairsPerNode: number;
  /** Contraction stops when the arcs that remain have grown by more than this times the share of nodes removed. */
  readonly growth: number;
  /** Contraction stops when it has read this many arcs for each of the digraph's. */
  readonly workPerArc: number;
  /** Contraction stops when only this many nodes remain. */
  readonly coreNodes: number;
}

/** Finds the shortcuts that must take a node's place. */
export interface Shortcuts {
  /** How many were found last, and how many arcs of the digraph they stand for. */
  readonly count: number;
  readonly hops: number;
  /** Searches for witnesses read about so many arcs each. */
  find(node: number, witnessArcs: number): void;
  /** Removes the node whose shortcuts were found last, and adds them. */
  contract(node: number): void;
  /** Whether the node belongs in the core, however few arcs it has. */
  mustStay?(node: number): boolean;
}

/** Small digraphs get the allowances of one with this many arcs. */
const LEAST_ARCS = 50_000;
/** Growth by this share is allowed from the start. */
const FREE_GROWTH = 0.05;
/** The first round only guesses at importance, so little is lost on a digraph that will not contract. */
const GUESS_WITNESS_ARCS = 12;
/** Searches for witnesses then start out this short, and lengthen as fewer nodes remain. */
const FIRST_WITNESS_ARCS = 70;
/** What one level adds to a node's importance. */
const LEVEL_COST = 0.5;
/** How far the bar rises above the least importance with each round. */
const BAR_STEP = 0.2;
/** A node that is left out of a given order crowds all those above it, so more pairs may pass through one. */
const CROWDING_IN_ORDER = 4;
const REPORT_EVERY = 1024;

/**
 * Removes nodes in rounds, each taking those whose importance is under a rising bar. A round goes in order of node,
 * which is kinder to the cache than a priority queue. Importance is brought up to date only when a node's turn comes.
 */
export class Contraction {
  private done = 0;
  private readonly order: Int32Array;
  /** The longest chain of removed nodes beneath each node. */
  private readonly level: Int32Array;
  private readonly importance: Float64Array;
  /** The nodes of this round are those before `roundEnd`. The ones that stay are moved up to before `kept`. */
  private readonly waiting: Int32Array;
  private roundEnd: number;
  private isFirstRound = true;
  private next = 0;
  private kept = 0;
  private bar = BAR_STEP;
  private leastKept = Infinity;
  private readonly firstArcs: number;
  /** The nodes that have an arc. */
  private linked = 0;

  constructor(
    private readonly graph: ContractionGraph,
    private readonly finder: Shortcuts,
    private readonly nodeCount: number,
    private readonly effort: Effort,
  ) {
    this.order = new Int32Array(nodeCount);
    this.level = new Int32Array(nodeCount);
    this.importance = new Float64Array(nodeCount);
    this.waiting = new Int32Array(nodeCount);
    this.roundEnd = nodeCount;
    this.firstArcs = graph.liveArcs;
    for (let node = 0; node < nodeCount; node++) {
      this.waiting[node] = node;
      if (graph.size(2 * node + OUT) + graph.size(2 * node + IN) > 0) this.linked++;
    }
  }

  /** Gives the nodes that were removed, in order. `onProgress` counts nodes, of which the last take longest. */
  run(onProgress?: (done: number, total: number) => void): Int32Array {
    while (this.advance()) if (this.done % REPORT_EVERY === 0) onProgress?.(this.done, this.nodeCount);
    return this.order.subarray(0, this.done);
  }

  /** The same, in an order that is given. A node that has become crowded stays in the core. */
  follow({ rank, coreStart }: Order, onProgress?: (done: number, total: number) => void): Int32Array {
    const { waiting, nodeCount } = this;
    for (let node = 0; node < nodeCount; node++) waiting[rank[node]] = node;
    for (let i = 0; i < coreStart && !this.hasBlownUp() && !this.isSpent(); i++) {
      if (this.isCrowded(waiting[i], CROWDING_IN_ORDER)) continue;
      this.finder.find(waiting[i], this.witnessArcs());
      this.contract(waiting[i]);
      if (this.done % REPORT_EVERY === 0) onProgress?.(this.done, nodeCount);
    }
    return this.order.subarray(0, this.done);
  }

  /** Removes one node; false if those that remain are the core. */
  private advance(): boolean {
    const { waiting, importance } = this;
    if (this.hasBlownUp() || this.nodeCount - this.done <= this.effort.coreNodes) return false;
    while (!this.isSpent() && (this.next < this.roundEnd || this.startRound())) {
      const node = waiting[this.next++];
      if (importance[node] <= this.bar) importance[node] = this.examine(node);
      if (importance[node] <= this.bar) {
        this.contract(node);
        return true;
      }
      waiting[this.kept++] = node;
      if (importance[node] < this.leastKept) this.leastKept = importance[node];
    }
    return false;
  }

  private isSpent(): boolean {
    return this.graph.work > Math.max(this.firstArcs, LEAST_ARCS) * this.effort.workPerArc;
  }

  private witnessArcs(): number {
    return Math.min(this.effort.witnessArcs, FIRST_WITNESS_ARCS / this.remainingShare()) | 0;
  }

  private hasBlownUp(): boolean {
    const allowed = FREE_GROWTH + this.effort.growth * (1 - this.remainingShare());
    return this.graph.liveArcs > this.firstArcs + allowed * Math.max(this.firstArcs, LEAST_ARCS);
  }

  private remainingShare(): number {
    return Math.min(1, (this.nodeCount - this.done) / Math.max(1, this.linked));
  }

  private startRound(): boolean {
    if (this.leastKept === Infinity && !this.retryCrowded()) return false;
    this.bar = this.leastKept + BAR_STEP;
    this.graph.work += this.roundEnd = this.kept;
    this.next = this.kept = 0;
    this.isFirstRound = false;
    this.leastKept = Infinity;
    return true;
  }

  /** Only nodes that once had too many arcs remain. Whether any of them has few enough now. */
  private retryCrowded(): boolean {
    for (const node of this.waiting.subarray(0, this.kept)) {
      if (!this.isCrowded(node)) this.importance[node] = this.leastKept = 0;
    }
    return this.leastKept === 0;
  }

  private isCrowded(node: number, leeway = 1): boolean {
    const pairs = this.graph.size(2 * node + OUT) * this.graph.size(2 * node + IN);
    return pairs > leeway * this.effort.pairsPerNode || !!this.finder.mustStay?.(node);
  }

  /** Finds the node's shortcuts. Its importance is low if they are fewer and shorter than its arcs, and its level is low. */
  private examine(node: number): number {
    if (this.isCrowded(node)) return Infinity;
    const { finder } = this;
    finder.find(node, this.isFirstRound ? Math.min(this.effort.witnessArcs, GUESS_WITNESS_ARCS) : this.witnessArcs());
    const { span, hops } = this.graph;
    let removedArcs = 1;
    let removedHops = 1;
    for (let list = 2 * node + OUT; list <= 2 * node + IN; list++) {
      for (let i = span[2 * list]; i < span[2 * list + 1]; i++, removedArcs++) removedHops += hops[i];
    }
    return LEVEL_COST * this.level[node] + finder.count / removedArcs + finder.hops / removedHops;
  }

  private contract(node: number): void {
    const { level } = this;
    const { span, other } = this.graph;
    for (let list = 2 * node + OUT; list <= 2 * node + IN; list++) {
      for (let i = span[2 * list]; i < span[2 * list + 1]; i++) {
        level[other[i]] = Math.max(level[other[i]], level[node] + 1);
      }
    }
    this.finder.contract(node);
    this.order[this.done++] = node;
  }
}
