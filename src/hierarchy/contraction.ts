import { IN, OUT, type ContractionGraph } from "./contraction-graph.js";
import { ShortcutFinder } from "./shortcuts.js";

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

/**
 * Removes nodes in rounds, each taking those whose importance is under a rising bar. A round goes in order of node,
 * which is kinder to the cache than a priority queue. Importance is brought up to date only when a node's turn comes.
 */
export class Contraction {
  done = 0;
  readonly order: Int32Array;
  private readonly finder: ShortcutFinder;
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
    private readonly nodeCount: number,
    private readonly effort: Effort,
  ) {
    this.order = new Int32Array(nodeCount);
    this.finder = new ShortcutFinder(graph, nodeCount, effort.witnessArcs);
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

  /** Removes one node; false if those that remain are the core. */
  advance(): boolean {
    const { waiting, importance, graph } = this;
    if (this.hasBlownUp() || this.nodeCount - this.done <= this.effort.coreNodes) return false;
    const maxWork = Math.max(this.firstArcs, LEAST_ARCS) * this.effort.workPerArc;
    while (graph.work <= maxWork && (this.next < this.roundEnd || this.startRound())) {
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

  private isCrowded(node: number): boolean {
    return this.graph.size(2 * node + OUT) * this.graph.size(2 * node + IN) > this.effort.pairsPerNode;
  }

  /** Finds the node's shortcuts. Its importance is low if they are fewer and shorter than its arcs, and its level is low. */
  private examine(node: number): number {
    if (this.isCrowded(node)) return Infinity;
    const { finder } = this;
    const wanted = this.isFirstRound ? GUESS_WITNESS_ARCS : FIRST_WITNESS_ARCS / this.remainingShare();
    finder.find(node, Math.min(this.effort.witnessArcs, wanted) | 0);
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
