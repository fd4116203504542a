import type { Digraph, Weights } from "../network/digraph.js";
import { Heap } from "../network/queues.js";
import type { Hierarchy } from "./hierarchy.js";
import { layOut } from "./lay-out.js";
import { IN, OUT, Overlay } from "./overlay.js";
import { ShortcutFinder } from "./shortcuts.js";

/** Limits on effort. They change the speed of the build and of queries, never an answer. */
export interface Effort {
  /** The most arcs that one search for witnesses reads. */
  readonly witnessArcs: number;
  /** A node stays in the core if more pairs of arcs than this pass through it. */
  readonly pairsPerNode: number;
  /** Contraction stops when the arcs that remain outnumber the digraph's by this factor. */
  readonly growth: number;
  /** Contraction stops when it has read this many arcs for each of the digraph's. */
  readonly workPerArc: number;
  /** Contraction stops when only this many nodes remain. */
  readonly coreNodes: number;
}

export interface BuildOptions extends Partial<Effort> {
  onProgress?(done: number, total: number): void;
}

const DEFAULT_EFFORT: Effort = {
  witnessArcs: 4000,
  pairsPerNode: 10_000,
  growth: 1.25,
  workPerArc: 3000,
  coreNodes: 0,
};
/** Small digraphs get the allowance of one with this many arcs. */
const LEAST_ARCS = 50_000;
const REPORT_EVERY = 1024;
/** Searches for witnesses start out this short, and lengthen as fewer nodes remain. */
const FIRST_WITNESS_ARCS = 60;
/** Enough for a first guess at each node's importance. */
const GUESS_WITNESS_ARCS = 12;
const TOLERANCE = 0;
const LEVEL_FACTOR = 1;
const ARCS_FACTOR = 1;
const HOPS_FACTOR = 1;

/** The same digraph and weights always give the same hierarchy. */
export function buildHierarchy(digraph: Digraph, weights: Weights, options: BuildOptions = {}): Hierarchy {
  const { nodeCount } = digraph;
  const overlay = new Overlay(digraph, weights);
  const contraction = new Contraction(overlay, nodeCount, { ...DEFAULT_EFFORT, ...options });
  options.onProgress?.(0, nodeCount);
  while (contraction.advance()) {
    if (contraction.done % REPORT_EVERY === 0) options.onProgress?.(contraction.done, nodeCount);
  }
  const hierarchy = layOut(overlay, contraction.order.subarray(0, contraction.done), nodeCount);
  options.onProgress?.(nodeCount, nodeCount);
  return hierarchy;
}

/** Removes nodes one by one, the least important first. Importance is brought up to date only when a node's turn comes. */
class Contraction {
  done = 0;
  readonly order: Int32Array;
  private readonly finder: ShortcutFinder;
  private readonly queue = new Heap();
  /** The longest chain of removed nodes beneath each node. */
  private readonly level: Int32Array;
  private readonly maxArcs: number;
  private readonly maxWork: number;

  constructor(
    private readonly overlay: Overlay,
    private readonly nodeCount: number,
    private readonly effort: Effort,
  ) {
    this.order = new Int32Array(nodeCount);
    this.level = new Int32Array(nodeCount);
    this.finder = new ShortcutFinder(overlay, nodeCount);
    this.maxArcs = Math.max(overlay.liveArcs, 1000) * effort.growth;
    this.maxWork = Math.max(overlay.liveArcs, LEAST_ARCS) * effort.workPerArc;
    for (let node = 0; node < nodeCount; node++) this.queue.push(this.importance(node, GUESS_WITNESS_ARCS), node);
  }

  /** Removes one node; false if those that remain are the core. */
  advance(): boolean {
    const { queue, overlay, effort } = this;
    const remaining = this.nodeCount - this.done;
    const witnessArcs = Math.min(effort.witnessArcs, Math.ceil((FIRST_WITNESS_ARCS * this.nodeCount) / remaining)) | 0;
    if (remaining <= effort.coreNodes || overlay.liveArcs > this.maxArcs) return false;
    while (queue.size > 0 && overlay.work <= this.maxWork) {
      const node = queue.pop();
      const importance = this.importance(node, witnessArcs);
      if (importance === Infinity && queue.key === Infinity) continue;
      if (importance === Infinity || (queue.size > 0 && importance > queue.peek() + TOLERANCE))
        queue.push(importance, node);
      else return this.contract(node);
    }
    return false;
  }

  private contract(node: number): true {
    const { level } = this;
    const { span, other } = this.overlay;
    for (let list = 2 * node + OUT; list <= 2 * node + IN; list++) {
      for (let i = span[2 * list]; i < span[2 * list + 1]; i++) {
        level[other[i]] = Math.max(level[other[i]], level[node] + 1);
      }
    }
    this.finder.contract(node);
    this.order[this.done++] = node;
    return true;
  }

  /** Low for a node that is low in the hierarchy and whose shortcuts are fewer and shorter than its arcs. */
  private importance(node: number, witnessArcs: number): number {
    const { overlay, finder } = this;
    const outs = overlay.size(2 * node + OUT);
    const ins = overlay.size(2 * node + IN);
    if (outs * ins > this.effort.pairsPerNode) return Infinity;
    finder.find(node, witnessArcs);
    const { span, hops } = overlay;
    let removedHops = 1;
    for (let list = 2 * node + OUT; list <= 2 * node + IN; list++) {
      for (let i = span[2 * list]; i < span[2 * list + 1]; i++) removedHops += hops[i];
    }
    return (
      LEVEL_FACTOR * this.level[node] +
      (ARCS_FACTOR * finder.count) / (1 + outs + ins) +
      (HOPS_FACTOR * finder.hops) / removedHops
    );
  }
}
